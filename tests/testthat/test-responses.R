# Cumulative and unit responses, multipliers, the infinite horizon, and partial identification.

test_that("cumulative and unit responses are those of vars::irf, summed and rescaled", {
  skip_if_not_installed("vars")
  fit <- vecm.johansen(rates, 2, det = "rconst")
  peer <- vars::vec2var(urca::ca.jo(rates, K = 2, ecdet = "const"), 2)
  summed <- vars::irf(peer, n.ahead = 8, boot = FALSE, cumulative = TRUE)$irf
  expect_within(vecm.irf(fit, 8, B = 0, cumulative = TRUE)$irf, unlist(summed), 1e-8)
  unit <- vecm.irf(fit, 8, B = 19, cumulative = TRUE, unit = TRUE, impulse = c("GS1", "TB3MS"))
  expect_within(unit$irf[, , "TB3MS"], summed$TB3MS / summed$TB3MS[1, 2], 1e-7)
  expect_within(c(unit$lower[1, 3, 1], unit$upper[1, 3, 1]), c(1, 1), 1e-12)
  expect_output(print(unit), "Cumulative.*Shock to GS1, which moves GS1 by 1")
  expect_within(vecm.irf(fit, 0, B = 0, unit = "GS1")$irf[1, "GS1", ], rep(1, 3), 1e-12)
  expect_refusal(vecm.irf(fit, unit = "FEDFUNDS"), "argument", "does not move \"FEDFUNDS\"")
  expect_refusal(vecm.irf(fit, impulse = "oil"), "argument", "`impulse`")
})

test_that("a multiplier is the difference between two scenarios of predict()", {
  withr::local_seed(1)
  walk <- cbind(walk = cumsum(rnorm(540)))
  for (growth in c(0, 0.05)) {
    fit <- vecm.johansen(
      rates + growth * (1:540), 1, K = 3, weak.exog = "GS1", exog = cbind(wave = sin(1:540)),
      exog.restricted = walk
    )
    expect_identical(keeps_drift(fit), growth > 0)
    path <- function(level = 0, wave = numeric(6), walk = 0) {
      future <- list(weak.exog = rep(level, 6), exog = wave, exog.restricted = rep(walk, 6))
      suppressWarnings(do.call(predict, c(list(fit, 6), future)))$mean
    }
    found <- vecm.irf(fit, 5, B = 39, impulse = c("walk", "GS1", "wave"))
    expect_within(found$irf[, , "GS1"], unclass(path(level = 1)) - c(path()), 1e-9)
    expect_within(found$irf[, , "walk"], unclass(path(walk = 1)) - c(path()), 1e-9)
    expect_within(found$irf[, , "wave"], unclass(path(wave = c(1, numeric(5)))) - c(path()), 1e-9)
    lasting <- vecm.irf(fit, 5, B = 0, impulse = "wave", cumulative = TRUE)$irf
    expect_within(lasting, unclass(path(wave = rep(1, 6))) - c(path()), 1e-9)
    expect_true(all((found$lower < found$irf & found$irf < found$upper)[-1, , ]))
  }
})

test_that("on impact a multiplier's band is about its coefficient's interval, even for a dummy", {
  withr::local_seed(1)
  x <- example_data(1, n = 400, errors = err.iid())
  fit <- vecm.johansen(x, 1, weak.exog = 2, exog = cbind(strike = 1:400 == 200))
  bands <- vecm.irf(fit, 0, B = 999, impulse = c(weak_names(fit), "strike"))
  names <- paste0(series_names(fit), c(paste0(":d.", weak_names(fit), ".l0"), ":strike"))
  expect_within(c(bands$upper - bands$lower) / c(diff(t(confint(fit, names)))), c(1, 1), 0.15)
})

test_that("the infinite horizon is the limit of the variance shares, with and without a trend", {
  stationary <- vecm.johansen(rates, beta = cbind(c(1, 0, 0), c(0, 1, -1)))
  for (fit in list(vecm.johansen(rates, 2), vecm.johansen(rates, 3), stationary)) {
    shares <- vecm.fevd(fit, c(1e4, Inf), B = 0)$fevd
    # With a trend the shares close in at the rate 1 / h, which Richardson's step takes out.
    expect_within(shares["Inf", , ], 2 * shares[1e4, , ] - shares[5000, , ], 1e-3)
  }
  withr::local_seed(1)
  limit <- vecm.fevd(stationary, Inf, B = 19)
  expect_identical(unique(as.data.frame(limit)$horizon), c(1:20, Inf))
  expect_identical(as.data.frame(vecm.fevd(fit, 2, B = 0))$horizon[1:2], 1:2)
  expect_false(anyNA(limit$upper))
  expect_refusal(vecm.fevd(fit, c(Inf, 3)), "argument", "`n.ahead`")
})

test_that("the printed horizons suit the frequency of the data", {
  shown <- function(x) {
    lines <- utils::capture.output(vecm.fevd(vecm.johansen(x, 0, K = 1), c(26, Inf), B = 0))
    unique(as.double(sub("^ +([0-9]+|Inf) .*", "\\1", grep("^ +([0-9]|Inf)", lines, value = TRUE))))
  }
  expect_identical(shown(rates), c(1, 3, 6, 12, 24, 26, Inf))
  x <- matrix(rates, 540)
  expect_identical(shown(ts(x, frequency = 4)), c(1, 2, 4, 8, 12, 16, 20, 24, 26, Inf))
  weeks <- as.Date("2001-01-05") + 7 * (1:540)
  expect_identical(shown(data.frame(weeks, x)), c(1, 4, 13, 26, Inf))
  expect_identical(shown(x), c(1, 2, 5, 10, 20, 26, Inf))
})

test_that("the permanent shock needs no zeros among the transitory ones", {
  fit <- vecm.johansen(rates, 2)
  long_run <- cbind(first = 0, trend = rep(NA, 3), second = 0)
  expect_message(
    partial <- vecm.structural(fit, long.run = long_run), "\"first\" and \"second\" are not"
  )
  # Gonzalo and Granger's closed form: the shock is alpha_perp' e, scaled to variance one.
  weights <- complement(fit$alpha)
  impact <- fit$Sigma %*% weights / sqrt(drop(crossprod(weights, fit$Sigma %*% weights)))
  expect_within(partial$impact, abs(impact), 1e-8)
  expect_identical(colnames(residuals(partial)), "trend")
  expect_within(tcrossprod(cbind(partial$impact, partial$others)), fit$Sigma, 1e-10)
  expect_output(print(partial), "first and second are not identified")

  whole <- vecm.structural(fit, impact = replace(matrix(NA, 3, 3), 7, 0), long.run = long_run)
  both <- function(read) lapply(list(partial, whole), function(x) withr::with_seed(1, read(x)))
  shares <- both(function(x) vecm.fevd(x, Inf, B = 0)$fevd)
  expect_within(shares[[1]][, , "others"], 1 - shares[[2]][, , "trend"], 1e-8)
  parts <- both(function(x) vecm.history(x)$contributions)
  expect_within(parts[[1]][, , "others"], rowSums(parts[[2]][, , -2], dims = 2), 1e-7)
  bands <- both(function(x) vecm.irf(x, 4, B = 39, impulse = "trend")$upper)
  expect_within(bands[[1]], bands[[2]], 1e-7)
  expect_refusal(price.discovery(partial), "identification", "every shock")
})

test_that("surplus zeros are tested while other shocks stay open", {
  fit <- vecm.johansen(rates, 2)
  long_run <- cbind(NA, 0, numeric(3))
  test <- function(zeros) {
    impact <- replace(matrix(NA, 3, 3), zeros, 0)
    suppressMessages(
      vecm.structural(fit, impact, long_run, B = 0)
    )$test[c("statistic", "parameter")]
  }
  expect_equal(test(1), test(c(1, 7)), tolerance = 1e-6)
})

test_that("the intervals of structural effects are the bands at both ends of the responses", {
  fit <- vecm.johansen(rates[, c(1, 3)], 1)
  shocks <- vecm.structural(fit, long.run = cbind(permanent = c(NA, NA), transitory = 0))
  intervals <- withr::with_seed(1, confint(shocks, B = 49, level = 0.9))
  bands <- withr::with_seed(1, vecm.irf(shocks, 3000, B = 49, level = 0.9))
  ends <- function(side) c(side[1, , ], side[3001, , ])
  expect_within(intervals, cbind(ends(bands$lower), ends(bands$upper)), 1e-7)
  expect_identical(
    dimnames(intervals[6, , drop = FALSE]), list("long.run:GS1:permanent", c("5 %", "95 %"))
  )
  expect_identical(nrow(confint(shocks, "impact", B = 9)), 4L)
  expect_refusal(confint(shocks, "beta"), "argument", "`parm`")
})
