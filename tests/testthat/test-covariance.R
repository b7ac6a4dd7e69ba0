# Standard errors beside `exog`.

test_that("at full rank the standard errors of exog are those of lm(), plain and White's", {
  x <- bare(rates)
  withr::local_seed(1)
  exog <- cbind(z = 5 + rnorm(540), step = 1:540 > 200, walk = cumsum(rnorm(540)))
  for (det in five_cases) {
    design <- plain_design(x, 2, det)
    z <- cbind(exog[-(1:2), ], design$short, design$levels)
    ols <- lm(design$y[, 1] ~ 0 + z)
    bread <- summary(ols)$cov.unscaled
    expected <- list(
      hessian = bread * mean(resid(ols)^2), sandwich = bread %*% crossprod(z * resid(ols)) %*% bread
    )
    classical <- vecm.johansen(rates, 3, det = det, exog = exog)
    for (fit in list(classical, vecm.nsvol(classical, volatility = vol.path(classical)))) {
      for (type in names(expected)) {
        names <- paste0("FEDFUNDS:", colnames(exog))
        expect_relative(vcov(fit, type)[names, names], expected[[type]][1:3, 1:3], 1e-6)
        expect_equal(coef(summary(fit, type))[, 2], sqrt(diag(vcov(fit, type))))
      }
    }
  }
})

test_that("with exog the Hessian covariance inverts the information of a numerical Jacobian", {
  skip_if_not_installed("numDeriv")
  exog <- withr::with_seed(1, 5 + rnorm(200))
  errors <- withr::with_seed(2, rnorm(400)) + cbind(exog, 0)
  x <- simulate(example_model(), n = 200, innovations = errors)
  design <- plain_design(x, 1, "rconst")
  means <- function(theta) {
    c(tcrossprod(theta[3:4], exog[-1]) + tcrossprod(theta[5:6], design$levels %*% c(1, theta[1:2])))
  }
  for (fit in three_fits(x, r = 1, K = 1, det = "rconst", exog = exog)[c("johansen", "nsvol")]) {
    jacobian <- numDeriv::jacobian(means, coef(fit))
    path <- vol.path(fit)
    information <- Reduce(`+`, lapply(1:199, function(t) {
      crossprod(jacobian[2 * t - 1:0, ], solve(path[, , t], jacobian[2 * t - 1:0, ]))
    }))
    expect_relative(vcov(fit, "hessian"), solve(information), 1e-5)
  }
})

test_that("intervals cover for a regressor with a mean, and for a step", {
  withr::local_seed(1)
  covered <- replicate(500, {
    x <- simulate(vecm.model(c(-0.2, 0.1), c(1, -1)), n = 500)
    sapply(list(5 + rnorm(500), as.numeric(1:500 > 250)), function(z) {
      sapply(list(vecm.johansen, vecm.nsvol), function(fitter) {
        prod(confint(fitter(x, 1, K = 1, exog = cbind(z)), "x1:z")) < 0
      })
    })
  })
  # Without the error of beta they cover 32% and 76%.
  expect_within(apply(covered, 1:2, mean), rep(0.95, 4), 0.047)
})

test_that("intervals for GARCH parameters end as those of their roots, within the bounds", {
  fit <- vecm.garch(example_data(1), 1)
  names <- grep("^(omega|A1|B1)", names(coef(fit)), value = TRUE)
  roots <- sqrt(coef(fit)[names])
  errors <- sqrt(pmax(diag(vcov(fit)), diag(vcov(fit, "hessian"))))[names]
  intervals <- confint(fit, names, level = 0.5)
  expect_equal(intervals[, 1], roots^2 - qnorm(0.75) * errors)
  expect_equal(roots * (sqrt(intervals[, 2]) - roots), qnorm(0.75) * errors / 2)
  wide <- confint(fit, names, level = 1 - 1e-12)
  expect_equal(c(min(wide), max(wide[c("B1:x1", "B1:x2"), ])), 0:1)
})
