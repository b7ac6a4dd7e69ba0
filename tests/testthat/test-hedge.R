# Hedge ratios.

test_that("the hedge ratio is the regression of the asset's error on those of the hedges", {
  fits <- three_fits(rates, 2)
  slopes <- coef(lm(fits$johansen$residuals[, 1] ~ fits$johansen$residuals[, 2:3] - 1))
  hedged <- hedge.ratio(fits$johansen)
  expect_within(hedged$ratio, rep(slopes, each = 538), 1e-10)
  expect_within(hedged$reduction, 0, 1e-12)
  for (fit in fits) {
    hedged <- hedge.ratio(fit, "GS1", "TB3MS")
    ratio <- vol.path(fit)[3, 2, ] / vol.path(fit)[2, 2, ]
    expect_within(hedged$ratio, ratio, 1e-12)
    expect_identical(tsp(hedged$ratio), tsp(residuals(fit)))
    changes <- diff(rates)[-1, ]
    expect_equal(hedged$variances$moving, var(changes[, 3] - ratio * changes[, 2]))
    expect_equal(tidy(hedged)$ratio, unname(ratio))
  }
  expect_output(print(hedged), "would not yet know")
  expect_refusal(hedge.ratio(fit, 1, 1), "argument", "one other")
  expect_refusal(hedge.ratio(fit, "GS10"), "argument", "`asset`")
})

test_that("a moving correlation makes the moving hedge better on new rows", {
  errors <- err.garch(0.05, 0.1, 0.85, R = 0.4, dcc = c(0.07, 0.92))
  x <- example_data(1, n = 4000, errors = errors)
  fit <- vecm.garch(x[1:2000, ], 1, K = 1, correlation = "dcc")
  hedged <- hedge.ratio(vecm.filter(fit, x[-(1:2000), ]))
  expect_equal(hedged$variances$rows, c(1999, 2000))
  expect_identical(hedged$variances[1, ], hedge.ratio(fit)$variances)
  expect_gt(hedged$reduction[["new"]], 0.05)
  before <- hedge.ratio(vecm.filter(fit, x[2001:3999, ]))
  expect_equal(before$forecast, hedged$ratio[3999, ])
  withr::local_pdf(NULL)
  expect_identical(plot(hedged), hedged)
})
