test_that("the likelihood ratios equal urca's blrtest, bh5lrtest and alrtest", {
  x <- denmark()
  peer <- urca::ca.jo(x, ecdet = "const", K = 2, season = 4)
  homogeneous <- cbind(c(1, -1, 0, 0, 0), diag(5)[, 3:5])
  adjusting <- cbind(c(1, 1, 0, 0), diag(4)[, 3:4])
  agrees <- function(ours, theirs) {
    expect_s3_class(ours, "htest")
    expect_relative(
      c(ours$statistic, ours$p.value, ours$parameter), c(theirs@teststat, theirs@pval), 1e-7
    )
  }
  for (r in 1:2) {
    fit <- vecm.johansen(x, r, season = 4)
    agrees(test.beta(fit, homogeneous), urca::blrtest(peer, homogeneous, r))
    agrees(test.beta(fit, homogeneous[1:4, 1:3]), urca::blrtest(peer, homogeneous, r))
    agrees(test.alpha(fit, adjusting), urca::alrtest(peer, adjusting, r))
  }
  known <- cbind(c(1, -1, 5, -5, -6))
  theirs <- urca::bh5lrtest(peer, known, 2)
  expect_relative(test.beta(fit, known)$statistic, theirs@teststat, 1e-6)
})

test_that("a known vector's likelihood ratio compares the fit with that beta", {
  x <- example_data(1)
  for (fit in three_fits(x, r = 1, det = "const")) {
    ratio <- 2 * (fit$loglik - update(fit, beta = c(1, -1))$loglik)
    expect_equal(test.beta(fit, c(1, -1), robust = FALSE)$statistic[[1]], ratio, tolerance = 1e-6)
    # The Wald statistics normalise on the series with the larger shocks.
    normalised <- update(fit, normalize = which.max(diag(fit$Sigma)))
    correction <- vcov(normalised, "hessian")[1, 1] / vcov(normalised)[1, 1]
    expect_equal(
      test.beta(fit, c(1, -1), robust = TRUE)$statistic[[1]], ratio * correction, tolerance = 1e-5
    )
    given <- coef(summary(update(fit, beta = fit$beta)))["x2:ect1", 3]^2
    for (each in list(fit, update(fit, normalize = 2))) {
      expect_equal(test.alpha(each, c(1, 0), robust = TRUE)$statistic[[1]], given, tolerance = 1e-4)
    }
  }
})

test_that("a known vector's free constant is profiled out", {
  for (fit in three_fits(rates, r = 2)) {
    ratio <- function(vector) test.beta(fit, vector, robust = FALSE)$statistic[[1]]
    best <- optimize(function(constant) ratio(c(1, 0, -1, constant)), c(-0.5, 0.5))$objective
    expect_equal(ratio(c(1, 0, -1)), best, tolerance = 1e-5)
    expect_lt(test.beta(fit, c(0, 1, 0), robust = TRUE)$p.value, 0.01)
  }
})

test_that("true restrictions pass and false ones fail, in every form", {
  model <- vecm.model(
    cbind(c(-0.3, 0, 0), c(0, -0.3, 0)), cbind(c(1, -1, 0), c(0, 1, -1)),
    errors = err.garch(0.1, 0.2, 0.7)
  )
  x <- simulate(model, seed = 1, n = 1000)
  for (fit in c(three_fits(x, r = 2), list(vecm.garch(x, 2, method = "onestep")))) {
    p_value <- function(test, restriction) test(fit, restriction, robust = TRUE)$p.value
    expect_gt(p_value(test.beta, model$beta[[1]]), 0.001)
    expect_gt(p_value(test.beta, c(1, 0, -1)), 0.001)
    expect_gt(p_value(test.beta, c(1, 0, -1, 0)), 0.001)
    expect_gt(p_value(test.alpha, diag(3)[, 1:2]), 0.001)
    expect_lt(p_value(test.beta, diag(3)[, 2:3]), 1e-6)
    expect_lt(p_value(test.beta, c(1, 0, -0.5)), 1e-6)
    expect_lt(p_value(test.alpha, diag(3)[, 2:3]), 1e-6)
  }
})

test_that("restrictions that do not conform are refused", {
  fit <- vecm.johansen(rates, 2)
  expect_refusal(test.beta(fit, c(1, -1)), "argument", "a row for each")
  expect_refusal(test.beta(fit, diag(4)), "argument", "restricts nothing")
  expect_refusal(test.beta(fit, cbind(1:4, 2 * 1:4)), "argument", "independent")
  expect_refusal(test.alpha(fit, c(1, 0, 0)), "argument", "at least r = 2")
  expect_refusal(test.alpha(update(fit, r = 0), c(1, 0, 0)), "argument", "rank 0")
})
