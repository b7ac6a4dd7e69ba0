test_that("equivalent ways to write a restriction give the same fit", {
  fit <- vecm.johansen(rates, 2)
  plain <- restricted(
    fit, "b1[FEDFUNDS] = 1; b1[TB3MS] + 2 * b1[GS1] = -1; a1[GS1] = 0; a2[GS1] = 0"
  )
  variants <- list(
    c("b1[FEDFUNDS]=1", "b1[TB3MS]+2b1[GS1]=-1", "a[GS1]=0"),
    "beta1[ FEDFUNDS ] == 1\n -(b1[`TB3MS`] + 1) / 2 = b1['GS1'];; a1[GS1] = alpha2[GS1] = 0;",
    "1e-3 = b1[FEDFUNDS]*.001; b1[TB3MS] + b1[GS1] * (5 \u2212 3) = -b1[FEDFUNDS]; 2 * a[GS1] = 0",
    equation_text(fit_equations(plain), model_shape(fit))
  )
  for (text in variants) {
    expect_equal(
      restricted(fit, text)[c("loglik", "Pi")], plain[c("loglik", "Pi")], tolerance = 1e-6
    )
  }
})

test_that("names stay text, and a series may be called const", {
  x <- example_data(1, p = 4)
  plain <- restricted(vecm.johansen(x, 1), "b1[x2] = 1; b1[x3] = 0; b1[x4] = 0; a1[x1] = 0")
  colnames(x) <- c("stop('{x}')", "a]; b = `c`", "const", "10 Yr")
  fit <- vecm.johansen(x, 1)
  odd <- restricted(
    fit, "b1[`a]; b = \\`c\\``] = 1; b1[const] = 0; b1[10 Yr] = 0; a1[stop('{x}')] = 0"
  )
  expect_equal(odd$loglik, plain$loglik)
  expect_output(print(odd), "a1[stop('{x}')] = 0", fixed = TRUE)
  expect_equal(restricted(fit, "b1[(const)] = 0")$beta[[5]], 0)
  known <- test.beta(fit, c(1, -1, 0, 0))$fit
  expect_equal(update(known)$beta, known$beta)
})

test_that("a faulty restriction is refused with its cause", {
  fit <- vecm.johansen(rates, 2, det = "const")
  faults <- c(
    "b1[GS] = 1" = "Did you mean \"GS1\"", "b3[GS1] = 0" = "has rank 2", "b0[GS1] = 0" = "rank 2",
    "b1[const] = 0" = "rconst", "b1[GS1]" = "no \"=\"", "b1[GS1] =" = "ends too early",
    "b1[GS1] = a1[GS1]" = "mixes alpha and beta", "b1[GS1] * b2[GS1] = 1" = "not linear",
    "1 / b1[GS1] = 2" = "not linear", "b1[GS1] = 1 / 0" = "divides by zero",
    "b1[GS1] = 0,5" = "\",\"", "b1[GS1] = log(2)" = "\"log\"", "b1[GS1] < 0" = "\"<\"",
    "b1[GS1] = 1 b2[GS1] 2" = "cannot stand", "1 = 1" = "no coefficient", " ; " = "no equation",
    "b1[GS1] = 1; b1[TB3MS] = 0; b1[GS1] + b1[TB3MS] = 2" = "TB3MS\\] = 2\" contradicts",
    "b[GS1] = 0; b[TB3MS] = 0" = "leaves beta with a rank below",
    "a1[GS1] = a1[TB3MS] = a1[FEDFUNDS] = 0" = "leaves alpha with a rank below"
  )
  for (text in names(faults)) expect_refusal(restricted(fit, text), "restriction", faults[[text]])
  expect_refusal(restricted(fit, quote(a == 1)), "argument", "text such as")
  expect_refusal(restricted(update(fit, r = 0), "a[GS1] = 0"), "argument", "rank 0")
  expect_refusal(restricted(vecm.garch(fit, method = "onestep"), "a[GS1] = 0"), "argument", "qmle")
  expect_refusal(
    restricted(update(fit, beta = spreads), "b1[GS1] = 2"), "restriction", "those of the fit"
  )
})

test_that("mutated restrictions end in equations or in a refusal", {
  result <- withr::with_seed(1, fuzz_restrictions(1500))
  expect_identical(result$faults, character())
  expect_gt(min(result$outcomes), 50)
})
