test_that("a recursive scheme gives Cholesky's factor up to the limit of 30 series", {
  for (p in c(16, 23, 30)) {
    set.seed(1)
    fit <- vecm.johansen(apply(matrix(rnorm(1000 * p), 1000), 2, cumsum), r = 1, det = "rconst")
    zeros <- replace(matrix(NA, p, p), upper.tri(diag(p)), 0)
    expect_within(vecm.structural(fit, impact = zeros, B = 0)$impact, t(chol(fit$Sigma)), 1e-8)
  }
  # Among so many, one missing zero and a singular pattern are still told apart.
  shocks <- function(cell, value) vecm.structural(fit, impact = replace(zeros, cell, value), B = 0)
  expect_message(shocks(cbind(1, 2), NA), "1 more")
  expect_refusal(shocks(cbind(9, 9), 0), "identification", "singular")
})
