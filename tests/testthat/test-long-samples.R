# The core works on stretches of 512 rows, padded to multiples of 16, and on tiles of a few columns.
# These tests cross those borders.

test_that("Johansen's statistics are those of cancor(), at any length and width", {
  sizes <- list(c(511, 1), c(512, 2), c(513, 4), c(528, 5), c(1024, 7), c(1025, 9), c(1041, 3))
  for (size in sizes) {
    x <- example_data(size[1], n = size[1] + 3, p = size[2])
    design <- plain_design(x, 3, "rtrend")
    purged <- lapply(design[c("y", "levels")], function(y) qr.resid(qr(design$short), y))
    squares <- cancor(purged$y, purged$levels, FALSE, FALSE)$cor^2
    expect_relative(
      statistics(ca.johansen(x, K = 3, det = "rtrend", B = 0)),
      -size[1] * rev(cumsum(rev(log(1 - squares)))), 1e-8
    )
    expect_within(
      residuals(vecm.johansen(x, size[2], K = 3, det = "rtrend")),
      qr.resid(qr(purged$levels), purged$y), 1e-8
    )
  }
})

test_that("a long adaptive test is plain weighted least squares on the plain smoother", {
  for (size in list(c(514, 3), c(1043, 3), c(530, 2), c(300, 4), c(301, 5))) {
    x <- example_data(size[1], n = size[1], p = size[2])
    design <- plain_design(x, 2, "rconst")
    test <- ca.nsvol(x, det = "rconst", r = 0, B = 0, nsim = 0)
    path <- plain_smoother(vecm.johansen(x, size[2])$residuals, test$window, laplace, TRUE, TRUE)
    expected <- plain_gls(design$y, design$short, path)$distance -
      plain_gls(design$y, cbind(design$short, design$levels), path)$distance
    expect_relative(statistics(test), expected, 1e-8)
  }
})

test_that("known relations give the regression on them, in a long sample", {
  x <- example_data(1, n = 1100)
  design <- plain_design(x, 2, "const")
  regressors <- cbind(design$short, design$levels %*% c(1, -1))
  expect_within(
    residuals(vecm.johansen(x, det = "const", beta = c(1, -1))),
    qr.resid(qr(regressors), design$y), 1e-9
  )
})
