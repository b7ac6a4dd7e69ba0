# Fixed parameters over new rows.

early <- window(rates, end = c(1999, 12))
late <- window(rates, start = 2000)

filtered <- function(...) suppressMessages(vecm.filter(...), classes = "volcoint_message_filtered")

some_fits <- function() {
  rich <- vecm.garch(early, 2, dist = "t", asymmetric = TRUE, correlation = "dcc", order = c(2, 1))
  c(three_fits(early, 2, det = "rtrend", season = 12, breaks = 238), list(rich))
}

test_that("each new row is the forecast from the rows before it, and the past stays", {
  for (fit in some_fits()) {
    whole <- filtered(fit, late)
    expect_identical(coef(whole), coef(fit))
    expect_identical(vcov(whole), vcov(fit))
    expect_identical(vol.path(whole)[, , 1:478], vol.path(fit))
    expect_identical(whole$residuals[1:478, ], fit$residuals)
    expect_equal(tsp(residuals(whole))[2], tsp(rates)[2])
    for (count in c(0, 1, 30)) {
      known <- if (count > 0) window(late, end = time(late)[count])
      forecast <- suppressMessages(predict(fit, 1, newdata = known))
      expect_within(late[count + 1, ] - forecast$mean, whole$residuals[479 + count, ], 1e-10)
      expect_within(forecast$se^2, diag(vol.path(whole)[, , 479 + count]), 1e-12)
    }
    in_two <- filtered(filtered(fit, window(late, end = 2002)), window(late, start = c(2002, 2)))
    expect_equal(in_two[c("residuals", "loglik")], whole[c("residuals", "loglik")])
    expect_equal(vol.path(in_two), vol.path(whole))
  }
})

test_that("the filtered GARCH has the likelihood of plain R", {
  fit <- some_fits()[[4]]
  whole <- filtered(fit, late)
  # The start-up value, which plain R takes from all rows, has long faded by the new ones.
  terms <- plain_garch_terms(whole$residuals, fit$garch)
  expect_within(whole$loglik - fit$loglik, sum(terms[-(1:478)]), 1e-3)
})

test_that("a kernel fit filters from the past alone, and says so", {
  fit <- vecm.nsvol(early, 2, volatility = vol.kernel(window = 40))
  expect_message(whole <- vecm.filter(fit, late), "one-sided")
  expect_output(print(whole), "one-sided")
  expected <- plain_smoother(whole$residuals, 40, laplace, FALSE, TRUE)
  expect_within(vol.path(whole)[, , -(1:478)], expected[, , -(1:478)], 1e-12)
  known <- filtered(vecm.nsvol(fit, volatility = fit), late)
  expect_identical(known$path[, , 538], known$path[, , 478])
})

test_that("new rows must follow on in time", {
  fit <- vecm.johansen(early, 2)
  refuse <- function(fit, newdata) expect_refusal(vecm.filter(fit, newdata), "dates", "follow on")
  refuse(fit, rates)
  refuse(fit, window(rates, start = c(2000, 2)))
  months <- data.frame(date = seq(as.Date("1960-02-01"), by = "month", length.out = 540) - 1, rates)
  expected <- filtered(fit, late)$residuals
  expect_identical(filtered(fit, months[481:540, c(1, 4:2)])$residuals, expected)
  expect_message(undated <- vecm.filter(fit, bare(late)), "follow on from the old")
  expect_identical(undated$residuals, expected)
  fit <- vecm.johansen(months[1:480, ], 2)
  expect_identical(filtered(fit, late)$residuals, expected)
  expect_within(filtered(fit, months[481, ])$residuals, expected[1:479, ], 1e-14)
  for (rows in list(480:490, 482:490)) refuse(fit, months[rows, ])

  days <- as.Date("2001-01-01") + 0:419
  daily <- data.frame(date = days[!format(days, "%u") %in% 6:7], example_data(1))
  fit <- vecm.johansen(daily[1:250, ], 1)
  expect_identical(filtered(fit, daily[252:300, ])$nobs, 297L)
  refuse(fit, daily[280:300, ])
  expect_refusal(vecm.filter(fit, daily[251:260, 1:2]), "argument", "2 columns")
  expect_refusal(vecm.filter(fit, replace(daily[251:260, ], cbind(3, 2), NA)), "missing", "x1")
})

test_that("regressors, weakly exogenous series and gaps go on with the new rows", {
  wave <- ts(cbind(wave = sin(1:560 / 9)), start = 1960, frequency = 12)
  quarter <- data.frame(quarter = factor(letters[(0:559 %/% 3) %% 4 + 1]))
  fit <- vecm.johansen(
    early, 1, weak.exog = "TB3MS", exog.restricted = wave, exog = quarter[1:480, , drop = FALSE]
  )
  expect_refusal(vecm.filter(fit, late), "exog", "new rows need")
  whole <- vecm.filter(fit, late, exog = quarter$quarter[481:540])
  again <- vecm.johansen(
    rates, 1, weak.exog = "TB3MS", exog.restricted = wave, exog = quarter[1:540, , drop = FALSE]
  )
  expect_equal(coef(update(whole)), coef(again))
  again[c("alpha", "beta", "Pi", "mu", "Gamma")] <- fit[c("alpha", "beta", "Pi", "mu", "Gamma")]
  future <- list(n.ahead = 2, weak.exog = c(1, 1), exog.restricted = wave)
  expect_equal(
    do.call(predict, c(list(fit, newdata = late, exog = quarter$quarter[481:542]), future))$mean,
    do.call(predict, c(list(again, exog = quarter$quarter[541:542]), future))$mean
  )

  bars <- as.POSIXct(
    "2024-11-04 09:30", "America/New_York"
  ) + 60 * 0:59 + 86400 * rep(0:4, each = 60)
  x <- data.frame(bars, example_data(1))
  whole <- vecm.filter(suppressMessages(vecm.garch(x[1:180, ], 1)), x[181:300, ])
  expect_identical(whole$settings$restarts, 61L + 60L * 0:3)
  expect_identical(unique(augment(whole)$time), bars[(0:299 %% 60) >= 2])
})

test_that("tests on a filtered fit are those of the fit that was estimated", {
  withr::local_pdf(NULL)
  fit <- vecm.garch(early, 2)
  whole <- vecm.filter(fit, late)
  expect_message(test <- test.alpha(whole, rbind(diag(2), 0)), "1960-03 to 1999-12")
  expect_identical(test$statistic, test.alpha(fit, rbind(diag(2), 0))$statistic)
  expect_identical(coef(summary(whole)), coef(summary(fit)))
  expect_equal(coef(update(whole)), coef(vecm.garch(rates, 2)))
  expect_identical(plot(whole, "volatility"), whole)
  expect_s3_class(vecm.check(whole, B = 9), "vecm_check")
})

test_that("new rows are read as the fit would have read them", {
  days <- as.Date("2001-01-01") + 0:419
  daily <- data.frame(
    date = format(days[!format(days, "%u") %in% 6:7], "%d/%m/%Y"), example_data(1)
  )
  daily[260, -1] <- NA
  fit <- suppressMessages(vecm.johansen(daily[1:250, ], 1, na = "carry"))
  whole <- suppressMessages(vecm.filter(fit, daily[251:300, ]))
  expect_identical(whole$data$values, suppressMessages(update(fit, x = daily))$data$values)
  for (row in 251:259) fit <- vecm.filter(fit, daily[row, ])
  expect_identical(fit$data$time$index, whole$data$time$index[1:259])
  hours <- data.frame(time = as.POSIXct("2001-12-28 10:00") + 3600 * 0:2, daily[1:3, -1])
  expect_refusal(vecm.filter(fit, hours), "dates", "not spaced")
  expect_refusal(vecm.filter(vecm.johansen(bare(early), 1), bare(rates)), "dates", "own rows")

  # A fit of one session has seen no night yet.
  bars <- as.POSIXct("2024-11-04 09:30", "UTC") + 60 * 0:59 + 86400 * rep(0:4, each = 60)
  x <- data.frame(bars, example_data(1))
  for (last in c(50, 60)) {
    expect_identical(vecm.filter(vecm.johansen(x[1:last, ], 1), x[-(1:last), ])$nobs, 290L)
  }
})

test_that("a fit without drift filters as it forecasts", {
  fit <- vecm.johansen(early, 1, det = "const", drift = FALSE)
  errors <- vecm.filter(fit, late)$residuals
  expect_within(errors[479, ], late[1, ] - predict(fit, 1)$mean, 1e-12)
})
