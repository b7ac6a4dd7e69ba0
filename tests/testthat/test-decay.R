# What a summary says about the decay of deviations.

test_that("a summary shows the slow decay beneath passing noise", {
  withr::local_seed(1)
  walk <- cumsum(rnorm(5000))
  gap <- c(arima.sim(list(ar = 0.98), 5000, sd = 0.2)) + rnorm(5000, sd = 0.5)
  fit <- vecm.johansen(cbind(other = walk + gap, walk), 1, K = 10)
  expect_lt(half.life(fit), 1)
  lag <- which(acf(c(vecm.ect(fit))[-(1:10)], 200, plot = FALSE)$acf[-1] < 0.5)[1]
  root <- Mod(vecm.check(fit, B = 0)$roots[2])
  expect_match(
    summary(fit)$notes[["Slow decay"]],
    paste0(signif(log(0.5) / log(root), 3), ".* periods.* after ", lag, " periods")
  )
  expect_gt(lag, 10)
})

test_that("a summary says when the families disagree, and seldom otherwise", {
  withr::local_seed(1)
  disagrees <- function(x) any(grepl("families disagree", summary(vecm.nsvol(x, 1, K = 1))$notes))
  # The gap closes fast in the turbulent fifth, and slowly elsewhere.
  turbulent <- 1:1000 > 800
  gap <- shocks <- rnorm(1000) * (1 + 4 * turbulent)
  for (t in 2:1000) gap[t] <- gap[t - 1] * (0.97 - 0.6 * turbulent[t]) + shocks[t]
  walk <- cumsum(rnorm(1000))
  expect_true(disagrees(cbind(other = walk + gap, walk)))
  samples <- simulate(example_model(errors = err.path(function(s) 1 + 8 * (s > 0.8))), 60, n = 300)
  # A 5% test rejects more than 8 of 60 samples with probability 0.003.
  expect_lte(sum(vapply(samples, disagrees, NA)), 8)
})

test_that("an infinite interval comes with its reason", {
  withr::local_seed(1)
  x <- simulate(vecm.model(c(-0.03, 0), c(1, -1)), n = 80)
  fit <- quietly(vecm.johansen(x, beta = c(1, -1), K = 1))
  expect_message(
    interval <- confint(fit, "half.life", method = "bootstrap", B = 99), "infinite, because",
    class = "volcoint_message_interval"
  )
  expect_identical(interval[[2]], Inf)
})
