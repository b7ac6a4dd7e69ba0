# Sin and Ling's (6.5) and (6.7) to (6.9), with V^-1 for the misprinted V and a full matrix E_t.
plain_nuisance <- function(fit) {
  e <- fit$residuals
  h <- plain_variances(e, fit$garch)
  correlation <- fit$garch$R
  z <- e / sqrt(h)
  weights <- list(
    information = diag(ncol(e)) + correlation * solve(correlation),
    score_variance = crossprod(z * (z %*% solve(correlation)) - 1) / nrow(e)
  )
  sums <- list(mean_covariance = 0, information = 0, score_variance = 0)
  shift <- 0 * correlation
  for (t in seq_len(nrow(e))) {
    covariance <- correlation * tcrossprod(sqrt(h[t, ]))
    sums$mean_covariance <- sums$mean_covariance + covariance
    for (name in names(weights)) {
      sums[[name]] <- sums[[name]] + solve(covariance) +
        t(shift / h[t, ]) %*% weights[[name]] %*% (shift / h[t, ])
    }
    shift <- fit$garch$A[[1]] %*% diag(e[t, ]) + fit$garch$B[[1]] %*% shift
  }
  lapply(sums, `/`, nrow(e))
}

test_that("xi and the Hausman statistic equal the paper's formulas", {
  x <- example_data(1, p = 3, errors = err.garch(0.05, 0.05 + diag(0.15, 3), 0.6, R = 0.4, df = 6))
  design <- plain_design(x, 2, "rconst")
  purged <- lm.fit(design$short, design$levels)$residuals
  for (arguments in list(list(), list(spillover = TRUE), list(method = "onestep"))) {
    test <- do.call(ca.garch, c(list(x, det = "rconst", r = 1, B = 0), arguments))
    hausman <- ca.garch(test, r = 1, B = 0, type = "hausman")
    fit <- vecm.garch(test, r = 1)
    parts <- plain_nuisance(fit)
    perp <- qr.Q(qr(fit$alpha), complete = TRUE)[, -1]
    form <- function(middle) t(perp) %*% middle %*% perp
    inverted <- solve(parts$information)
    normal <- form(inverted)
    robust <- form(inverted %*% parts$score_variance %*% inverted)
    shares <- function(weight) {
      eigen(solve(weight, normal %*% solve(form(parts$mean_covariance), normal)))$values
    }
    expect_equal(test$xi[[1]], rev(pmax(1 - shares(normal), 0)))
    expect_equal(hausman$xi[[1]], rev(pmax(1 - shares(robust), 0)))
    gap <- c(allowing_explosive(vecm.garch(test, r = 3))$Pi - fit$Pi)
    expect_equal(
      statistics(hausman),
      c(gap %*% (crossprod(purged) %x% (perp %*% solve(robust, t(perp)))) %*% gap)
    )
    expect_within(
      test$table$p.asymptotic, pcoint(statistics(test), 2, xi = test$xi[[1]], lower.tail = FALSE),
      0.005
    )
  }
})

test_that("the one-step estimates and LR equal a plain-R scoring step", {
  skip_if_not_installed("numDeriv")
  x <- example_data(2, n = 150)
  design <- plain_design(x, 1, "none")
  test <- ca.garch(x, K = 1, det = "none", method = "onestep", r = 1, B = 0)
  reduced <- vecm.garch(test, r = 1)
  garch <- reduced$garch
  errors <- function(long_run) design$y - design$levels %*% t(matrix(long_run, 2))
  score <- function(long_run) {
    numDeriv::grad(function(at) sum(plain_garch_terms(errors(at), garch)), c(long_run))
  }
  # (3.3)
  information <- function(long_run) {
    h <- plain_variances(errors(long_run), garch)
    slopes <- numDeriv::jacobian(
      function(at) c(t(log(plain_variances(errors(at), garch)))), c(long_run)
    )
    Reduce(`+`, lapply(seq_len(nrow(h)), function(t) {
      slope <- slopes[2 * t - 1:0, ]
      tcrossprod(design$levels[t, ]) %x% solve(garch$R * tcrossprod(sqrt(h[t, ]))) +
        t(slope) %*% (diag(2) + garch$R * solve(garch$R)) %*% slope / 4
    }))
  }
  step <- function(at, jacobian) {
    solve(t(jacobian) %*% information(at) %*% jacobian, t(jacobian) %*% score(at))
  }

  ols <- allowing_explosive(vecm.johansen(test, r = 2))$Pi
  full <- c(ols) + c(step(ols, diag(4)))
  expect_equal(c(allowing_explosive(vecm.garch(test, r = 2))$Pi), full, tolerance = 1e-6)
  start <- vecm.johansen(test, r = 1)
  across <- solve(crossprod(design$levels), c(-start$beta[2], 1))
  beta <- start$beta + across * c(step(start$Pi, across %x% start$alpha))
  alpha <- start$alpha + step(start$Pi, start$beta %x% diag(2))
  expect_equal(reduced$Pi, alpha %*% t(beta), tolerance = 1e-6)
  gap <- full - c(reduced$Pi)
  expect_equal(statistics(test), c(gap %*% information(reduced$Pi) %*% gap), tolerance = 1e-5)
})

test_that("Lemma 5.1's limit is the normal one under normal errors, and wider under fat tails", {
  critical <- function(df) {
    x <- example_data(3, n = 20000, errors = err.garch(0.05, 0.2, 0.75, df = df))
    vapply(
      c("normal", "robust"),
      function(limit) ca.garch(x, K = 1, r = 0, B = 0, limit = limit)$table$cv.5, 0
    )
  }
  normal <- critical(Inf)
  fat <- critical(5)
  expect_relative(normal[["robust"]], normal[["normal"]], 0.02)
  expect_gt(fat[["robust"]], 1.05 * fat[["normal"]])
})

test_that("both statistics run under both methods in every deterministic case", {
  x <- example_data(4)
  grid <- expand.grid(
    det = five_cases, type = c("lr", "hausman"), method = c("qmle", "onestep"),
    stringsAsFactors = FALSE
  )
  withr::local_seed(1)
  for (i in seq_len(nrow(grid))) {
    table <- do.call(ca.garch, c(list(x, B = 19), grid[i, ]))$table
    expect_false(anyNA(table))
    expect_lt(table$p.asymptotic[1], 0.01)
    expect_equal(table$p.bootstrap[1], 0.05)
  }
})

test_that("with one series it is a unit-root test", {
  errors <- err.garch(0.05, 0.2, 0.75)
  stationary <- simulate(vecm.model(-0.2, 1, errors = errors), seed = 1)
  expect_equal(withr::with_seed(1, ca.garch(stationary, K = 1, B = 99))$rank, 1)
})

test_that("the moment conditions equal Assumption 2.4's eigenvalues, and a failure is reported", {
  squares <- cbind(rep(c(0, 0, 3), 10))
  moments <- function(arch, garch) {
    garch_moments(
      list(omega = c(x = 1), A = lapply(arch, as.matrix), B = lapply(garch, as.matrix)), squares,
      FALSE
    )
  }
  expect_equal(unlist(moments(0.1, 0.8)), c(persistence.x = 0.9, fourth.x = 0.9^2 + 2 * 0.1^2))
  coefficients <- c(0.1, 0.15, 0.4, 0.2)
  random_matrix <- function(square) {
    rbind(square * coefficients, c(1, 0, 0, 0), coefficients, c(0, 0, 1, 0))
  }
  expected <- 2 / 3 * random_matrix(0) %x% random_matrix(0) +
    1 / 3 * random_matrix(3) %x% random_matrix(3)
  expect_equal(moments(c(0.1, 0.15), c(0.4, 0.2))$fourth[[1]], max(Mod(eigen(expected)$values)))
  expect_match(ca.garch(rates, B = 0)$notes, "no finite")
  expect_length(ca.garch(example_data(1, 3000, errors = err.garch(0.3, 0.1, 0.6)), B = 0)$notes, 0)
})

test_that("leverage is pointed out where it distorts the test", {
  shocks <- withr::with_seed(1, matrix(rnorm(3000), ncol = 2))
  notes <- function(leverage, det) {
    errors <- replication$asymmetric_errors(shocks, leverage)
    x <- simulate(example_model(), n = 1500, innovations = errors)
    any(grepl("leverage", ca.garch(x, det = det, r = 1, B = 0)$notes))
  }
  expect_true(notes(0.25, "rconst"))
  expect_false(notes(0.25, "const"))
  expect_false(notes(0, "rconst"))
})

test_that("in a long sample the one-step LR is the joint one", {
  x <- example_data(5, n = 20000, errors = err.garch(0.05, 0.3, 0.65))
  run <- function(method) statistics(ca.garch(x, K = 1, r = 1, B = 0, method = method))
  expect_within(run("onestep"), run("qmle"), 0.15)
})

test_that("the note on moments names every rank that lacks the fourth", {
  test <- ca.garch(rates, K = 4, det = "rconst", B = 0)
  moments <- sapply(0:2, function(r) sapply(vecm.garch(test, r)$moments, max)) >= 1
  expect_equal(rowSums(moments), c(persistence = 1, fourth = 3))
  expect_match(test$notes, "r = 0, 1 and 2 has no finite fourth.*r = 0 it has no variance")
})
