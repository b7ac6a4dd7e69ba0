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
