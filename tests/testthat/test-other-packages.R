# What modelsummary, broom, car and vars ask of a fit. The calls are those that they make.

pair_fit <- vecm.johansen(rates[, c("FEDFUNDS", "GS1")], 1)

test_that("tidy() uses the covariance that it is given, for every column", {
  hessian <- vcov(pair_fit, "hessian")
  expected <- tidy(pair_fit, conf.int = TRUE, type = "hessian")
  expect_equal(expected$std.error, unname(sqrt(diag(hessian))))
  reversed <- rev(rownames(hessian))
  forms <- list(
    hessian, unname(hessian), hessian[reversed, reversed], "hessian",
    function(fit) vcov(fit, "hessian")
  )
  for (form in forms) expect_equal(tidy(pair_fit, conf.int = TRUE, vcov = form), expected)
  garch <- vecm.garch(pair_fit)
  expect_equal(
    tidy(garch, conf.int = TRUE, vcov = vcov(garch, "opg")),
    tidy(garch, conf.int = TRUE, type = "opg")
  )
  expect_refusal(tidy(pair_fit, vcov = hessian[-1, -1]), "argument", "covariance matrix")
  expect_refusal(tidy(pair_fit, vcov = -hessian), "argument", "negative")
  expect_refusal(tidy(pair_fit, vcov = `rownames<-`(hessian, 1:8)), "argument", "names")
  expect_refusal(tidy(pair_fit, vcov = "HC3"), "argument", "vcov")
})

test_that("tidy() refuses a misspelt argument, and lets a table maker's own pass", {
  for (name in c("conf.lvl", "conf_level", "level", "confint", "tpye", "Vcov", "exponentiate")) {
    expect_refusal(do.call(tidy, setNames(list(pair_fit, TRUE), c("x", name))), "argument")
  }
  passed <- tidy(
    pair_fit, vcov = NULL, coef_rename = FALSE, exponentiate = FALSE, booktabs = TRUE, style = "a"
  )
  expect_identical(passed, tidy(pair_fit))
  expect_identical(glance(pair_fit, gof_map = NULL), glance(pair_fit))
})

test_that("anova() takes `test`, and names its models in one string as stats does", {
  garch <- vecm.garch(pair_fit, spillover = TRUE, asymmetric = TRUE, season = 12)
  table <- anova(pair_fit, garch)
  expect_identical(anova(pair_fit, garch, test = "Chisq"), table)
  expect_refusal(anova(pair_fit, garch, test = "F"), "argument", "test")
  models <- grep("Model", attr(table, "heading"), value = TRUE)
  expect_identical(models, attr(table, "heading")[2])
  expect_identical(substr(strsplit(models, "\n")[[1]], 1, 9), c("Model 1: ", "Model 2: "))
})

test_that("vars draws its bands for a fit with one lag", {
  skip_if_not_installed("vars")
  withr::local_seed(1)
  for (exog in list(NULL, sin(1:540))) {
    fit <- update(pair_fit, K = 1, exog = exog)
    bands <- vars::irf(as.vec2var(fit), n.ahead = 3, runs = 19)
    expect_within(bands$irf$GS1[2, ], (diag(2) + fit$Pi[, 1:2]) %*% chol(fit$Sigma)[2, ], 1e-8)
    expect_true(all(bands$Lower$FEDFUNDS < bands$Upper$FEDFUNDS))
  }
})

test_that("a parameter on its bound leaves car's hypotheses on the others intact", {
  flat <- vecm.garch(example_data(3, errors = err.iid()), 1)
  loose <- vecm.restrict(vecm.johansen(rates, 2), "b1[GS1] = 0", B = 0)
  for (fit in list(flat, loose)) {
    full <- vcov(fit)
    expect_true(anyNA(full))
    expect_identical(vcov(fit, complete = FALSE), replace(full, is.na(full), 0))
  }
})

test_that("update() can return its call", {
  lags <- 3
  call <- update(pair_fit, K = lags, evaluate = FALSE)
  expect_identical(call, quote(volcoint::vecm.johansen(x = pair_fit, K = lags)))
  expect_identical(coef(eval(call)), coef(update(pair_fit, K = 3)))
  call <- update(eval(call), x = rates[1:300, c(1, 3)], exog = NULL, evaluate = FALSE)
  expect_identical(coef(eval(call)), coef(vecm.johansen(rates[1:300, c(1, 3)], 1, K = 3)))
})
