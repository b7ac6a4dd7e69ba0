# Gaps in time.

# Days of half-minute bars. The first price leads, and nights are as large as a day.
intraday <- function(days = 6, bars = 60, seed = 1) {
  withr::local_seed(seed)
  n <- days * bars
  slot <- (seq_len(n) - 1) %% bars
  opening <- as.POSIXct("2024-11-04 14:30", tz = "UTC") + 86400 * (seq_len(n) - 1) %/% bars
  news <- rnorm(n)
  price <- cumsum(news + (slot == 0) * rnorm(n, 0, sqrt(bars)))
  data.frame(time = opening + 30 * slot, lead = price, lag = price - 0.8 * news + rnorm(n, 0, 0.3))
}

quietly <- function(code) suppressMessages(code, classes = "volcoint_message_gaps")

test_that("nights are skipped by default, which gives least squares on the other rows", {
  x <- intraday(20, 240, 2)
  expect_message(fit <- vecm.johansen(x, det = "const", beta = c(1, -1)), "19 overnight")
  y <- as.matrix(x[-1])
  changes <- rbind(NA, diff(y))
  rows <- which((seq_len(4800) - 1) %% 240 >= 2)
  plain <- lm(changes[rows, ] ~ I(y[rows - 1, 1] - y[rows - 1, 2]) + changes[rows - 1, ])
  expect_within(fit$residuals, residuals(plain), 1e-9)
  expect_identical(augment(fit)$time[seq_along(rows)], x$time[rows])
  expect_within(fitted(fit), fitted(plain), 1e-9)
  expect_output(print(fit), "Gaps: +19 skipped, with 38 rows")
  expect_silent(joined <- vecm.johansen(x, det = "const", beta = c(1, -1), gaps = "join"))
  expect_equal(coef(joined), coef(vecm.johansen(y, det = "const", beta = c(1, -1))))
  expect_identical(update(joined, K = 1)$nobs, 4799L)
  expect_refusal(anova(joined, fit), "nested")
})

test_that("no family's estimates feel the size of the nights", {
  x <- intraday()
  shifted <- x
  shifted[-1] <- x[-1] + rep(c(0, 50, -20, 400, 3, 9), each = 60)
  # A kernel's path comes from the regression on both levels, so here the path is given.
  path <- array(outer(c(diag(2) + 1), 1 + 1:360 / 100), c(2, 2, 360))
  fits <- lapply(list(x, shifted), function(data) {
    fit <- quietly(vecm.johansen(data, beta = c(1, -1), det = "const", K = 3))
    list(johansen = fit, garch = vecm.garch(fit), nsvol = vecm.nsvol(fit, volatility = path))
  })
  for (name in names(fits[[1]])) {
    expect_equal(coef(fits[[2]][[name]]), coef(fits[[1]][[name]]), tolerance = 1e-5)
    expect_equal(vcov(fits[[2]][[name]]), vcov(fits[[1]][[name]]), tolerance = 1e-4)
  }
})

test_that("the bootstrap treats a skipped row as one with a dummy of its own", {
  x <- intraday()
  dummies <- outer(1:360, c(outer(0:1, 61 + 60 * 0:4, `+`)), `==`)
  draws <- function(...) withr::with_seed(1, quietly(ca.johansen(..., B = 19)))
  for (weak in list(NULL, "lag")) {
    skipped <- draws(x, weak.exog = weak)
    dummied <- draws(x[-1], weak.exog = weak, exog = dummies)
    expect_relative(skipped$draws / 348, dummied$draws / 358, 1e-6)
  }
  test <- withr::with_seed(1, quietly(ca.garch(x, asymmetric = TRUE, B = 19)))
  expect_identical(c(test$rank, test$failed), c(1L, "0" = 0L, "1" = 0L))
})

test_that("\"skip\" takes out absent periods at any frequency", {
  months <- data.frame(date = seq(as.Date("1960-01-01"), by = "month", length.out = 540), rates)
  expect_silent(fit <- vecm.johansen(months[-(200:210), ], 2, gaps = "skip"))
  expect_identical(fit$settings$restarts, 200L)
  holed <- replace(bare(rates), 100, NA)
  fit <- suppressMessages(vecm.johansen(holed, 2, na = "drop", gaps = "skip"))
  expect_identical(setdiff(3:540, residual_time(fit)$rows), 100:102)
  expect_refusal(vecm.johansen(rates, 2, gaps = TRUE), "argument", "`gaps`")
})

test_that("gaps that would take most rows are joined by default", {
  x <- intraday(60, 4)
  expect_message(fit <- vecm.johansen(x, 1, K = 3), "counts as one period")
  expect_identical(fit$nobs, 237L)
  expect_refusal(vecm.johansen(x, 1, K = 4, gaps = "skip"), "short", "gaps = \"join\"")
  expect_lte(max(quietly(vecm.lags(x))$criteria$K), 2)
})

test_that("all that takes a fit takes one with gaps", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  x <- intraday()
  comparison <- quietly(ca.compare(x, K = 2, B = 19, breaks = x$time[181], exog = 1:360 == 90))
  for (fit in three_fits(comparison, r = 1)) {
    expect_identical(fit$nobs, 348L)
    expect_true(all(is.finite(sqrt(diag(vcov(fit)))[1:5])))
    expect_identical(vecm.irf(fit, 2, B = 9)$failed, 0L)
    expect_identical(suppressWarnings(vecm.recursive(fit, step = 100, B = 9))$failed, 0L)
    expect_identical(dim(price.discovery(fit)$lower), c(348L, 2L))
    expect_s3_class(vecm.check(fit, B = 9), "vecm_check")
    expect_identical(plot(fit), fit)
    parts <- vecm.represent(fit)
    expect_within(parts$trends + parts$deterministic + parts$stationary, augment(fit)$.value, 1e-8)
    expect_equal(vecm.nsvol(fit, volatility = fit)$nobs, 348)
    expect_identical(dim(simulate(fit)), c(360L, 2L))
  }
})

test_that("a forecast from the first bar of a day does not take the night for a lagged change", {
  x <- intraday()[1:301, ]
  shifted <- x
  shifted[301, -1] <- x[301, -1] + 100
  ahead <- function(data) predict(quietly(vecm.johansen(data, beta = c(1, -1))), 3)$mean
  expect_within(ahead(shifted), ahead(x) + 100, 1e-6)
})

test_that("terms of the skipped rows alone are dropped or explained", {
  x <- intraday(30, 12)
  fit <- quietly(vecm.johansen(x, beta = c(1, -1), det = "const", season = 12))
  expect_identical(colnames(fit$mu), c("const", paste0("season", 3:11)))
  changes <- rbind(NA, diff(as.matrix(x[-1])))
  rows <- which(0:359 %% 12 >= 2)
  plain <- lm(
    changes[rows, ] ~ I(x$lead - x$lag)[rows - 1] + changes[rows - 1, ] + factor(rows %% 12)
  )
  expect_within(fit$residuals, residuals(plain), 1e-9)
  expect_refusal(vecm.johansen(x, 1, exog = 0:359 %% 12 == 0), "collinear", "gaps = \"join\"")
  hours <- as.POSIXct("2021-03-01", "America/New_York") + 3600 * 1:600
  expect_null(
    vecm.johansen(data.frame(hours, example_data(1, 600)), 1, gaps = "skip")$settings$restarts
  )
})

test_that("a market that trades round the clock has gaps only at its weekends", {
  hours <- as.POSIXct("2024-01-01", "UTC") + 3600 * setdiff(0:503, 30:35)
  open <- hours[!format(hours, "%u") %in% 6:7]
  expect_identical(open[rows_after_gaps(new_time(length(open), open), NULL)], open[c(115, 235)])
  expect_length(rows_after_gaps(new_time(length(hours), hours), NULL), 0)
  expect_identical(rows_after_gaps(new_time(length(hours), hours), "skip"), 31L)
})
