test_that("a drifting fit can be restricted to a relation that never reverts", {
  set.seed(1)
  trend <- cumsum(rnorm(200, 0.5))
  for (unit in 10^(-3:3)) {
    x <- cbind(a = unit * (trend + sin(1:200)), b = trend + cos(3 * 1:200))
    fit <- vecm.johansen(x, 1, K = 1)
    expect_true(keeps_drift(fit))
    # The constant is free in both, so the two have the same likelihood.
    stuck <- function(fit) vecm.restrict(fit, "b[a] = 0; b[b] = 1; a[b] = 0", B = 0)$loglik
    expect_within(stuck(fit), stuck(update(fit, det = "const")), 1e-7)
  }
})
