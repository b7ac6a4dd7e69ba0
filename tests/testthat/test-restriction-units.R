# No statistic depends on the units of a series, so the one in units of 1 is the reference.

ratios_of_units <- 10^c(-12, -7, 7, 8, 12)

# Three series on one trend, the first of them multiplied by `ratio`.
one_trend <- function(ratio) {
  set.seed(1)
  trend <- cumsum(rnorm(250))
  cbind(a = ratio * (trend + rnorm(250)), b = trend + rnorm(250), c = trend)
}

expect_unit_free <- function(outcome, tolerance = 1e-6) {
  expected <- outcome(1)
  for (ratio in ratios_of_units) expect_relative(outcome(ratio), expected, tolerance)
  invisible(expected)
}

test_that("causality under known relations does not depend on units", {
  statistics <- expect_unit_free(function(ratio) {
    beta <- cbind(c(1, 0, -ratio), c(0, 1, -1))
    test.granger(vecm.johansen(one_trend(ratio), det = "none", beta = beta), "c", B = 0)$statistic
  })
  expect_within(statistics, c(2.486194, 60.02493, 73.28595), 1e-4)
})

test_that("restrictions that tie relations do not depend on units, in any family", {
  identity_block <- "b1[a] = 1; b1[b] = 0; b2[a] = 0; b2[b] = 1; "
  ties <- c(
    paste0(identity_block, "b1[c] = %g * b2[c]"),
    paste0(identity_block, "b1[c] + 3 * b1[const] = %g * (b2[c] + b2[const])"),
    paste0(identity_block, "a2[c] = %g * a1[c]"),
    "b1[a] = 1; b1[b] = 0; b2[a] = 0; b1[c] = %g * b2[c]; a2[b] = -1"
  )
  for (fitter in list(vecm.johansen, vecm.garch, vecm.nsvol)) {
    for (tie in ties) {
      expect_unit_free(function(ratio) {
        fit <- fitter(one_trend(ratio), r = 2, det = "rconst")
        set.seed(2)
        held <- vecm.restrict(fit, sprintf(tie, ratio), B = 4)
        table <- coef(summary(held))
        c(held$test$statistic, held$test$p.value, table[c("b:ect1", "c:ect1"), "z value"])
      }, 1e-3)
    }
  }
})

test_that("a tie has the ratio that a plain search of the likelihood finds", {
  x <- one_trend(1)
  purged <- function(columns) purge(columns, diff(x)[-249, ])
  changes <- purged(diff(x)[-1, ])
  levels <- purged(cbind(x, 1)[2:249, ])
  loss <- function(free) {
    beta <- cbind(c(1, 0, free[1], free[2]), c(0, 1, free[1], free[3]))
    248 * log(det(crossprod(purge(changes, levels %*% beta)) / 248))
  }
  least <- optim(c(-1, 0, 0), loss, method = "BFGS", control = list(reltol = 1e-14))$value
  fit <- vecm.johansen(one_trend(1e9), r = 2, det = "rconst")
  tie <- "b1[a] = 1; b1[b] = 0; b2[a] = 0; b2[b] = 1; b1[c] = 1e9 * b2[c]"
  expected <- least - 248 * log(det(fit$Sigma / tcrossprod(c(1e9, 1, 1))))
  expect_within(vecm.restrict(fit, tie, B = 0)$test$statistic, expected, 1e-4)
})

test_that("a tie with a tiny weight is the restriction without that term", {
  fit <- vecm.johansen(one_trend(1), r = 2, det = "rconst")
  ratio <- function(last) {
    text <- paste("b1[a] = 1; b1[b] = 0; b2[a] = 0; b2[b] = 1;", last)
    vecm.restrict(fit, text, B = 0)$test$statistic
  }
  expect_within(ratio("b1[const] = 1e-12 * b2[c]"), ratio("b1[const] = 0"), 1e-6)
  expect_within(ratio("1e-12 * b1[c] = b2[const]"), ratio("b2[const] = 0"), 1e-6)
})
