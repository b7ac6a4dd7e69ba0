test_that("every family fits every rank, and the pieces reproduce the residuals", {
  x <- example_data(2, p = 3)
  for (det in five_cases) {
    design <- plain_design(x, 2, det)
    for (r in 0:3) {
      for (fit in three_fits(x, r = r, det = det)) {
        expect_equal(dim(fit$beta), c(ncol(design$levels), r))
        expect_equal(unname(fit$beta[seq_len(r), , drop = FALSE]), diag(r))
        fitted <- design$levels %*% t(fit$Pi) + design$short %*% t(cbind(fit$mu, fit$Gamma[[1]]))
        expect_within(residuals(fit), design$y - fitted, 1e-9)
        expect_within(fitted(fit), fitted, 1e-9)
        expect_true(all(diag(vcov(fit)) > 0))
      }
    }
  }
})

test_that("the log-likelihood is the Gaussian density at the fitted covariances", {
  for (fit in three_fits(example_data(3), r = 1)) {
    path <- vol.path(fit)
    terms <- vapply(seq_len(nobs(fit)), function(t) {
      2 * log(2 * pi) + log(det(path[, , t])) + mahalanobis(fit$residuals[t, ], 0, path[, , t])
    }, 0)
    expect_equal(c(logLik(fit)), -sum(terms) / 2)
    lengths <- vapply(
      seq_along(terms), function(t) mahalanobis(fit$residuals[t, ], 0, path[, , t]), 0
    )
    expect_equal(rowSums(residuals(fit, "standardized")^2), lengths)
  }
})

test_that("one series keeps its matrix shapes", {
  for (r in 0:1) {
    for (fit in three_fits(as.double(rates[, 1]), r = r, K = 1)) {
      expect_equal(dim(residuals(fit, "standardized")), c(539, 1))
      expect_equal(dim(vol.path(fit)), c(1, 1, 539))
      expect_equal(dim(predict(fit, 1)$mean), c(1, 1))
      expect_equal(dim(simulate(fit, seed = 1)), c(540, 1))
      expect_output(print(summary(fit)), "standard errors")
      expect_s3_class(vecm.check(fit, B = 9), "vecm_check")
    }
  }
})

test_that("beta can be normalised on any series, which leaves Pi alone", {
  for (fit in three_fits(rates, r = 2)) {
    other <- update(fit, normalize = c("GS1", "FEDFUNDS"))
    expect_equal(unname(other$beta[c("GS1", "FEDFUNDS"), ]), diag(2))
    expect_equal(other$Pi, fit$Pi)
    expect_equal(names(coef(other))[1:2], c("ect1:TB3MS", "ect2:TB3MS"))
  }
  expect_refusal(vecm.johansen(rates, 2, normalize = "GS1"), "argument", "normalize")
  expect_refusal(vecm.johansen(rates, 1, normalize = "GS10"), "argument", "GS1")
})

test_that("a singular normalisation is refused by name", {
  # The two series move in different halves of the sample, and end their half at zero.
  noise <- withr::with_seed(1, rnorm(200))
  walk <- cumsum(noise[1:100])
  x <- cbind(walk = c(0, walk, 0, numeric(101)), noise = c(numeric(102), noise[101:200], 0))
  expect_refusal(vecm.johansen(x, 1, K = 1, det = "none"), "normalize", "\"walk\".*singular")
  expect_equal(
    vecm.johansen(x, 1, K = 1, det = "none", normalize = "noise")$beta[, 1], c(walk = 0, noise = 1)
  )
})

test_that("a given beta is a regression on the spread", {
  x <- example_data(4)
  design <- plain_design(x, 2, "const")
  fits <- three_fits(x, det = "const", beta = c(1, -1))
  ols <- lm.fit(cbind(design$short, design$levels %*% c(1, -1)), design$y)
  expect_equal(unname(coef(fits$johansen)), c(t(ols$coefficients)))
  for (fit in fits) {
    free <- update(fit, beta = NULL)
    expect_equal(c(fit$beta), c(1, -1))
    expect_lt(logLik(fit), logLik(free))
    expect_equal(c(logLik(update(fit, beta = free$beta))), c(logLik(free)))
    expect_equal(dim(vcov(fit)), dim(vcov(free)) - 1)
  }
  expect_refusal(vecm.johansen(x, beta = c(1, -1, 0, 0)), "argument", "const")
})

test_that("a fit reuses a test's data, settings and rank", {
  test <- ca.garch(rates, K = 3, det = "const", spillover = TRUE, season = 12, B = 0)
  direct <- vecm.garch(rates, test$rank, K = 3, det = "const", spillover = TRUE, season = 12)
  expect_identical(vecm.garch(test), direct)
  expect_equal(direct$loglik, test$loglik[[as.character(test$rank)]])
  expect_equal(
    vecm.johansen(test, r = 1, K = 2)$Pi, vecm.johansen(rates, 1, det = "const", season = 12)$Pi
  )
  expect_equal(update(direct, x = rates[1:300, ], season = NULL)$nobs, 297)
  expect_refusal(vecm.johansen(rates), "argument", "rank")
})

test_that("the fits work with the generics of stats, generics and lmtest", {
  skip_if_not_installed("lmtest")
  fits <- three_fits(rates, r = 2)
  for (fit in fits) {
    table <- tidy(fit, conf.int = TRUE)
    expect_equal(c(lmtest::coeftest(fit)), c(coef(summary(fit))))
    expect_equal(unname(confint(fit)), cbind(table$conf.low, table$conf.high))
    expect_equal(glance(fit)$BIC, -2 * fit$loglik + log(538) * glance(fit)$df)
    expect_equal(with(augment(fit), .fitted + .resid), c(diff(rates)[-1, ]))
    expect_equal(tsp(residuals(fit)), tsp(window(rates, c(1960, 3))))
  }
  # 4 in beta, 6 in alpha, 9 in Gamma; 6 covariances, or 9 GARCH parameters and 3 correlations.
  expect_equal(AIC(fits$johansen, fits$garch)$df, c(25, 31))
  expect_match(citation("volcoint")$title, "volcoint")
})

test_that("anova() tests nested fits and refuses others", {
  plain <- vecm.johansen(rates, 2)
  garch <- vecm.garch(rates, 2)
  spillover <- update(garch, spillover = TRUE)
  table <- anova(spillover, plain, garch)
  expect_equal(table$Chisq[-1], 2 * diff(c(plain$loglik, garch$loglik, spillover$loglik)))
  expect_equal(table$Df[-1], c(6, 6))
  expect_output(print(table), "robust test")
  expect_equal(anova(plain, update(plain, det = "const"))$Df[2], 1)
  expect_refusal(anova(plain, update(garch, r = 1)), "nested", "rank")
  expect_equal(anova(plain, update(garch, K = 3))$Df[2], 9 + 6)
  expect_refusal(anova(plain, update(garch, correlation = FALSE)), "nested", "variance")
  expect_refusal(anova(plain, vecm.nsvol(rates, 2)), "nested", "path")
})

test_that("anova() judges given relations by what they span", {
  given <- function(det, beta) vecm.johansen(rates[, 1:2], det = det, beta = beta)
  constant <- given("rconst", c(1, -1, -0.1))
  allowing_explosive(
    expect_refusal(anova(constant, given("rtrend", c(1, -1, -0.1))), "nested", "mean")
  )
  expect_refusal(anova(constant, given("const", c(1, -0.9))), "nested", "mean")
  seasonal <- update(constant, beta = NULL, season = I(4))
  expect_refusal(anova(given("const", c(1, -1)), seasonal), "nested")
  expect_equal(anova(constant, given("const", c(-2, 2)))$Df[2], 2)
  expect_equal(anova(constant, given("rtrend", c(1, -1, 0)))$Df[2], 2)
  expect_equal(anova(constant, update(constant, beta = NULL, r = 1))$Df[2], 2)
  seasonal <- function(season) vecm.johansen(rates, 1, det = "trend", season = season)
  expect_equal(anova(seasonal(I(4)), seasonal(12))$Df[2], 24)
  expect_refusal(anova(seasonal(I(5)), seasonal(12)), "nested", "mean")
})

test_that("augment() refuses rows other than those that were fitted", {
  fit <- vecm.johansen(rates, 2)
  expect_refusal(augment(fit, newdata = rates[1:100, ]), "argument", "newdata")
  expect_refusal(augment(fit, rates[1:100, ]), "argument", "other `data`")
  expect_identical(augment(fit, data = rates), augment(fit))
})
