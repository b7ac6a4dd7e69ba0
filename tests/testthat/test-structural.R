# Structural shocks.

canada_fit <- function() {
  vecm.johansen(peer_data("Canada", "vars")[, c("prod", "e", "U", "rw")], 1, 3, "rtrend")
}

canada_zeros <- function(...) {
  free <- matrix(NA, 4, 4)
  list(impact = replace(free, 8, 0), long.run = replace(free, c(5, 9, 13:16, ...), 0))
}

mixed_sample <- function(errors, n, impact, seed) {
  p <- nrow(impact)
  walks <- vecm.model(matrix(0, p, 0), matrix(0, p, 0), errors = errors)
  shocks <- diff(simulate(walks, seed = seed, n = n + 1))
  simulate(example_model(p, err.iid()), n = n, innovations = tcrossprod(shocks, impact))
}

test_that("zeros give the structural form of vars::SVEC for Canada", {
  expected <- split(reference("svec-canada.csv"), ~ model + matrix)
  exact <- do.call(vecm.structural, c(list(canada_fit()), canada_zeros()))
  over <- do.call(vecm.structural, c(list(canada_fit(), B = 0), canada_zeros(11)))
  expect_within(exact$impact, expected$exact.impact$value, 1e-5)
  expect_within(exact$long.run, expected$exact.long_run$value, 1e-5)
  expect_within(over$impact, expected$over.impact$value, 1e-5)
  expect_within(over$long.run, expected$over.long_run$value, 1e-5)
  expect_null(exact$test)
  expect_within(unlist(over$test[c("statistic", "parameter")]), c(6.074515, 1), 1e-5)
  expect_identical(unname(exact$permanent), c(TRUE, TRUE, TRUE, FALSE))
  for (analysis in list(vecm.irf(exact, 20, B = 0), vecm.fevd(exact, 48, B = 0))) {
    cells <- expected[[paste0("exact.", names(analysis)[1])]]
    places <- cbind(as.character(cells$horizon), cells$response, cells$shock)
    expect_within(analysis[[1]][places], cells$value, 1e-5)
  }
  expect_within(crossprod(exact$shocks) / 81, diag(4), 1e-8)
})

test_that("triangular zeros are Cholesky's shocks, with the same bands in every family", {
  zeros <- ifelse(upper.tri(diag(3)), 0, NA)
  for (fit in three_fits(rates, 2)) {
    bands <- function(object) withr::with_seed(1, vecm.irf(object, 3, B = 19))[1:3]
    expect_equal(bands(vecm.structural(fit, zeros)), bands(fit), tolerance = 1e-6)
  }
})

test_that("the shocks do not depend on units, and follow the names of the zeros", {
  zeros <- canada_zeros()
  fit <- canada_fit()
  units <- c(1e-6, 1, 1e5, 30)
  scaled <- update(fit, x = sweep(fit$data$values, 2, units, `*`))
  first <- vecm.structural(fit, zeros$impact, zeros$long.run)
  expect_equal(vecm.structural(scaled, zeros$impact, zeros$long.run)$impact / units, first$impact)
  named <- lapply(zeros, `dimnames<-`, list(rownames(fit$alpha), c("a", "{b}", "c", "d")))
  second <- vecm.structural(fit, named$impact[4:1, ], named$long.run[, 4:1])
  expect_equal(unname(second$impact), unname(first$impact))
  expect_output(print(vecm.irf(second, 1, B = 0)), "Shock {b}", fixed = TRUE)
})

test_that("a draw's shock keeps its sign where its own impact is near zero", {
  shocks <- do.call(vecm.structural, c(list(canada_fit()), canada_zeros()))
  withr::local_seed(1)
  plan <- bootstrap_plan(49, 1)
  for (model in drawn_models(impulse_shocks(shocks, "structural"), plan)) {
    weights <- inverse(tcrossprod(model$impact))
    expect_true(all(diag(crossprod(model$impact, weights %*% shocks$impact)) > 0))
    expect_within((long_run_effects(model$phi, shocks$fit) %*% model$impact)[, 4], numeric(4), 1e-8)
  }
})

test_that("zeros that do not identify the shocks are named, or refused", {
  fit <- canada_fit()
  zeros <- canada_zeros()
  expect_refusal(vecm.structural(fit), "identification", "need 6 more")
  expect_message(
    vecm.structural(fit, long.run = zeros$long.run),
    "shocks \"e\" and \"U\" are not identified.*5 independent zeros.*1 more"
  )
  two_transitory <- cbind(NA, NA, 0, numeric(4))
  expect_refusal(vecm.structural(fit, NULL, two_transitory), "identification", "1 transitory")
  expect_refusal(vecm.structural(fit, diag(4)), "argument", "NA \\(free\\) and 0")
  expect_refusal(vecm.structural(fit, matrix(NA, 3, 3)), "argument", "4 x 4")
  expect_refusal(vecm.structural(fit, identify = "volatility"), "identification", "vecm.nsvol")
  expect_refusal(vecm.irf(vecm.structural(fit, zeros$impact, zeros$long.run), type = "orthogonal"),
                 "argument", "no `type`")
  # One zero for each shock is enough in number, but leaves two solutions.
  cycle <- matrix(c(NA, 0, NA, NA, NA, 0, 0, NA, NA), 3)
  impact <- replace(cycle, is.na(cycle), c(1, 0.6, 0.7, 1, 0.8, 1))
  x <- mixed_sample(err.iid(), 2000, impact, 1)
  expect_warning(vecm.structural(vecm.johansen(x, 1), cycle), "only locally")
})

test_that("the bootstrap of surplus zeros has the chi-squared law where that holds", {
  x <- mixed_sample(err.iid(), 2000, matrix(c(1, 0.5, 0, 0, 1, 0.3, 0, 0, 1), 3), 1)
  zeros <- matrix(c(NA, NA, 0, 0, NA, NA, 0, 0, NA), 3)
  withr::local_seed(1)
  test <- vecm.structural(vecm.johansen(x, 1), zeros, B = 499)$test
  expect_within(test$p.value, test$p.asymptotic, 0.07)
})

test_that("volatility recovers the impact matrix, in the stated order and signs", {
  impact <- matrix(c(1, 0.5, 0.2, -0.4, 1, 0.3, 0.3, -0.2, 0.8), 3)
  path <- function(s) if (s < 0.5) c(1.8, 1, 0.2) else c(0.2, 1, 1.8)
  x <- mixed_sample(err.path(path), 20000, impact[, c(3, 1, 2)] %*% diag(c(-1, 1, -1)), 1)
  kernel <- vecm.nsvol(x, 1, K = 1)
  fits <- list(kernel, vecm.garch(x, 1, K = 1), vecm.nsvol(x, 1, K = 1, volatility = kernel))
  for (fit in fits) {
    shocks <- vecm.structural(fit, identify = "volatility")
    expect_true(shocks$identified)
    expect_within(shocks$impact, impact, 0.06)
    expect_within(tcrossprod(shocks$impact), fit$Sigma, 1e-10)
    scores <- crossprod(shocks$shocks / shocks$variances, shocks$shocks) / fit$nobs
    expect_within(scores, t(scores), 1e-6)
  }
})

test_that("the order of the shocks is the best of all permutations", {
  orders <- as.matrix(expand.grid(rep(list(1:4), 4)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  for (seed in 1:20) {
    residuals <- withr::with_seed(seed, matrix(rnorm(400), 100) %*% matrix(rnorm(16), 4))
    impact <- core_volatility_shocks(residuals, NULL)$impact
    products <- apply(orders, 1, function(order) prod(abs(diag(impact[, order]))))
    expect_equal(prod(diag(impact)), max(products))
  }
})

test_that("bands for shocks from volatility are as wide as the estimate's spread", {
  errors <- err.path(function(s) c(if (s < 0.5) 0.3 else 1.7, 1))
  estimate <- function(seed) {
    x <- mixed_sample(errors, 1000, matrix(c(1, 0.5, -0.4, 1), 2), seed)
    vecm.structural(vecm.nsvol(x, 1, K = 1), identify = "volatility")
  }
  spread <- sd(vapply(1:100, function(seed) estimate(seed)$impact[2, 1], 0))
  widths <- vapply(1:10, function(seed) {
    bands <- withr::with_seed(seed, vecm.irf(estimate(seed), 0, B = 99))
    bands$upper[1, 2, 1] - bands$lower[1, 2, 1]
  }, 0)
  expect_relative(median(widths), 2 * qnorm(0.975) * spread, 0.3)
})

test_that("variances that move in proportion do not pass for an identification", {
  x <- mixed_sample(err.path(function(s) if (s < 0.5) 1 else 9), 1000, diag(2) + 0.3, 1)
  for (fitter in list(vecm.garch, vecm.nsvol)) {
    expect_warning(shocks <- vecm.structural(fitter(x, 1), identify = "volatility"), "too little")
    expect_output(print(price.discovery(shocks, B = 0)), "too little")
  }
})

test_that("structural shocks have single information shares", {
  fit <- vecm.nsvol(rates[, 1:2], 1)
  bounds <- price.discovery(fit)$average
  shares <- price.discovery(vecm.structural(fit, rbind(c(NA, 0), NA)))
  expect_equal(shares$average$share, c(bounds$upper[1], bounds$lower[2]))
  expect_identical(shares$lower, shares$upper)
  expect_within(rowSums(shares$lower), rep(1, 538), 1e-12)
  permanent <- vecm.structural(fit, long.run = cbind(trend = c(NA, NA), cycle = 0))
  expect_equal(price.discovery(permanent)$average$share, c(1, 0))
  withr::local_pdf(NULL)
  for (result in list(permanent, shares)) expect_identical(plot(result), result)
  expect_s3_class(plot(vecm.fevd(permanent, 3, B = 9), impulse = "cycle"), "vecm_fevd")
})

test_that("vars takes a fit as it takes urca's", {
  x <- denmark()
  dummy <- cbind(d = sin(1:55))
  for (det in c("rconst", "const", "rtrend")) {
    ecdet <- c(rconst = "const", const = "none", rtrend = "trend")[[det]]
    theirs <- vars::vec2var(urca::ca.jo(x, "trace", ecdet, 3, "transitory", 4, dummy), 2)
    ours <- as.vec2var(vecm.johansen(x, 2, 3, det, season = 4, exog = dummy))
    expect_equal(ours[c("A", "resid", "obs", "r")], theirs[c("A", "resid", "obs", "r")],
                 ignore_attr = "dimnames", tolerance = 1e-6)
    ahead <- function(model) predict(model, n.ahead = 5, dumvar = cbind(d = 1:5))$fcst
    expect_equal(ahead(ours), ahead(theirs), tolerance = 1e-6)
    bands <- function(model) vars::irf(model, n.ahead = 2, runs = 5, seed = 1)$Upper
    expect_equal(bands(ours), bands(theirs), tolerance = 1e-5)
  }
  # Models that urca does not have forecast as they do here.
  for (det in list("none", "trend", 2)) {
    fit <- vecm.garch(rates, 1, K = 1, det = det)
    future <- if (det == 2) cbind("trend^2" = (541:543)^2)
    forecast <- predict(as.vec2var(fit), n.ahead = 3, dumvar = future)$fcst
    expect_within(sapply(forecast, `[`, 1:3), predict(fit, 3)$mean, 1e-8)
  }
  expect_refusal(as.vec2var(vecm.johansen(rates, 1, weak.exog = 3)), "argument", "every series")
})
