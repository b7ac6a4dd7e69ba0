# anova() judges by the regressors' values whether fits are nested, and never by their names.

test_that("regressors in the relations that share only a name are not nested", {
  x <- example_data(1)
  noise <- withr::with_seed(1, matrix(rnorm(900), 300))
  for (det in c("rconst", "const")) {
    with_inside <- function(j, ...) {
      vecm.johansen(x, 1, det = det, exog.restricted = noise[, j], ...)
    }
    large <- with_inside(2, exog = noise[, 3])
    expect_refusal(anova(with_inside(1), large), "nested", "mean")
    expect_equal(anova(with_inside(2), large)$Df[2], 2)
    spread <- function(fit) vecm.restrict(fit, "b[x1] = 1; b[x2] = -1", B = 0)
    expect_refusal(anova(spread(with_inside(1)), with_inside(2)), "nested")
    expect_refusal(anova(spread(with_inside(1)), spread(large)), "nested")
    expect_refusal(anova(with_inside(1), vecm.garch(with_inside(2))), "nested")
    expect_equal(anova(spread(with_inside(2)), spread(large))$Df[2], 2)
  }
})

test_that("breaks at other dates and other weakly exogenous series are not nested", {
  x <- example_data(1, p = 4)
  broken <- function(row, ...) vecm.johansen(x, 1, K = 1, det = "rconst", breaks = row, ...)
  expect_refusal(anova(broken(100), broken(200, exog = 1:300 == 100)), "nested", "mean")
  given <- function(j, ...) {
    vecm.johansen(cbind(x[, 1:2], z = x[, j]), 1, K = 1, det = "rconst", weak.exog = "z", ...)
  }
  expect_refusal(anova(given(3), given(4, exog = c(0, diff(x[, 3])))), "nested", "mean")
})

test_that("the same regressor under another name or in other units is nested", {
  x <- example_data(1)
  z <- sin(1:300)
  small <- vecm.johansen(x, 1, det = "rconst", exog.restricted = cbind(one = z))
  large <- vecm.johansen(x, 1, det = "const", exog.restricted = cbind(other = 3 * z))
  expect_equal(anova(small, large)$Df[2], 1)
})
