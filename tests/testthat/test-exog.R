# The reference is the fit whose `exog` has no dates and was cut to the right rows beforehand.

z <- walks()
wide_months <- by_month("2009-01-01", 144)
months <- wide_months[13:132]
oil <- withr::with_seed(4, rnorm(144))
monthly <- ts(z, 2010, frequency = 12)
reference <- vecm.johansen(z, 1, exog = oil[13:132])

fit_with <- function(x, exog, ...) suppressMessages(vecm.johansen(x, 1, exog = exog, ...))

# The same months as each kind of table gives them.
monthly_forms <- function(starts, values) {
  ends <- seq(starts[1], by = "month", length.out = length(starts) + 1)[-1] - 1
  year <- as.integer(format(starts, "%Y"))
  month <- as.integer(format(starts, "%m"))
  indexes <- list(
    starts, ends, as.POSIXct(format(ends), "Asia/Tokyo"), as.POSIXct(starts),
    format(starts, "%Y-%m"), 100 * year + month, as.double(starts) + 25569, data.frame(year, month)
  )
  c(
    lapply(indexes, function(index) data.frame(index, values)[rev(seq_along(starts)), ]),
    list(
      ts(values, c(year[1], month[1]), frequency = 12), xts::xts(values, ends),
      zoo::zoo(values, zoo::as.yearmon(starts)), `rownames<-`(values, format(starts))
    )
  )
}

test_that("exog is joined on the month whatever the classes, or the absent month is named", {
  skip_if_not_installed("xts")
  withr::local_timezone("America/New_York")
  covering <- monthly_forms(wide_months, cbind(oil))
  early <- monthly_forms(wide_months[1:120], cbind(oil = oil[1:120]))
  for (x in monthly_forms(months, z)) {
    for (exog in covering) expect_equal(fit_with(x, exog)$loglik, reference$loglik)
    for (exog in early[c(1, 6, 9)]) expect_refusal(fit_with(x, exog), "exog", "cover 201[89]-")
  }
  expect_refusal(fit_with(monthly, data.frame(wide_months, oil)[-40, ]), "exog", "cover 2012-04\\.")
  # A lagged regressor may start late.
  expect_equal(fit_with(monthly, data.frame(wide_months, oil)[-(1:14), ])$loglik, reference$loglik)
})

test_that("years, quarters, weeks, days and hours are joined too", {
  days <- as.Date("2023-01-01") + 0:999
  quarters <- by_month("1987-01-01", 144, 3)
  hours <- as.POSIXct("2023-03-22", "Europe/Berlin") + 3600 * 1:144
  daily <- replace(numeric(1000), match(on_weekdays(), days), oil[13:132])
  pairs <- list(
    list(data.frame(year = 1901:2020, z), data.frame(k = 1889:2032, oil)),
    list(ts(z, 1901), data.frame(k = as.Date(paste0(1889:2032, "-12-31")), oil)),
    list(ts(z, 1990, frequency = 4), data.frame(k = quarters + 88, oil)),
    list(data.frame(time = 132:251, z), data.frame(time = 120:263, oil)),
    list(data.frame(k = days[6] + 7 * 13:132, z), data.frame(k = days[2] + 7 * 1:144, oil)),
    list(data.frame(k = on_weekdays(), z), data.frame(k = as.POSIXct(paste(days, "16:00")), daily)),
    list(data.frame(k = hours[13:132], z), data.frame(k = .POSIXct(hours, "Asia/Tokyo"), oil)),
    list(data.frame(k = hours[13:132], z), data.frame(k = format(hours), oil)),
    list(data.frame(k = hours[13:132], z), data.frame(k = 1e3 * as.double(hours), oil))
  )
  for (pair in pairs) expect_equal(fit_with(pair[[1]], pair[[2]])$loglik, reference$loglik)
})

test_that("exog of another frequency is refused, and undated input goes by row", {
  quarterly <- ts(z, 1990, frequency = 4)
  finer <- ts(sin(1:480), 1985, frequency = 12)
  expect_refusal(fit_with(quarterly, finer), "exog", "each month.*quarter")
  expect_refusal(fit_with(monthly, ts(oil, 2000, frequency = 4)), "exog", "each quarter.*month")
  expect_refusal(
    fit_with(data.frame(on_weekdays(), z), data.frame(months, oil[13:132])), "exog", "each month"
  )
  expect_equal(fit_with(z, data.frame(months, oil[13:132]))$loglik, reference$loglik)
  expect_equal(fit_with(ts(z), ts(oil[13:132], 2010, frequency = 12))$loglik, reference$loglik)
  expect_refusal(fit_with(z, data.frame(months, oil[13:132])[120:1, ]), "exog", "oldest first")
  weekly <- ts(z, 2020, frequency = 52)
  fridays <- as.Date("2020-01-03") + 7 * 0:119
  expect_equal(fit_with(weekly, data.frame(fridays, oil[13:132]))$loglik, reference$loglik)
  expect_refusal(fit_with(weekly, data.frame(fridays + 28, oil[13:132])), "exog", "frequency of 52")
})

test_that("a trend in exog stays a regressor", {
  expected <- fit_with(z, cbind(1:120, oil[13:132]))
  expect_equal(ncol(expected$mu), 2)
  for (exog in list(
    cbind(time(monthly), oil[13:132]), data.frame(trend = 1901:2020, oil[13:132]),
    data.frame(time = 1:120, oil[13:132])
  )) {
    expect_equal(
      fit_with(monthly, exog, det = "const")$loglik, update(expected, det = "const")$loglik
    )
  }
})

test_that("a fit keeps its exog with its dates, in every family", {
  exog <- ts(cbind(oil), 2009, frequency = 12)
  later <- window(monthly, 2011)
  for (fit in three_fits(window(monthly, end = c(2018, 12)), r = 1, exog = exog, season = 12)) {
    direct <- get(paste0("vecm.", fit$family))(z[13:120, ], 1, exog = oil[25:132], season = 12)
    expect_equal(update(fit, x = later)$loglik, direct$loglik)
    expect_equal(update(fit, x = fit$data$values)$loglik, fit$loglik)
  }
  newest <- data.frame(months, z)[120:1, ]
  fit <- fit_with(newest, oil[132:13])
  for (x in list(newest, monthly, z)) {
    expect_equal(suppressMessages(update(fit, x = x))$loglik, reference$loglik)
  }
  expect_refusal(update(fit, x = ts(z, 2011, frequency = 12)), "exog", "cover 2020-01")
  # Release 0.1.0 stored only the rows of the sample.
  fit$settings$dated.exog <- NULL
  expect_equal(update(fit, x = later)$loglik, fit_with(z[13:120, ], oil[25:132])$loglik)
  expect_equal(bare(predict(fit, 2, exog = 1:2)$mean), bare(predict(reference, 2, exog = 1:2)$mean))
})

test_that("a known variance path is joined on its dates", {
  path <- vol.path(vecm.garch(monthly, 1))
  later <- window(monthly, 2011)
  expected <- vecm.nsvol(z[13:120, ], 1, volatility = unname(path[, , 13:118]))$loglik
  expect_equal(vecm.nsvol(later, 1, volatility = path)$loglik, expected)
  expect_equal(vecm.nsvol(data.frame(months, z)[13:120, ], 1, volatility = path)$loglik, expected)
  fit <- vecm.nsvol(monthly, 1, volatility = path)
  expect_equal(update(fit, x = later)$loglik, expected)
  expect_refusal(update(fit, x = ts(z, 2011, frequency = 12)), "exog", "`volatility`.*2020-01")
})

test_that("future exog is joined on the periods that are forecast", {
  skip_if_not_installed("xts")
  fit <- fit_with(monthly, data.frame(wide_months, oil))
  forecast <- function(exog, count = 3, from = fit) {
    bare(suppressMessages(predict(from, count, exog = exog))$mean)
  }
  for (exog in monthly_forms(wide_months, cbind(oil))) {
    expect_equal(forecast(exog), forecast(oil[133:135], from = reference))
  }
  for (count in 1:3) {
    rows <- 132 + seq_len(count)
    for (exog in monthly_forms(wide_months[rows], cbind(oil = oil[rows]))) {
      expect_equal(forecast(exog, count), forecast(oil[rows], count, reference))
    }
    for (exog in monthly_forms(wide_months[rows - 12], cbind(oil = oil[rows]))) {
      expect_refusal(forecast(exog, count), "exog", "cover 2020-01")
    }
  }
  expect_refusal(forecast(oil), "argument", "3 rows")
})

test_that("a forecast skips the holidays of a dated exog, if the sample had holidays", {
  days <- on_weekdays(count = 125)
  exog <- data.frame(days, oil = oil[12:136])[-c(9, 123), ]
  fit <- fit_with(data.frame(days = exog$days[1:120], z), exog, season = 5)
  expect_message(forecast <- predict(fit, 3, exog = exog), format(days[123]))
  expect_equal(forecast$time$index, days[c(122, 124, 125)])
  expect_equal(forecast$mean[1, ], predict(fit, 1, exog = oil[133])$mean[1, ])
  unbroken <- fit_with(data.frame(days = days[3:122], z), data.frame(days, oil = oil[12:136]))
  expect_refusal(predict(unbroken, 2, exog = exog), "exog", format(days[123]))
})

test_that("future exog is matched by the names that the user gave", {
  fit <- fit_with(z, cbind(trend = sqrt(1:120), oil = oil[13:132]))
  expected <- predict(fit, 1, exog = cbind(11, 0))$mean
  expect_equal(predict(fit, 1, exog = cbind(oil = 0, trend = 11))$mean, expected)
  expect_equal(predict(fit, 1, exog = cbind(oil = 0, trend.1 = 11))$mean, expected)
  expect_refusal(predict(fit, 1, exog = cbind(Oil = 0, trend = 11)), "names", "\"Oil\"")
  expect_refusal(predict(fit, 1, exog = cbind(oil = 0, trend = 11, gas = 1)), "exog", "\"gas\"")
  expect_equal(predict(reference, 1, exog = cbind(any = 2)), predict(reference, 1, exog = 2))
})

test_that("logical dummies and factors enter as model.matrix() codes them", {
  regime <- factor(rep(c("old", "calm", "wild", "calm", "new"), c(12, 40, 30, 50, 12)))
  table <- data.frame(wide_months, regime, q = factor(rep(1:4, 36)), strike = oil > 1)
  coded <- stats::model.matrix(~ regime + q + strike, droplevels(table[13:132, ]))[, -1]
  fits <- three_fits(monthly, r = 1, exog = table)
  for (fit in fits) {
    plain <- get(paste0("vecm.", fit$family))(z, 1, exog = unname(coded))
    expect_equal(unname(fit$mu), unname(plain$mu))
    expect_equal(colnames(fit$mu), c("regime.wild", "q.2", "q.3", "q.4", "strike"))
    expect_equal(
      bare(predict(fit, 1, exog = data.frame(q = 3, strike = TRUE, regime = "wild"))$mean),
      bare(predict(plain, 1, exog = cbind(1, 0, 1, 0, 1))$mean)
    )
  }
  expect_refusal(predict(fits$johansen, 1, exog = table), "exog", "\"new\" of \"regime\"")
  expect_refusal(fit_with(z, data.frame(era = rep(c("a", "b"), 60))), "text", "\"era\".*factor")
  expect_equal(ncol(fit_with(z, factor(rep(1:4, 30)))$mu), 3)
  step <- fit_with(z, rep(0:1, each = 60))
  expect_equal(fit_with(monthly, time(monthly) >= 2015)$loglik, step$loglik)
  # read.csv(stringsAsFactors = TRUE) makes factors of dates and of numbers.
  read <- data.frame(when = factor(wide_months), oil = factor(c(".", oil[-1])))
  expect_equal(fit_with(monthly, read)$loglik, reference$loglik)
})
