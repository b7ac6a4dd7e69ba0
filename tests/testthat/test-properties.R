test_that("random problems keep the invariances and bounds of the theory", {
  withr::local_seed(2026)
  for (i in 1:45) {
    name <- names(quick_tests)[i %% 3 + 1]
    p <- sample(4, 1)
    det <- sample(five_cases, 1)
    K <- sample(3, 1)
    rank <- sample(0:p, 1)
    beta <- qr.Q(qr(matrix(rnorm(p * p), p)))[, seq_len(rank), drop = FALSE]
    x <- simulate(
      vecm.model(-0.2 * beta, beta, errors = err.garch(0.1, 0.2, 0.7, R = 0.3)), n = 250
    )
    run <- function(x) quick_tests[[name]](x, K = K, det = det)
    test <- run(x)
    tolerance <- if (name == "garch") 1e-4 else 1e-6
    same <- function(other) {
      expect_within(
        statistics(run(other)) / pmax(statistics(test), 1), pmin(statistics(test), 1), tolerance
      )
    }
    same(x[, rev(seq_len(p)), drop = FALSE] * rep(10^sample(c(-9, 0, 9), p, TRUE), each = 250))
    if (det != "none") same(x + 1e7)
    expect_true(all(diff(test$loglik) >= -1e-9))
    table <- get(paste0("ca.", name))(test, B = 9, r = sample(p, 1) - 1)$table
    expect_false(anyNA(table))
    expect_true(
      all(
        table[c("p.asymptotic", "p.bootstrap")] > 0 & table[c("p.asymptotic", "p.bootstrap")] <= 1
      )
    )
  }
})

test_that("estimates, standard errors and p-values follow a change of units and origin", {
  x <- example_data(1, p = 3)
  units <- c(1e9, 1, 1e-9)
  moved <- (x + 1e7) * rep(units, each = 300)
  for (name in names(quick_tests)) {
    fitter <- get(paste0("vecm.", name))
    fit <- fitter(x, 1)
    other <- fitter(moved, 1)
    expect_relative(other$Pi[, 1:3], fit$Pi[, 1:3] * outer(units, 1 / units), 1e-4)
    expect_relative(coef(summary(other))[-3, 3], coef(summary(fit))[-3, 3], 1e-3)
    expect_relative(predict(other, 3)$se, predict(fit, 3)$se * rep(units, each = 3), 1e-4)
    expect_equal(vecm.represent(other)$rank, 1)
    p_values <- function(x) {
      unlist(
        withr::with_seed(
          1, get(paste0("ca.", name))(x, det = "const", drift = FALSE, B = 19, r = 1)
        )$table[3:4]
      )
    }
    expect_within(p_values(moved), p_values(x), 1e-3)
  }
})
