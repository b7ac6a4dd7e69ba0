# n log of the ratio of two regressions' residual determinants.
regression_ratio <- function(y, smaller, larger) {
  size <- function(regressors) det(crossprod(lm.fit(regressors, y)$residuals))
  NROW(y) * log(size(smaller) / size(larger))
}

test_that("at full rank the causality tests are those of the VAR's equations, by lm.fit()", {
  design <- plain_design(rates, 3, "const")
  regressors <- cbind(design$short, design$levels)
  dropped <- list(c(2, 5), 8, c(2, 5, 8))
  for (effect in list(3, 2:3)) {
    table <- test.granger(vecm.johansen(rates, 3, K = 3, det = "const"), 1, effect, B = 0)
    expected <- vapply(dropped, function(columns) {
      regression_ratio(design$y[, effect], regressors[, -columns], regressors)
    }, 0)
    expect_within(table$statistic, expected, 1e-6)
    expect_equal(table$df, lengths(dropped) * length(effect))
  }
})

test_that("with beta given they are regressions on the spreads, corrected by White's score test", {
  design <- plain_design(rates, 2, "const")
  regressors <- cbind(design$short, design$levels %*% spreads)
  table <- test.granger(
    vecm.johansen(rates, det = "const", beta = spreads), "FEDFUNDS", "GS1", B = 0
  )
  y <- design$y[, 3]
  for (row in 1:3) {
    columns <- list(2, 5, c(2, 5))[[row]]
    ratio <- regression_ratio(y, regressors[, -columns], regressors)
    errors <- lm.fit(regressors[, -columns], y)$residuals
    tested <- as.matrix(lm.fit(regressors[, -columns], regressors[, columns])$residuals)
    robust <- sum(lm.fit(tested * errors, rep(1, length(y)))$fitted.values^2)
    classical <- sum(lm.fit(tested, errors)$fitted.values^2) / mean(errors^2)
    expect_within(table$statistic[row], ratio, 1e-6)
    expect_within(
      table$p.value[row], pchisq(ratio * robust / classical, length(columns), lower.tail = FALSE),
      1e-6
    )
  }
})

test_that("the long-run test of two series is the better of exclusion and weak exogeneity", {
  for (fit in three_fits(rates[, c(1, 3)], r = 1)) {
    pieces <- lapply(
      c("b1[FEDFUNDS] = 0", "a1[GS1] = 0"), function(text) restricted(fit, text)$test
    )
    table <- test.granger(fit, "FEDFUNDS", B = 0)
    expect_within(table$statistic[2], min(vapply(pieces, `[[`, 0, "statistic")), 1e-5)
    expect_gte(table$statistic[3], max(table$statistic[1:2]) - 1e-6)
  }
})

test_that("a GARCH fit without a lag of the cause is a maximum of a plain-R likelihood", {
  skip_if_not_installed("numDeriv")
  x <- example_data(2, n = 200)
  fit <- vecm.garch(x, 1)
  shape <- model_shape(fit)
  equations <- parse_restrictions("x2:d.x1.l1 = 0", shape)$equations
  result <- fit_nested(fit, list(equations), new_equations(shape), bootstrap_plan(0, 1))
  null <- new_fit(setup_of(fit), result$nulls[[1]], list())
  theta <- coef(null)
  expect_within(theta[["x2:d.x1.l1"]], 0, 1e-12)
  terms <- plain_garch_model(null, x)
  expect_equal(sum(terms(theta)), null$loglik, tolerance = 1e-10)
  free <- names(theta) != "x2:d.x1.l1"
  slopes <- numDeriv::grad(function(values) sum(terms(replace(theta, free, values))), theta[free])
  expect_within(slopes * standard_errors(fit, "hessian")[free], 0 * slopes, 1e-3)
})

test_that("causality is found in its own direction only, in every family", {
  model <- vecm.model(
    c(-0.3, 0), c(1, -1), Gamma = rbind(c(0.1, 0.4), c(0, 0.2)), errors = err.garch(0.1, 0.2, 0.7)
  )
  withr::local_seed(1)
  for (fit in three_fits(simulate(model, n = 600), r = 1, season = 4, exog = sin(1:600))) {
    expect_equal(test.granger(fit, "x2", B = 39)$p.value, rep(1 / 40, 3))
    expect_gt(min(test.granger(fit, "x1", B = 39)$p.asymptotic), 0.001)
  }
})

test_that("parts that a model lacks are not tested, and wrong series are refused", {
  fit <- vecm.johansen(rates, 2)
  untested <- function(...) is.na(test.granger(update(fit, ...), 1, B = 0)$p.value)
  expect_identical(untested(K = 1), c(TRUE, FALSE, FALSE))
  expect_identical(untested(r = 0), c(FALSE, TRUE, FALSE))
  expect_output(print(test.granger(restricted(fit, first_spread), 1, B = 0)), "leave out")
  expect_refusal(test.granger(fit, "GS2"), "argument", "GS1")
  expect_refusal(test.granger(fit, 1, 1:2), "argument", "none in common")
  expect_refusal(test.granger(fit, 1:3), "argument", "at least one")
})

test_that("test.series() agrees with urca, and for stationarity with a closed form", {
  table <- test.series(vecm.johansen(denmark(), 2, det = "const"), B = 0)
  design <- plain_design(denmark(), 2, "const")
  # Minus twice the log-likelihood, less a constant, with `rank` relations among the `levels`.
  deviance <- function(given, levels, rank) {
    left <- lapply(list(design$y, levels), function(columns) lm.fit(given, columns)$residuals)
    correlations <- cancor(left[[1]], left[[2]], FALSE, FALSE)$cor[seq_len(rank)]
    53 * (log(det(crossprod(left[[1]]))) + sum(log(1 - correlations^2)))
  }
  for (i in 1:4) {
    # urca normalises on the first series, so the one that is tested goes last.
    peer <- urca::ca.jo(denmark()[, c(seq_len(4)[-i], i)], ecdet = "none", K = 2)
    theirs <- list(urca::blrtest(peer, diag(4)[, -4], 2), urca::alrtest(peer, diag(4)[, -4], 2))
    ours <- tidy(table)[tidy(table)$series == colnames(denmark())[i], ]
    expect_relative(ours$statistic[-2], vapply(theirs, function(test) test@teststat, 0), 1e-6)
    expect_relative(ours$p.value[-2], vapply(theirs, function(test) test@pval[1], 0), 1e-5)
    stationary <- deviance(cbind(design$short, design$levels[, i]), design$levels[, -i], 1)
    expect_within(ours$statistic[2], stationary - deviance(design$short, design$levels, 2), 1e-6)
    expect_equal(ours$df, c(2, 2, 2))
  }
  expect_output(print(table), "weak exogeneity")
  expect_output(print(table[c("series", "exclusion.p")]), "exclusion.p")
})

test_that("test.series() bootstraps as vecm.restrict() does, and marks what a model rules out", {
  for (fit in three_fits(rates[1:300, ], r = 2)) {
    table <- withr::with_seed(1, test.series(fit, B = 19))
    single <- withr::with_seed(1, vecm.restrict(fit, "a[GS1] = 0", B = 19))$test
    expect_equal(
      c(table$exogeneity[3], table$exogeneity.p[3]), c(single$statistic[[1]], single$p.value)
    )
  }
  given <- test.series(vecm.johansen(rates, beta = spreads), B = 0)
  expect_true(all(is.na(given$exclusion) & is.na(given$stationarity) & given$exogeneity > 0))
})

test_that("causality is the same whether beta is given, or only its span", {
  given <- test.granger(vecm.johansen(rates, beta = spreads), 2, 1, B = 0)
  spanned <- test.granger(test.beta(vecm.johansen(rates, 2), spreads)$fit, 2, 1, B = 0)
  expect_equal(tidy(spanned), tidy(given), tolerance = 1e-6)
  expect_equal(given$df, c(1, 1, 2))
})
