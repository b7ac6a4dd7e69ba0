# A term keeps its meaning in a window and across a hole.

# a = b before row 200, and a = b + 8 from then on.
shifted_pair <- function() {
  set.seed(1)
  b <- 20 + cumsum(rnorm(600))
  cbind(a = b + 8 * (1:600 >= 200) + c(arima.sim(list(ar = 0.5), 600)), b)
}

last_window <- function(fit) vecm.recursive(fit, window = 250, step = 600, B = 0)$beta[1, 1:3, 1]

test_that("a window after a break restricts the constant of its own regime", {
  x <- shifted_pair()
  late <- x[351:600, ]
  own <- function(text) {
    vecm.restrict(vecm.johansen(late, 1, det = "rconst"), paste("b[a] = 1;", text), B = 0)$beta
  }
  fits <- list(
    const.break1 = vecm.johansen(x, 1, det = "rconst", breaks = 200),
    step = vecm.johansen(x, 1, det = "rconst", exog.restricted = cbind(step = (1:600 >= 200) + 0))
  )
  for (shift in names(fits)) {
    window <- function(text) {
      last_window(vecm.restrict(fits[[shift]], paste("b[a] = 1;", gsub("S", shift, text)), B = 0))
    }
    expect_within(window("b[const] = 0"), own(""), 1e-6)
    expect_within(window("b[const] = 0; b[S] = -8"), own("b[const] = -8"), 1e-6)
    expect_within(window("b[const] + b[S] = -7"), own("b[const] = -7"), 1e-6)
    given <- update(fits[[shift]], beta = c(1, -1, 0.5, -8))
    expect_within(last_window(given), c(1, -1, -7.5), 1e-9)
  }
})

test_that("a window after a break has the trend of its own regime", {
  fit <- vecm.johansen(shifted_pair(), 1, det = "rtrend", breaks = 200)
  held <- vecm.restrict(fit, "b[a] = 1; b[trend] = 0.01; b[trend.break1] = -0.03", B = 0)
  expect_within(last_window(held)[["trend"]], -0.02, 1e-9)
})

months_with_trend <- function() {
  set.seed(1)
  b <- cumsum(rnorm(600))
  date <- seq(as.Date("1950-01-01"), by = "month", length.out = 600)
  data.frame(date, a = b + 0.1 * (1:600) + rnorm(600), b)
}

test_that("a trend goes on through a skipped hole, as a regressor of calendar time does", {
  all <- months_with_trend()
  kept <- all[-(250:321), ]
  clock <- data.frame(date = all$date, t = 1:600 + 0)
  fit <- vecm.johansen(kept[1:500, ], 1, det = "rtrend", gaps = "skip")
  same <- update(fit, det = "const", exog.restricted = clock)
  expect_within(fit$beta, same$beta, 1e-8)
  expect_within(fit$beta, c(1, -1, -0.1), 0.02)
  outcome <- function(fit) {
    c(
      as.data.frame(predict(fit, 3))$mean, vecm.ect(fit),
      vecm.filter(fit, kept[c(501:510, 520:528), ])$residuals,
      vecm.recursive(fit, window = 300, step = 100, B = 0)$beta
    )
  }
  expect_within(suppressMessages(outcome(fit)), suppressMessages(outcome(same)), 1e-7)
  expect_within(
    update(fit, det = "trend")$loglik, update(fit, det = "const", exog = clock)$loglik, 1e-7
  )
})

test_that("a stored fit whose trend counted rows keeps that meaning", {
  kept <- months_with_trend()[-(250:321), ]
  old <- vecm.johansen(kept[1:500, ], 1, det = "rtrend", gaps = "skip")
  old$settings$absent <- NULL
  filtered <- suppressMessages(vecm.filter(old, kept[c(501:510, 520:528), ]))
  values <- filtered$data$values
  expect_within(vecm.ect(filtered), cbind(values, seq_len(519)) %*% old$beta, 1e-9)
})

test_that("a night is no period of a trend, however few days there are", {
  for (count in c(90, 300)) {
    bars <- seq_len(count) - 1
    time <- as.POSIXct("2020-01-06 09:00", tz = "UTC") + 86400 * (bars %/% 60) + 300 * (bars %% 60)
    x <- data.frame(time, example_data(1, count))
    fit <- suppressMessages(vecm.johansen(x, 1, det = "rtrend"))
    expect_within(vecm.ect(fit), cbind(as.matrix(x[-1]), bars + 1) %*% fit$beta, 1e-9)
  }
})
