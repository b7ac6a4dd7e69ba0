test_that("tests print on one screen", {
  withr::local_seed(1)
  expect_snapshot(ca.johansen(rates, K = 6, det = "const", B = 99))
  expect_snapshot(ca.garch(rates, B = 19))
  expect_snapshot(ca.nsvol(rates, det = "rtrend", season = 12, B = 0, nsim = 99))
  expect_snapshot(ca.compare(rates, B = 19))
})

test_that("fits and their summaries print", {
  fits <- three_fits(rates[, 1:2], r = 1)
  expect_snapshot(fits$johansen)
  for (fit in fits) expect_snapshot(print(summary(fit), digits = 3))
  expect_snapshot(anova(fits$johansen, fits$garch))
})

test_that("the analyses of a fit print", {
  withr::local_seed(1)
  fit <- vecm.johansen(rates, 2)
  expect_snapshot(vecm.lags(rates, 4))
  expect_snapshot(vecm.check(fit))
  expect_snapshot(test.beta(fit, cbind(c(1, -1, 0), c(0, 1, -1))))
  expect_snapshot(predict(fit, 2))
  expect_snapshot(vecm.irf(fit, 2, B = 19))
  expect_snapshot(vecm.fevd(fit, 2, B = 0))
  expect_snapshot(price.discovery(fit))
  expect_snapshot(vecm.represent(fit))
})

test_that("models and studies print", {
  expect_snapshot(example_model())
  expect_snapshot(vol.kernel())
  expect_snapshot(
    summary(mc.study(example_model(), 50, 10, function(x) c(p = pnorm(x[[50, 1]])), seed = 1))
  )
})

test_that("a ts of days or weeks is printed by year and period, as start() and end() give them", {
  words <- function(place) paste(place[1], "period", place[2])
  x <- log(EuStockMarkets)
  fit <- vecm.johansen(x, 1)
  expect_output(print(fit), paste(words(start(x) + c(0, 2)), "to", words(end(x))))
  expect_output(print(predict(fit, 1)), words(end(x) + c(0, 1)))
  for (frequency in c(2, 7, 52, 365)) {
    y <- ts(x[1:400, ], start = c(2001, frequency - 1), frequency = frequency)
    expect_output(print(vecm.johansen(y, 1, K = 1)), paste("2001 period", frequency, "to"))
    expect_output(print(ca.johansen(y, B = 0)), words(end(y)))
  }
  # What is printed can be typed back, and the names that scripts index by are numbers.
  row <- which.min(abs(time(x) - 1995))
  broken <- vecm.johansen(x, 1, breaks = "1995 period 1")
  expect_equal(unname(broken$settings$breaks), row)
  expect_output(print(broken), "1995 period 1 (break1)", fixed = TRUE)
  expect_equal(as.double(dimnames(vol.path(fit))[[3]]), c(time(x))[-(1:2)], tolerance = 1e-8)
})
