# The tests of vecm.check() for serial correlation.

test_that("the statistic is the largest weighted n R^2, as lm() gives it", {
  x <- example_data(3, p = 3)
  fit <- vecm.johansen(x, 1, det = "rconst")
  design <- plain_design(x, 2, "rconst")
  regressors <- cbind(design$short, design$levels %*% fit$beta)
  kernel <- exp(-abs(outer(1:298, 1:298, `-`)) / 5)
  e <- weights <- fit$residuals
  for (i in rep(1:3, 2)) {
    weights[, i] <- 1 / (kernel %*% e[, i]^2 / rowSums(kernel) + 1e-6 * mean(e[, i]^2))
    e[, i] <- residuals(lm(e[, i] ~ 0 + regressors, weights = weights[, i]))
  }
  lagged <- embed(rbind(0, 0, e), 3)[, -(1:3)]
  shares <- sapply(1:3, function(i) {
    summary(lm(e[, i] ~ 0 + regressors + lagged, weights = weights[, i]))$r.squared
  })
  row <- vecm.check(fit, 2, B = 0)$tests[1, ]
  expect_equal(c(row$lags, row$df, row$statistic), c(2, 6, 298 * max(shares)))
})

test_that("the portmanteau statistic is that of vars", {
  skip_if_not_installed("vars")
  fit <- vecm.johansen(denmark(), 1, det = "const")
  tests <- vecm.check(fit, 12, B = 0)$tests
  row <- tests[tests$test == "Autocorrelation portmanteau", ]
  expect_equal(row$statistic, vars::serial.test(as.vec2var(fit), 12)$serial$statistic[[1]])
  # Brueggemann, Luetkepohl and Saikkonen (2006): h p^2 - p^2 (K - 1) - p r.
  expect_equal(row$df, 12 * 16 - 16 - 4)
})

test_that("the lags asked for are tested, or the print-out says that they cannot be", {
  withr::local_seed(1)
  # Only the fourth lag is missing from the model.
  errors <- apply(matrix(rnorm(400), 200), 2, stats::filter, c(0, 0, 0, 0.5), "recursive")
  fit <- vecm.johansen(simulate(example_model(), n = 200, innovations = errors), 1)
  expect_equal(vecm.check(fit, 4, B = 199)$tests$p.value[1], 1 / 200)
  check <- vecm.check(vecm.johansen(denmark(), 1), 12, B = 19)
  expect_equal(check$tests$lags[1], 12)
  expect_output(print(check), "ARCH, all series.*too few for the first test at 12")
  expect_true("Portmanteau" %in% check$tests$test)
})

test_that("the tests keep their size in a short sample with a break, on any number of threads", {
  errors <- replication$volatility_designs(5)[["early break"]]
  model <- vecm.model(c(-0.5, 0, 0, 0, 0), c(1, 0, 0, 0, -1), errors = errors)
  withr::local_seed(1)
  fits <- lapply(simulate(model, 100, n = 100), function(x) quietly(vecm.johansen(x, 1)))
  p_values <- function(fit, ...) {
    with(quietly(vecm.check(fit, B = 19, ...))$tests, p.value[test %in% serial_labels])
  }
  # A 5% test rejects more than 12 of 100 samples with probability 0.0015.
  expect_lte(max(rowSums(vapply(fits, p_values, c(0, 0)) <= 0.05)), 12)
  on_threads <- function(count) withr::with_seed(1, lapply(fits[1:5], p_values, threads = count))
  expect_identical(on_threads(1), on_threads(2))
})
