# Historical decompositions.

history_sums <- function(history) {
  table <- as.data.frame(history)
  sums <- tapply(table$contribution, table[c("time", "series")], sum)
  sums[, colnames(history$contributions), drop = FALSE]
}

test_that("the parts and the baseline add up to the data, for every kind of term", {
  withr::local_seed(1)
  x <- matrix(rates, 540, dimnames = list(NULL, colnames(rates)))
  walk <- cbind(walk = cumsum(rnorm(540)))
  dated <- data.frame(month = seq(as.Date("1960-01-01"), by = "month", length.out = 540), x)
  fits <- c(lapply(c(five_cases, "robust"), function(det) vecm.johansen(x, 1, det = det)), list(
    vecm.johansen(x, 0, K = 1), vecm.johansen(x, 3, det = 2), vecm.garch(x, 2), vecm.nsvol(x, 2),
    vecm.johansen(x, 1, det = "const", drift = FALSE, season = 12, breaks = 240),
    vecm.johansen(x, 1, K = 3, det = "rtrend", breaks = c(120, 300), outliers = c(245, 400)),
    vecm.johansen(x, 1, weak.exog = "GS1", exog = 5 + sin(1:540), exog.restricted = walk),
    vecm.johansen(x, 1, integration = 2, weak.exog = "TB3MS"),
    vecm.garch(x[, 1:2], 1, variance.exog = "ect"),
    vecm.restrict(vecm.johansen(x, 2), "a[GS1] = 0; `GS1:d.TB3MS.l1` = 0", B = 0),
    suppressMessages(vecm.johansen(dated[-(200:203), ], 2, season = "quarter", gaps = "skip")),
    vecm.johansen(x + 0.05 * (1:540), 1, exog.restricted = walk, weak.exog = "GS1")
  ))
  kinds <- unlist(lapply(fits, function(fit) names(present_kinds(fit$settings))))
  expect_setequal(c(kinds, "variance_exog"), names(term_kinds))
  expect_true(keeps_drift(last_of(fits)[[1]]))
  for (fit in fits) {
    sums <- history_sums(vecm.history(fit))
    expect_within(sums, utils::tail(fit$data$values, nrow(sums)), 1e-8)
    expect_equal(nrow(sums), nrow(fit$data$values) - fit$settings$K - fit$settings$integration + 1)
  }
  parts <- function(j) dimnames(vecm.history(fits[[j]])$contributions)$shock
  expect_identical(parts(12), c(colnames(x), "outliers"))
  expect_identical(parts(13)[c(1:3, 5)], c(colnames(x), "walk"))
  expect_identical(parts(17), c(colnames(x), "gaps"))
})

test_that("a shock's part is the convolution of the shock with the responses of vars::irf", {
  skip_if_not_installed("vars")
  fit <- vecm.johansen(rates[1:80, ], 1, K = 3, det = "rconst")
  peer <- vars::vec2var(urca::ca.jo(rates[1:80, ], K = 3, ecdet = "const"), 1)
  responses <- vars::irf(peer, n.ahead = 76, boot = FALSE)$irf
  shocks <- t(forwardsolve(t(chol(crossprod(peer$resid) / 77)), t(peer$resid)))
  parts <- vecm.history(fit)$contributions
  for (t in c(1, 30, 77)) {
    expected <- sapply(1:3, function(j) shocks[t:1, j] %*% responses[[j]][1:t, , drop = FALSE])
    expect_within(parts[t, , ], expected, 1e-7)
  }
})

test_that("a given series' part is the convolution of its changes with its multipliers", {
  fit <- vecm.johansen(rates, 1, K = 1, weak.exog = "GS1")
  multipliers <- vecm.irf(fit, 538, B = 0, impulse = "GS1")$irf[, , 1]
  expected <- rev(diff(rates[, "GS1"])) %*% multipliers
  expect_within(vecm.history(fit)$contributions[539, , "GS1"], expected, 1e-8)
})

test_that("a history keeps the dates, and prints and plots its parts", {
  history <- vecm.history(vecm.johansen(rates, 2))
  expect_equal(tsp(history$baseline), c(1960 + 2 / 12, 2004 + 11 / 12, 12))
  expect_identical(names(tidy(history)), c("time", "series", "shock", "contribution"))
  expect_output(print(history), "last period, 2004-12.*baseline.*root mean squares")
  expect_refusal(plot(history, series = "none"), "argument", "`series`")
  expect_refusal(vecm.history(rates), "argument")
})
