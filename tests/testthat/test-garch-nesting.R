# On each of these samples, release 0.2.0 stopped below a maximum of a model nested in the fit.

test_that("a GARCH fit is not beaten by itself under a restriction, or without its leverage", {
  models <- list(
    list(options = list(order = c(1, 2)), seeds = c(2, 36)),
    list(options = list(order = c(2, 1), asymmetric = TRUE), seeds = c(8, 75)),
    list(options = list(correlation = "dcc", asymmetric = TRUE), seeds = c(33, 80)),
    list(options = list(spillover = TRUE, asymmetric = TRUE), seeds = c(26, 36, 79, 86, 115))
  )
  for (model in models) {
    for (seed in model$seeds) {
      fit <- do.call(vecm.garch, c(list(example_data(seed, 150), 1, det = "rconst"), model$options))
      nested <- list(update(fit, beta = c(1, -1)), update(fit, asymmetric = FALSE))
      expect_lt(max(vapply(nested, logLik, 0)), fit$loglik + 1e-4)
    }
  }
})
