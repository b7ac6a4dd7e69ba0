# The tests of vecm.check() for a lasting change.

change_rates <- function(errors, n) {
  rowMeans(replicate(100, {
    x <- simulate(vecm.model(matrix(0, 2, 0), matrix(0, 2, 0), errors = errors), n = n)
    tests <- quietly(vecm.check(vecm.johansen(x, 2, K = 1), B = 0))$tests
    tests$p.value[match(c("Variance change", "Correlation change"), tests$test)] <= 0.05
  }))
}

# A 5% test rejects more than 12 of 100 samples with probability 0.0015.
test_that("a hundredfold early deviation is found in 100 rows, as a change in variance alone", {
  withr::local_seed(1)
  rates <- change_rates(err.path(function(s) if (s <= 0.2) 1e4 else 1), 100)
  expect_gt(rates[1], 0.95)
  expect_lte(rates[2], 0.12)
})

test_that("a break in the correlation is found, as that alone", {
  withr::local_seed(1)
  rates <- change_rates(replication$volatility_designs(2)[["correlation break"]], 500)
  expect_lte(rates[1], 0.12)
  expect_gt(rates[2], 0.95)
})

test_that("neither is found in correlated, fat-tailed errors that do not change", {
  withr::local_seed(1)
  for (n in c(40, 400)) expect_lte(max(change_rates(err.iid(0.2 * diag(2) + 0.8, 4), n)), 0.12)
})

test_that("a kernel fit accounts for a break in the correlation", {
  x <- example_data(1, 1000, errors = replication$volatility_designs(2)[["correlation break"]])
  p_value <- function(fit) with(vecm.check(fit, B = 0)$tests, p.value[test == "Correlation change"])
  expect_lt(p_value(vecm.garch(x, 1)), 1e-6)
  expect_gt(p_value(vecm.nsvol(x, 1)), 0.05)
})

test_that("the CUSUM of a pure step is its closed form", {
  # Nothing is left around the two means, so the scale is the plain variance: sqrt(n s (1 - s)).
  expect_equal(cusum_statistic(rep(1:0, c(20, 80))), sqrt(100 * 0.2 * 0.8))
})
