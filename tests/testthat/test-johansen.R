test_that("the trace statistics on the interest rates equal urca's to the printed digits", {
  expect_within(
    statistics(ca.johansen(rates, K = 6, det = "const", B = 0)), c(76.489, 30.728, 3.079), 5e-4
  )
})

test_that("all rank tests on the Danish data equal gretl's", {
  x <- denmark()
  table <- reference("denmark-rank-tests.csv")
  for (rows in split(table, table[c("case", "lag", "seasonals")])) {
    run <- function(type) {
      ca.johansen(x, rows$lag[1], rows$case[1], type, season = if (rows$seasonals[1] == 1) 4, B = 0)
    }
    trace <- without_caution(run("trace"))
    eigen <- without_caution(run("eigen"))
    expect_equal(nobs(trace), rows$nobs[1])
    expect_relative(statistics(trace), rows$trace, 1e-8)
    expect_relative(statistics(eigen), rows$maxeig, 1e-8)
    expect_relative(trace$table$eigenvalue, rows$eigenvalue, 1e-8)
    expect_relative(trace$loglik, c(rows$loglik_rank_r, rows$loglik_full_rank[1]), 1e-8)
    # gretl's gamma approximation is itself off by up to 0.016 above 0.4; see the next test.
    theirs <- c(rows$trace_p_asy, rows$maxeig_p_asy)
    gaps <- abs(c(trace$table$p.asymptotic, eigen$table$p.asymptotic) - theirs)
    expect_true(all(gaps < ifelse(theirs < 0.4, 0.015, 0.0165)))
  }
})

test_that("where gretl's p-value is furthest from ours, a plain-R simulation sides with ours", {
  # With a restricted constant and one trend, the limit is B(1)^2 plus the squared demeaned
  # Dickey-Fuller statistic. Ito's formula gives its numerator without any discretisation.
  walks <- withr::with_seed(1, apply(matrix(rnorm(100 * 40000, sd = 0.1), 100), 2, cumsum))
  end <- walks[100, ]
  average <- colMeans(walks) - end / 200
  spread <- colMeans(walks^2) - end^2 / 200 - average^2
  simulated <- mean(end^2 + ((end^2 - 1) / 2 - end * average)^2 / spread > 1.036396)
  expect_within(pcoint(1.036396, 1, lower.tail = FALSE), simulated, 0.004)
  expect_gt(simulated - 0.9310, 0.012)
})

test_that("the rank-one fit on the Danish data equals gretl's", {
  fit <- vecm.johansen(denmark(), r = 1, season = 4)
  table <- reference("denmark-rank1-fit.csv")
  names <- with(table, ifelse(block == "beta", paste0("ect1:", row), paste0(row, ":", col)))
  names <- sub(":S", ":season", sub("d_(.*)_1", "d.\\1.l1", sub("EC1", "ect1", names)))
  estimated <- names %in% names(coef(fit))
  expect_equal(sum(estimated), length(coef(fit)))
  expect_relative(coef(fit)[names[estimated]], table$estimate[estimated], 1e-7)
  errors <- sqrt(diag(vcov(fit, "hessian")))
  expect_relative(errors[names[estimated]], table$se[estimated] * sqrt(44 / 53), 1e-7)
  expect_relative(fit$Sigma, table$estimate[table$block == "omega"], 1e-8)
  expect_relative(logLik(fit), table$estimate[table$block == "loglik"], 1e-10)
})

test_that("statistics and estimates equal urca::ca.jo, with seasons and further regressors", {
  x <- denmark()
  dummy <- cbind(pulse = as.double(seq_len(nrow(x)) == 37))
  ecdet <- c(const = "none", rconst = "const", rtrend = "trend")
  for (det in names(ecdet)) {
    for (K in 2:3) {
      peer <- urca::ca.jo(x, "trace", ecdet[[det]], K, "transitory", season = 4, dumvar = dummy)
      ours <- without_caution(ca.johansen(x, K, det, season = 4, exog = dummy, B = 0))
      expect_relative(statistics(ours), rev(peer@teststat), 1e-8)
      expect_relative(vecm.johansen(ours, r = 1)$beta, peer@V[, 1], 1e-6)
    }
  }
})

test_that("polynomials and integration equal their definitions", {
  time <- seq_len(nrow(rates))
  expect_relative(
    statistics(ca.johansen(rates, det = 2, B = 0)),
    statistics(without_caution(ca.johansen(rates, det = "trend", exog = time^2, B = 0))), 1e-8
  )
  expect_identical(
    ca.johansen(rates, det = 1, B = 0)$table, ca.johansen(rates, det = "trend", B = 0)$table
  )
  summed <- apply(rates, 2, cumsum)
  for (name in names(quick_tests)) {
    test <- quick_tests[[name]]
    expect_relative(statistics(test(summed, integration = 2)), statistics(test(rates[-1, ])), 1e-6)
  }
})

test_that("drift changes the null distribution and not the statistic", {
  with <- ca.johansen(rates, det = "const", B = 0)$table
  without <- ca.johansen(rates, det = "const", drift = FALSE, B = 0)$table
  expect_identical(with$statistic, without$statistic)
  # Chi-squared(1), and Sin and Ling's Table 6.2.
  expect_relative(c(with$cv.5[3], without$cv.5[3]), c(3.841, 8.167), 0.01)
})

test_that("the small-sample factor scales the statistic and leaves the bootstrap p-value", {
  run <- function(...) withr::with_seed(1, ca.johansen(rates, K = 6, B = 99, ...)$table)
  expect_equal(run(small.sample = TRUE)$statistic, run()$statistic * (534 - 18) / 534)
  expect_identical(run(small.sample = TRUE)$p.bootstrap, run()$p.bootstrap)
})

test_that("robust and outer-product covariances equal their plain formulas", {
  x <- example_data(1)
  fit <- vecm.johansen(x, 1, det = "const")
  design <- plain_design(x, 2, "const")
  z <- cbind(design$short, design$levels %*% fit$beta)
  white <- solve(crossprod(z), t(solve(crossprod(z), crossprod(z * fit$residuals[, 2]))))
  second <- c("x2:d.x1.l1", "x2:d.x2.l1", "x2:ect1")
  expect_equal(unname(vcov(fit)[second, second]), unname(white[-1, -1]))

  weights <- solve(fit$Sigma, fit$alpha)
  level <- lm.fit(design$short, design$levels[, 2])$residuals
  scores <- level * fit$residuals %*% weights
  information <- sum(level^2) * sum(weights * fit$alpha)
  expect_equal(vcov(fit)[1, 1], sum(scores^2) / information^2)
  expect_equal(vcov(fit, "opg")[1, 1], 1 / sum(scores^2))
  for (type in c("sandwich", "hessian", "opg")) {
    expect_equal(coef(summary(fit, type))[, 2], sqrt(diag(vcov(fit, type))))
  }
})

test_that("intervals cover, also that of a constant when the levels are far from zero", {
  study <- mc.study(example_model(
    errors = err.iid(), start = c(100, 100)
  ), 300, 300, seed = 1, function(x) {
    truth <- c("ect1:x2" = -1, "x1:ect1" = -0.3, "x1:const" = 0)
    intervals <- confint(vecm.johansen(x, 1, K = 1, det = "const"), names(truth))
    intervals[, 1] < truth & truth < intervals[, 2]
  })
  expect_within(colMeans(study[1:3]), rep(0.95, 3), 0.05)
})

test_that("p-values do not depend on the mean of exog", {
  exog <- withr::with_seed(2, rnorm(300))
  x <- example_data(1) + cumsum(exog)
  for (drift in c(TRUE, FALSE)) {
    run <- function(shift) {
      withr::with_seed(
        1, ca.nsvol(x, det = "const", drift = drift, exog = exog + shift, B = 19, nsim = 99)
      )
    }
    expect_equal(run(50)[c("table", "draws")], run(0)[c("table", "draws")], tolerance = 1e-6)
  }
})
