# In each test the reference is the same call with unnamed values in the fit's own order.

test_that("named rows of beta, H and A are matched in any order, also in urca's spellings", {
  fit <- vecm.johansen(rates, 1)
  expected <- test.beta(fit, c(0, 1, -1, 0))$statistic
  for (H in list(
    c(GS1 = -1, TB3MS = 1, FEDFUNDS = 0, const = 0), c(0, 1, -1, const = 0),
    c(constant = 0, GS1 = -1, TB3MS = 1, FEDFUNDS = 0),
    c(GS1.l2 = -1, TB3MS.l2 = 1, FEDFUNDS.l2 = 0, constant = 0)
  )) {
    expect_equal(test.beta(fit, H)$statistic, expected)
  }
  expect_equal(
    test.alpha(fit, c(GS1.d = 0, FEDFUNDS.d = 1, TB3MS.d = 2))$statistic,
    test.alpha(fit, c(1, 2, 0))$statistic
  )
  for (given in three_fits(rates[, 1:2], beta = c(TB3MS = -1.1, FEDFUNDS = 1, constant = 0.1))) {
    expect_equal(given$beta[, 1], c(FEDFUNDS = 1, TB3MS = -1.1, const = 0.1))
  }
})

test_that("a name that does not match is an error that names it", {
  fit <- vecm.johansen(rates, 1)
  expect_refusal(test.beta(fit, c(gs1 = -1, TB3MS = 1, FEDFUNDS = 0)), "names", "`H`.*\"gs1\"")
  expect_refusal(test.beta(fit, c(GS1 = -1, TB3MS = 1, const = 0)), "names", "\"const\"")
  expect_refusal(test.beta(fit, c(GS1 = -1, GS1 = 1, TB3MS = 0)), "names", "\"GS1\" twice")
  expect_refusal(test.beta(fit, c(GS1 = -1, 1, 0)), "names", "\"GS1\" out of its place")
  expect_refusal(test.alpha(fit, c(a = 1, b = 0, c = 0)), "names", "`A`.*\"a\"")
  expect_refusal(
    vecm.garch(rates[, 1:2], beta = c(FEDFUNDS = 1, TB3MS = -1, trend = 0)), "names", "\"trend\""
  )
  path <- vol.path(fit)
  dimnames(path)[1:2] <- list(c("GS1", "TB3MS", "funds"))
  expect_refusal(vecm.nsvol(rates, 1, volatility = path), "names", "`volatility`.*\"funds\"")
})

test_that("series without names of their own take any names, by position", {
  fit <- vecm.johansen(bare(rates), 1)
  expected <- test.beta(fit, c(0, 1, -1))$statistic
  expect_equal(test.beta(fit, c(funds = 0, bill = 1, bond = -1))$statistic, expected)
  expect_equal(test.beta(fit, c(x3 = -1, x2 = 1, x1 = 0))$statistic, expected)
  expect_refusal(test.beta(fit, c(X3 = -1, X2 = 1, X1 = 0)), "names", "\"X3\"")
})

test_that("a series may be called const or trend", {
  for (case in list(c("const", "rconst"), c("trend", "rtrend"))) {
    x <- `colnames<-`(rates[, 1:2], c(case[1], "b"))
    plain <- three_fits(rates[, 1:2], r = 1, det = case[2], exog = sin(1:540))
    fits <- three_fits(x, r = 1, det = case[2], exog = sin(1:540))
    for (name in names(fits)) {
      fit <- fits[[name]]
      expect_equal(rownames(fit$beta), c(case[1], "b", paste0("(", case[1], ")")))
      expect_equal(unname(confint(fit)), unname(confint(plain[[name]])))
      H <- setNames(c(1, -1, 1e-4), rownames(fit$beta))
      expect_equal(test.beta(fit, rev(H))$statistic, test.beta(plain[[name]], unname(H))$statistic)
    }
    model <- function(fit) unname(simulate(vecm.model(fit$alpha, fit$beta), seed = 1, n = 5))
    expect_equal(model(fits$johansen), model(plain$johansen))
  }
})

test_that("a given beta keeps its meaning when a fit is changed", {
  fit <- vecm.johansen(rates[, 1:2], beta = c(1, -1, -0.08))
  expect_refusal(update(fit, det = "rtrend"), "names", "\"const\"")
  expect_refusal(update(fit, x = rates[, 1:2], det = "rtrend"), "names", "\"const\"")
  expect_equal(update(fit, x = rates[, 2:1])$loglik, fit$loglik)
  other <- update(fit, x = rates[, c(1, 3)])
  expect_equal(other$beta[, 1], c(FEDFUNDS = 1, GS1 = -1, const = -0.08))
})

test_that("a model's parts follow the names of its loadings", {
  draw <- function(..., innovations = NULL) {
    simulate(vecm.model(c(a = -0.2, b = 0.1), ...), seed = 1, n = 3, innovations = innovations)
  }
  gamma <- matrix(1:4 / 10, 2, dimnames = list(c("a", "b"), c("a", "b")))
  expect_equal(
    draw(
      c(b = -2, const = 1, a = 1), gamma[2:1, 2:1], c(b = 1, a = 2), start = c(b = 3, a = 4),
      innovations = cbind(b = 1:3, a = 4:6)
    ),
    draw(
      c(1, -2, const = 1), unname(gamma), 2:1, start = 4:3, innovations = cbind(4:6, 1:3)
    )
  )
  expect_refusal(draw(c(b = -2, A = 1)), "names", "\"A\"")
})

test_that("names outside ASCII match in the C locale", {
  skip_on_os("windows")
  relation <- function() {
    oil <- rawToChar(as.raw(c(0xc3, 0x96, 0x6c)))
    x <- `colnames<-`(log(volcoint::usrates[, 1:2]), c("b", oil))
    fit <- volcoint::vecm.garch(x, 1, normalize = oil, constant.variance = oil)
    c(
      fit$beta[2], volcoint::test.beta(fit, stats::setNames(c(1, -1), c(oil, "b")))$statistic,
      stats::confint(fit, paste0(oil, ":ect1"))
    )
  }
  fit <- vecm.garch(rates[, 1:2], 1, normalize = 2, constant.variance = 2)
  expect_equal(
    in_new_process(relation, env = c(LC_ALL = "C")),
    c(1, test.beta(fit, c(-1, 1))$statistic, confint(fit, "TB3MS:ect1"))
  )
})
