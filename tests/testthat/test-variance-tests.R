# Tests and intervals for the parameters of a GARCH variance.

spilling <- function(seed, spillover, df = Inf, n = 1000, ...) {
  arch <- rbind(c(0.08, spillover), c(0, 0.08))
  errors <- err.garch(c(0.03, 0.03), arch, c(0.89, 0.89), df = df, ...)
  simulate(vecm.model(matrix(0, 2, 0), matrix(0, 2, 0), errors = errors), seed = seed, n = n)
}

walks_fit <- function(x, ...) vecm.garch(x, 0, K = 1, det = "none", ...)

p_of <- function(...) anova(...)[["Pr(>Chisq)"]][-1]

test_that("the test for spillovers equals a score test in plain R", {
  # Without a mean or a correlation the two series separate. The score of a period is then
  # (z^2 - 1) / 2 times the derivative of log h, and its expected square is half that squared.
  plain_statistics <- function(fit, i) {
    squares <- fit$residuals^2
    h <- fit$variances[, i]
    start <- colMeans(squares)
    drivers <- rbind(c(1, start[c(i, i, 3 - i)]), cbind(1, squares[, i], h, squares[, 3 - i]))
    slopes <- apply(drivers[seq_along(h), ], 2, filter, fit$garch$B[[1]][i, i], "recursive") / h
    own <- lm.fit(slopes[, 1:3], slopes[, 4])$residuals
    scores <- own * (squares[, i] / h - 1) / 2
    max(sum(scores), 0)^2 / c(sum(scores^2), sum(own^2) / 2)
  }
  moved <- vapply(1:6, function(seed) {
    null <- walks_fit(spilling(seed, 0.02 * (seed %% 2), 8), correlation = FALSE)
    point <- null_point(null, update(null, spillover = TRUE))
    tests <- do.call(cbind, score_statistics(point, c(3, 6)))
    statistics <- cbind(plain_statistics(null, 1), plain_statistics(null, 2))
    expect_equal(unname(tests[2, ]), rowSums(statistics > 0))
    # The plain version leaves out the sample covariance of the two series' scores.
    expect_equal(unname(tests[1, ]), rowSums(statistics), tolerance = 0.05)
    tests[[2, 1]]
  }, 0)
  expect_gt(sum(moved), 3)
})

test_that("the one-sided statistic has its closed form for two correlated scores", {
  covariance <- rbind(c(4, 1), c(1, 1))
  statistic <- function(scores, is_signed = FALSE) cone_statistic(scores, covariance, is_signed)
  expect_relative(statistic(c(4, 2)), c(sum(c(4, 2) * solve(covariance, c(4, 2))), 2), 0.01)
  expect_relative(statistic(c(4, 0.5)), c(4^2 / 4, 1), 0.01)
  expect_equal(statistic(c(-4, -2)), c(0, 0))
  expect_relative(statistic(c(-4, -2), c(TRUE, FALSE)), c(4^2 / 4, 1), 0.01)
})

test_that("under fat tails no test finds a spillover where the likelihood ratio does", {
  found <- vapply(1:100, function(seed) {
    null <- walks_fit(spilling(seed, 0, 4))
    fit <- update(null, spillover = TRUE)
    row <- anova(null, fit)[2, ]
    interval <- confint(fit, "A1:x1:x2")
    c(row$Chisq > qchisq(0.95, 2), row[["Pr(>Chisq)"]] <= 0.05, interval[1] > 0)
  }, logical(3))
  expect_gt(mean(found[1, ]), 0.12)
  expect_lte(max(rowMeans(found[-1, ])), 0.08)
})

test_that("every kind of term that is there is found, in any units", {
  x <- spilling(1, 0.1, n = 3000, R = 0.4, G = c(0.04, 0.04), dcc = c(0.05, 0.9))
  p_values <- function(x, ...) {
    fit <- walks_fit(x, ...)
    spillover <- update(fit, spillover = TRUE)
    c(
      p_of(update(fit, constant.variance = 1:2), fit, spillover),
      p_of(update(fit, correlation = FALSE), fit, update(fit, correlation = "dcc")),
      p_of(spillover, update(spillover, asymmetric = TRUE)), p_of(update(fit, order = 1:0), fit)
    )
  }
  found <- p_values(x)
  expect_lt(max(found, p_values(x, dist = "t")), 0.05)
  expect_relative(log(p_values(x * rep(c(1e-6, 1e5), each = 3000))), log(found), 0.01)
})

test_that("a step that also adds to the mean adds that part's likelihood ratio", {
  plain <- vecm.johansen(rates, 2, det = "rconst")
  seasonal <- update(plain, season = 12)
  large <- vecm.garch(seasonal)
  both <- variance_test(plain, large)
  own <- variance_test(seasonal, large)
  expect_equal(both$statistic - own$statistic, anova(plain, seasonal)$Chisq[2], tolerance = 1e-4)
  expect_equal(both$df - own$df, 33)
  expect_equal(p_of(plain, large), both$p.value)
  uncorrelated <- vecm.garch(plain, constant.variance = 1:3, correlation = FALSE)
  expect_lt(p_of(uncorrelated, plain), 0.01)
})

test_that("an interval leaves out zero only if the z value does, and starts on a bound", {
  on_bound <- vapply(1:20, function(seed) {
    fit <- walks_fit(spilling(seed, 0.01), spillover = TRUE)
    table <- tidy(fit, conf.int = TRUE)
    expect_true(all(table$conf.low <= table$estimate & table$estimate <= table$conf.high))
    crossed <- table[table$term %in% c("A1:x1:x2", "A1:x2:x1"), ]
    expect_true(all(crossed$p.value[crossed$conf.low > 0] < 0.05))
    expect_within(crossed$conf.high, c(0.1, 0.1), 0.0999)
    sum(is.na(crossed$std.error))
  }, 0)
  expect_gt(sum(on_bound), 5)
})

test_that("what the data do not identify has its whole range", {
  # Thin tails, and a large step after every small one: the opposite of ARCH.
  steps <- withr::with_seed(1, sample(c(-1, 1), 1000, TRUE)) * c(1, 1.3)
  x <- apply(matrix(steps, 500), 2, cumsum)
  fit <- walks_fit(x, dist = "t", correlation = "dcc")
  intervals <- confint(fit)
  expect_false(anyNA(intervals))
  expect_identical(intervals["df", 2], Inf)
  idle <- unidentified(fit$variance.parameters, TRUE)
  expect_gt(sum(idle), 0)
  expect_true(all(intervals[idle, 1] == 0 & intervals[idle, 2] == 1))
})

test_that("a second GARCH lag that is not there is seldom significant", {
  significant <- vapply(1:60, function(seed) {
    table <- coef(summary(walks_fit(spilling(seed, 0), order = 1:2)))
    sum(table[c("B2:x1", "B2:x2"), 4] < 0.05, na.rm = TRUE)
  }, 0)
  # With the plain sandwich it is so in about a fifth of the samples.
  expect_lte(mean(significant) / 2, 0.08)
})

test_that("a fit that keeps a drift has the test of the fit with a free constant", {
  x <- example_data(1, 500, mu = cbind(const = c(0.3, 0.5)))
  p_values <- vapply(c("robust", "const"), function(det) {
    fit <- vecm.garch(x, 1, det = det)
    expect_identical(keeps_drift(fit), det == "robust")
    p_of(vecm.johansen(fit), fit, update(fit, asymmetric = TRUE))
  }, numeric(2))
  expect_relative(p_values[, 1], p_values[, 2], 1e-3)
})
