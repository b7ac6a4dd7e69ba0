# det = "robust": a free constant while testing, and a restricted one in a fit without drift.

test_that("a robust test is that with a free constant and no drift, draw for draw", {
  x <- example_data(1, mu = c(0.1, 0.1))
  exog <- withr::with_seed(2, 3 + rnorm(300))
  for (test in list(ca.johansen, ca.garch, ca.nsvol)) {
    run <- function(...) withr::with_seed(1, test(x, B = 19, season = 4, exog = exog, ...))
    free <- run(det = "const", drift = FALSE)
    expect_identical(run(det = "robust")[c("table", "draws")], free[c("table", "draws")])
  }
  expect_identical(qcoint(0.95, 1:3, "robust"), qcoint(0.95, 1:3, "const", drift = FALSE))
})

test_that("a fit from a robust test, or given that name, has the restricted constant", {
  test <- ca.johansen(rates, det = "robust", B = 0)
  for (fitter in list(vecm.johansen, vecm.garch, vecm.nsvol)) {
    restricted <- fitter(rates, 2, det = "rconst")
    for (fit in list(fitter(test, 2), fitter(rates, 2, det = "robust"))) {
      expect_gt(fit$settings$drift.p, 0.7)
      fit$settings$drift.p <- NULL
      expect_identical(fit, restricted)
    }
  }
})

test_that("a named case gives the statistic that release 0.1.0 stored", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))
  x <- window(rates[, 1:2], 1978, c(1986, 12))
  for (name in names(quick_tests)) {
    expect_relative(
      statistics(quick_tests[[name]](x, det = "rconst")),
      statistics(stored[[paste0("test.", name)]]), 1e-6
    )
  }
})

test_that("by default the weighted tests do not take leverage for a relation", {
  withr::local_seed(1)
  rejected <- replicate(100, {
    x <- apply(replication$asymmetric_errors(matrix(rnorm(2000), ncol = 2), 0.25), 2, cumsum)
    p_value <- function(test, ...) test(x, r = 0, B = 19, ...)$table$p.bootstrap
    c(p_value(ca.garch), p_value(ca.nsvol, nsim = 0), p_value(ca.garch, det = "rconst")) <= 0.05
  })
  # A 5% test rejects more than 12 of 100 samples with probability 0.0015.
  expect_lte(max(rowSums(rejected[1:2, ])), 12)
  expect_gt(sum(rejected[3, ]), 40)
})

all_tests <- list(ca.johansen, ca.garch, function(...) ca.nsvol(..., nsim = 99))
says <- function(test, words) any(grepl(words, test$notes, fixed = TRUE))
walks <- function(errors = err.iid(), ...) {
  vecm.model(matrix(0, 2, 0), matrix(0, 2, 0), errors = errors, ...)
}

test_that("a rejection that rests on a drift is pointed out, and a true one is not", {
  withr::local_seed(1)
  drifting <- simulate(walks(mu = c(0.3, 0.2)), 10, n = 400)
  related <- example_data(1, n = 400, mu = c(0.3, 0.3))
  for (test in all_tests) {
    for (det in c("none", "rconst")) {
      for (draws in c(0, 19)) {
        results <- lapply(drifting, test, det = det, r = 0, B = draws)
        expect_true(all(vapply(results, deciding_p_values, 0) <= 0.05))
        # The robust test itself rejects more than 2 of 10 samples with probability 0.01.
        expect_gte(sum(vapply(results, says, NA, "r = 0 rests on a drift")), 8)
        expect_false(says(test(related, det = det, r = 0, B = draws), "rests on a drift"))
      }
    }
  }
})

test_that("the caution quotes the robust test's p-value, and takes no random numbers", {
  x <- simulate(walks(mu = c(0.3, 0.2)), seed = 1, n = 400)
  for (test in all_tests) {
    run <- function(det) withr::with_seed(1, list(test(x, det = det, r = 0, B = 99), runif(1)))
    named <- run("rconst")
    robust <- run("robust")
    expect_true(says(named[[1]], paste("p-value is", format_p(robust[[1]]$table$p.bootstrap))))
    expect_identical(named[[2]], robust[[2]])
  }
})

test_that("drift = TRUE is questioned when the data show no clear drift", {
  flat <- example_data(1)
  drifting <- example_data(1, mu = c(0.5, 0.5))
  curved <- example_data(1, mu = cbind(0, c(0.01, 0.01)))
  for (run in quick_tests) {
    expect_true(says(run(flat, det = "const"), "no clear drift"))
    expect_true(says(run(drifting, det = "trend", season = 4), "no clear drift"))
    expect_false(says(run(drifting, det = "const"), "no clear drift"))
    expect_false(says(run(curved, det = "trend"), "no clear drift"))
    expect_false(says(run(flat, det = "const", drift = FALSE), "no clear drift"))
    expect_false(says(run(flat, det = "robust"), "no clear drift"))
  }
})

test_that("a variance that follows the level is told from one that only moves", {
  withr::local_seed(1)
  share <- function(make) {
    mean(replicate(50, says(ca.johansen(make(), det = "robust", B = 0), "follows the level")))
  }
  following <- function() apply(replication$price_like_errors$level(2000), 2, cumsum)
  expect_gt(share(following), 0.85)
  expect_lt(share(function() apply(replication$price_like_errors$GJR(2000), 2, cumsum)), 0.15)
  for (errors in replication$volatility_designs(2)[c("early break", "stochastic")]) {
    expect_lt(share(function() simulate(walks(errors), n = 2000)), 0.15)
  }
  prices <- cbind("{price}" = exp(cumsum(rnorm(2000, 0.002, 0.02))), other = cumsum(rnorm(2000)))
  for (run in quick_tests) expect_true(says(run(prices), "of {price} follows the level"))
})
