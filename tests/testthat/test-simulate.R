shocks <- withr::with_seed(1, matrix(rnorm(100), 50))
no_relations <- function(errors, p = 2) {
  vecm.model(matrix(0, p, 0), matrix(0, p, 0), errors = errors)
}

test_that("a sample follows the plain recursion, with terms, a start and a local alternative", {
  gamma <- matrix(c(0.2, 0, 0.1, 0.3), 2)
  mu <- cbind(1:2, c(0.1, 0))
  local <- list(alpha = c(0, -5), beta = c(0, 1))
  x <- rbind(c(1, 2), c(3, 5), shocks)
  model <- vecm.model(c(-0.3, 0.1), c(1, -1, const = 2), gamma, mu, start = x[1:2, ], local = local)
  for (t in 3:52) {
    x[t, ] <- x[t - 1, ] + c(-0.3, 0.1) * (x[t - 1, 1] - x[t - 1, 2] + 2) + c(
      0, -5 / 50 * x[t - 1, 2]
    ) +
      gamma %*% (x[t - 1, ] - x[t - 2, ]) + mu %*% c(1, t - 2) + shocks[t - 2, ]
  }
  expect_within(simulate(model, n = 50, innovations = shocks), x[-(1:2), ], 1e-10)
})

test_that("Odaki's form follows his recursion in the cumulated levels", {
  x <- rbind(c(1, 2), c(3, 5), shocks)
  model <- vecm.model(
    c(-0.3, -0.1), list(c(1, 1), c(2, 1)), diag(0.1, 2), mu = 1:2, start = x[1:2, ]
  )
  for (t in 3:52) {
    relation <- sum(x[seq_len(t - 1)[-(1:2)], ]) + sum(c(2, 1) * x[t - 1, ])
    x[t, ] <- x[t - 1, ] + c(-0.3, -0.1) * relation + 0.1 * (x[t - 1, ] - x[t - 2, ]) + 1:2 +
      shocks[t - 2, ]
  }
  expect_within(simulate(model, n = 50, innovations = shocks), x[-(1:2), ], 1e-8)
})

test_that("shocks are normal or Student t, with the covariance asked for", {
  errors <- function(process, p = 2) diff(simulate(no_relations(process, p), seed = 1, n = 50001))
  covariance <- matrix(c(4, -1, -1, 1), 2)
  expect_relative(cov(errors(err.iid(covariance))), covariance, 0.04)
  expect_gt(ks.test(errors(err.iid(), 1), pnorm)$p.value, 0.001)
  expect_gt(ks.test(errors(err.iid(df = 5), 1) / sqrt(3 / 5), pt, 5)$p.value, 0.001)
  path <- errors(err.path(function(s) if (s < 0.5) covariance else 9))
  expect_relative(c(cov(path[1:24000, ]), var(path[-(1:26000), 2])), c(covariance, 9), 0.06)
})

test_that("GARCH errors standardise to the correlated shocks under the plain recursion", {
  garch <- list(
    omega = c(0.1, 0.2), A = list(matrix(c(0.1, 0.15, 0, 0.1), 2), diag(0.05, 2)),
    B = list(diag(c(0.6, 0.5))), R = matrix(c(1, 0.5, 0.5, 1), 2)
  )
  errors <- diff(simulate(no_relations(do.call(err.garch, garch)), seed = 1, n = 30000))
  standardised <- errors / sqrt(plain_variances(errors, garch))
  expect_within(cov(standardised), garch$R, 0.03)
  expect_lt(max(abs(acf(standardised^2, 3, plot = FALSE)$acf[-1, , ])), 0.025)
})

test_that("stochastic volatility has the variance of its definition", {
  samples <- simulate(no_relations(err.path(1, vov = 0.5), 1), 4000, seed = 1, n = 20)
  last <- vapply(samples, function(x) x[20] - x[19], 0)
  # log |e| = V(1) + log |normal|, and the latter has variance pi^2 / 8.
  expect_within(var(log(abs(last))), 0.25 + pi^2 / 8, 0.15)
})

test_that("a seed repeats the samples and leaves the random state alone", {
  withr::local_seed(1)
  state <- .Random.seed
  samples <- simulate(example_model(), 2, seed = 5, n = 30)
  expect_identical(.Random.seed, state)
  expect_identical(simulate(example_model(), seed = 5, n = 30)[, ], samples[[1]])
  expect_false(any(samples[[1]] == samples[[2]]))
})

test_that("samples from a fit give its parameters back", {
  for (fit in three_fits(
    example_data(1, n = 2000, mu = c(0.1, 0.2)), r = 1, det = "const", season = 4
  )) {
    x <- simulate(fit, seed = 1, n = 20000)
    again <- update(fit, x = x)
    expect_equal(x[1:2, ], fit$data$values[1:2, ])
    expect_within(
      cbind(again$Pi, again$mu, again$Gamma[[1]]), cbind(fit$Pi, fit$mu, fit$Gamma[[1]]), 0.08
    )
  }
})

test_that("invalid parameters are refused, and explosive ones flagged", {
  expect_refusal(vecm.model(c(-0.2, 0), c(1, -1, 0)), "argument", "`beta`")
  expect_refusal(vecm.model(c(-0.2, 0), c(1, -1), diag(3)), "argument", "`Gamma`")
  expect_refusal(vecm.model(c(-0.2, 0), c(1, -1), errors = err.iid(diag(3))), "argument", "conform")
  expect_refusal(err.iid(matrix(c(1, 2, 2, 1), 2)), "argument", "positive definite")
  expect_refusal(err.iid(df = 2), "argument", "`df`")
  expect_refusal(err.garch(0, 0.1, 0.8), "argument", "`omega`")
  expect_refusal(err.garch(1, -0.1, 0.8), "argument", "`A`")
  expect_refusal(err.garch(c(1, 1), 0.1, 0.8, R = diag(2, 2)), "argument", "`R`")
  expect_refusal(err.path(function(s) 0.5 - s), "argument", "Sigma\\(0.5\\)")
  expect_refusal(
    simulate(no_relations(err.path(function(s) if (s == 0.25) -1 else 1))), "argument", "s = 0.25"
  )
  expect_warning(model <- vecm.model(c(3, 0), c(1, -1)), "explosive")
  expect_true(model$explosive)
  expect_refusal(simulate(model, n = 2000), "explosive")
  expect_warning(no_relations(err.garch(1, 0.5, 0.6)), "variance is explosive")
  expect_false(example_model()$explosive)
})

test_that("a sample carries the seed attribute of stats::simulate(), which repeats it", {
  peer <- lm(dist ~ speed, cars)
  withr::local_seed(1)
  for (object in list(example_model(), vecm.johansen(rates, 2))) {
    for (nsim in 1:2) {
      expect_identical(
        attr(simulate(object, nsim, seed = 7), "seed"), attr(simulate(peer, seed = 7), "seed")
      )
      first <- simulate(object, nsim)
      set_random_state(attr(first, "seed"))
      expect_identical(simulate(object, nsim), first)
    }
  }
  expect_null(attr(vecm.johansen(simulate(example_model()), 1)$data$values, "seed"))
})
