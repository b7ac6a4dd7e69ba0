# A(z) from Odaki's form.
odaki_polynomial <- function(form, z) {
  m <- length(form$beta)
  relations <- Reduce(`+`, Map(function(beta, n) t(beta) * (1 - z)^n, form$beta, seq_len(m) - 1))
  lags <- Reduce(`+`, Map(`*`, form$H, z^seq_along(form$H)), 0)
  -form$alpha %*% relations * z + (1 - z)^m * (diag(nrow(form$alpha)) - lags)
}

test_that("Odaki's eight designs are recovered from their VAR matrices", {
  for (case in 1:8) {
    model <- replication$odaki_model(case)
    phi <- model_var(model)
    parts <- vecm.represent(phi)
    expect_equal(c(parts$m, parts$rank), c(2, if (case <= 4) 1 else 2))
    expected <- diag(4) - Reduce(`+`, Map(`*`, phi, 0.7^seq_along(phi)))
    expect_within(odaki_polynomial(parts$odaki, 0.7), expected, 1e-10)
    expect_within(
      odaki_polynomial(list(alpha = model$alpha, beta = model$beta, H = model$Gamma), 0.7),
      expected, 1e-10
    )
    expect_within(unlist(vecm.represent(model)$odaki$beta), unlist(model$beta), 1e-10)
    expect_within(Reduce(`+`, vecm.represent(phi, 1000)$ma), parts$C1, 1e-5)
  }
})

test_that("an I(2) VAR that defeats the rank rule has m = 2 and no Odaki form, in any basis", {
  for (basis in list(diag(2), matrix(c(0.6, 0.8, -0.8, 0.6), 2), diag(c(1e6, 1)))) {
    parts <- vecm.represent(basis %*% matrix(c(1, 0, 1, 1), 2) %*% solve(basis))
    expect_equal(c(parts$m, parts$rank), c(2, 1))
    expect_equal(unname(parts$C1), basis %*% matrix(c(0, 0, 1, 0), 2) %*% solve(basis))
    expect_null(parts$odaki)
  }
  expect_output(print(parts), "does not exist")
})

test_that("walks and stationary VARs are the two ends", {
  expect_equal(
    vecm.represent(diag(3))[c("m", "rank", "C1")], list(m = 1, rank = 0, C1 = diag(3)),
    ignore_attr = TRUE
  )
  expect_equal(vecm.represent(list(2, -1))$m, 2)
  expect_equal(vecm.represent(diag(c(0.5, 0.99999)))[c("m", "rank")], list(m = 0, rank = 2))
})

test_that("a fit has Granger's long-run matrix, and its three parts add up to the data", {
  for (fit in three_fits(rates, r = 2, K = 3, det = "rtrend", season = 12)) {
    parts <- vecm.represent(fit)
    expect_within(crossprod(parts$alpha.perp, fit$alpha), numeric(2), 1e-10)
    expect_within(crossprod(parts$beta.perp, fit$beta[1:3, ]), numeric(2), 1e-10)
    middle <- t(parts$alpha.perp) %*% (diag(3) - Reduce(`+`, fit$Gamma)) %*% parts$beta.perp
    expect_equal(parts$C1, parts$beta.perp %*% solve(middle, t(parts$alpha.perp)))
    expect_within(parts$trends + parts$deterministic + parts$stationary, rates[-(1:3), ], 1e-9)
    expect_lt(sd(parts$stationary[, 1]), sd(parts$trends[, 1]))
    expect_within(parts$odaki$beta[[1]], fit$beta[1:3, ], 1e-8)
    expect_within(unlist(parts$odaki$H), unlist(fit$Gamma), 1e-8)
  }
})

test_that("explosive and seasonal roots are named", {
  expect_refusal(vecm.represent(diag(c(1, 1.02))), "explosive", "1.02")
  expect_refusal(vecm.represent(list(0, 0, 0, 1)), "seasonal", "period of [24]")
  expect_refusal(vecm.represent(list(diag(2), diag(3))), "argument", "Phi")
})
