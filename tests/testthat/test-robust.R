# det = "robust": a free constant while testing, and a restricted one in a fit.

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
    expect_identical(fitter(test, 2), restricted)
    expect_identical(fitter(rates, 2, det = "robust"), restricted)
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
