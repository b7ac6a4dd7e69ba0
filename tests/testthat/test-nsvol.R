# The first series is three times as volatile early on, and the correlations grow.
breaking <- function(p = 2) {
  err.path(function(s) (diag(0.6, p) + 0.4 * s) * tcrossprod(ifelse(s < 0.3 & 1:p == 1, 3, 1)))
}

test_that("with a constant known path, LR is n times the sum of lambda / (1 - lambda)", {
  for (det in five_cases) {
    full <- vecm.johansen(rates, 3, K = 6, det = det)
    test <- ca.nsvol(full, volatility = array(full$Sigma, c(3, 3, 540)), B = 0, nsim = 0)
    expect_relative(
      statistics(test), 534 * rev(cumsum(rev(full$eigenvalues / (1 - full$eigenvalues)))), 1e-9
    )
  }
})

test_that("with a constant path the fit and its standard errors are Johansen's", {
  classical <- vecm.johansen(rates, 2, det = "rtrend")
  weighted <- vecm.nsvol(classical, volatility = vol.path(classical))
  expect_equal(coef(weighted), coef(classical))
  for (type in c("sandwich", "hessian")) expect_equal(vcov(weighted, type), vcov(classical, type))
})

test_that("ranks 0 and 1 equal plain weighted least squares with a general optimiser", {
  x <- example_data(1, n = 150, p = 3, errors = breaking(3))
  design <- plain_design(x, 2, "rconst")
  test <- ca.nsvol(x, det = "rconst", B = 0, nsim = 0)
  fit <- vecm.nsvol(test, r = 1)
  full <- plain_gls(design$y, cbind(design$short, design$levels), vol.path(fit))
  distance <- function(beta) {
    columns <- cbind(full$regressors[, 1:9], full$regressors[, -(1:9)] %*% (beta %x% diag(3)))
    sum(lm.fit(columns, full$response)$residuals^2)
  }
  best <- nlminb(c(-1, 0, 0), function(free) distance(c(1, free)), control = list(rel.tol = 1e-14))
  expected <- c(plain_gls(design$y, design$short, vol.path(fit))$distance, best$objective) -
    full$distance
  expect_relative(statistics(test)[1:2], expected, 1e-6)
  expect_within(fit$beta[-1], best$par, 1e-4)
  expect_equal(-2 * diff(unname(test$loglik)), diff(c(statistics(test), 0)))
})

test_that("no start reaches a better fit under wild volatility", {
  model <- vecm.model(matrix(0, 2, 0), matrix(0, 2, 0), errors = err.path(1, vov = 2))
  for (seed in 1:5) {
    x <- simulate(model, seed = seed, n = 200)
    fit <- allowing_explosive(vecm.nsvol(x, 1, K = 1, det = "none"))
    grid <- vapply(seq(0, pi, length.out = 40), function(angle) {
      beta <- c(cos(angle), sin(angle))
      allowing_explosive(vecm.nsvol(fit, beta = beta, volatility = fit$path))$loglik
    }, 0)
    expect_gte(fit$loglik, max(grid) - 1e-8)
  }
})

test_that("every smoother equals the direct sum", {
  x <- example_data(2, n = 120)
  errors <- vecm.johansen(x, 2)$residuals
  kernels <- list(
    laplace = laplace, gaussian = function(x) exp(-4.5 * x^2), uniform = function(x) 1 + 0 * x,
    custom = function(x) 1.5 + x
  )
  grid <- expand.grid(
    kernel = names(kernels), side = c("one", "two"), leave = c(TRUE, FALSE), window = c(7, 59, 100),
    stringsAsFactors = FALSE
  )
  for (i in seq_len(nrow(grid))) {
    row <- grid[i, ]
    kernel <- kernels[[row$kernel]]
    smoother <- vol.kernel(
      row$side, row$leave, row$window, kernel = if (row$kernel == "custom") kernel else row$kernel
    )
    expected <- plain_smoother(errors, row$window, kernel, row$side == "two", row$leave)
    expect_within(vol.path(vecm.nsvol(x, 0, volatility = smoother)), expected, 1e-11)
  }
})

test_that("a huge outlier leaves no trace once the window has passed it", {
  steps <- withr::with_seed(1, rnorm(400))
  steps[50] <- 1e4
  x <- cumsum(c(0, steps))
  fit <- suppressWarnings(
    vecm.nsvol(x, 0, K = 1, det = "none", volatility = vol.kernel(window = 20))
  )
  errors <- allowing_explosive(vecm.johansen(x, 1, K = 1, det = "none"))$residuals
  expect_relative(vol.path(fit), plain_smoother(errors, 20, laplace, TRUE, TRUE), 1e-11)
})

test_that("the criteria equal (37) and (38), and the quick search finds their minimum", {
  x <- example_data(3, n = 200, errors = breaking())
  errors <- vecm.johansen(x, 2)$residuals
  criterion <- function(errors, window, two_sided, rows) {
    path <- plain_smoother(errors, window, laplace, two_sided, TRUE)
    sum(vapply(rows, function(t) sum((path[, , t] - tcrossprod(errors[t, ]))^2), 0))
  }
  first <- function(...) {
    quick_tests$nsvol(x, volatility = vol.kernel(range = c(10, 40), ...))$criterion$criterion[1]
  }
  expect_equal(first(criterion = "raw"), criterion(errors, 10, TRUE, 41:158))
  expect_equal(first("one", criterion = "raw"), criterion(errors, 10, FALSE, 41:198))
  expect_equal(first(), criterion(errors %*% solve(chol(crossprod(errors) / 198)), 10, TRUE, 1:198))
  exhaustive <- quick_tests$nsvol(x, volatility = vol.kernel(range = c(20, 198)))
  expect_equal(quick_tests$nsvol(x)$window, exhaustive$window)
  expect_output(
    print(quick_tests$nsvol(x, volatility = vol.kernel(range = c(5, 8)))), "upper\\s+edge"
  )
})

test_that("Boswijk and Zu's section 5 gives the figures of an independent prototype", {
  skip_if_not_installed("xts")
  loadNamespace("xts")
  x <- log(
    merge(peer_data("SP500", "qrmdata"), peer_data("NASDAQ", "qrmdata"))["1991-01-02/1998-05-15"]
  )
  run <- function(...) {
    withr::with_seed(1, ca.nsvol(x, 1, "rtrend", vol.kernel(...), nsim = 3999, r = 0, B = 0))
  }
  one <- run("one", criterion = "raw")
  two <- run(leave.out = FALSE, window = 80)
  expect_equal(c(one$window, run(criterion = "raw")$window), c(140, 77))
  expect_within(c(statistics(one), statistics(two)), c(28.627, 26.752), 1e-3)
  expect_within(c(one$table$p.asymptotic, two$table$p.asymptotic), c(0.017, 0.037), 0.01)
})

test_that("with a constant path the simulated limits are those of pcoint()", {
  full <- vecm.johansen(example_data(4, p = 3), 3)
  cases <- list(
    list("none"), list("rconst"), list("const"), list("const", drift = FALSE), list("rtrend"),
    list("trend")
  )
  withr::local_seed(1)
  for (case in cases) {
    names(case)[1] <- "det"
    table <- do.call(
      ca.nsvol, c(list(full, volatility = vol.path(full), r = 1:2, B = 0, nsim = 4000), case)
    )$table
    tail <- function(q) do.call(pcoint, c(list(q, 2:1, lower.tail = FALSE), case))
    expect_within(tail(table$cv.10), c(0.1, 0.1), 0.02)
    expect_within(table$p.johansen, tail(table$statistic.johansen), 0.035)
  }
})

test_that("with a break, the simulated limits match the statistics of simulated samples", {
  model <- example_model(errors = breaking())
  path <- simplify2array(lapply(1:400 / 400, model$errors$Sigma))
  model$errors <- err.path(path)
  study <- mc.study(model, 400, 600, seed = 1, function(x) {
    unlist(
      ca.nsvol(x, K = 1, det = "rconst", volatility = path, r = 1, B = 0, nsim = 0)$table[
        c("statistic", "statistic.johansen")
      ]
    )
  })
  null <- list(loadings = model$alpha)
  limit <- path_limit(matrix(path, 4), null, limit_case("rconst", FALSE), 5000, 1, 2)
  expect_gt(ks.test(study$statistic, limit[, 1])$p.value, 0.001)
  expect_gt(ks.test(study$statistic.johansen, limit[, 2])$p.value, 0.001)
})

test_that("a known path is taken from an array or a GARCH fit, and is checked", {
  garch <- vecm.garch(rates, 3)
  path <- vol.path(garch)
  expected <- statistics(quick_tests$nsvol(rates, volatility = garch))
  expect_equal(statistics(quick_tests$nsvol(rates, volatility = path)), expected)
  expect_equal(
    statistics(quick_tests$nsvol(rates, volatility = path[3:1, 3:1, c(1, 1, 1:538)])), expected
  )
  expect_refusal(ca.nsvol(rates, volatility = path[, , 1:100]), "argument", "100 matrices")
  expect_refusal(ca.nsvol(rates, volatility = path[1:2, 1:2, ]), "argument", "3 x 3 x n")
  expect_refusal(ca.nsvol(usrates, volatility = garch), "argument", "other data")
  for (bad in list(matrix(1, 3, 3), diag(c(1, -1, 1)), NA, diag(3) + upper.tri(diag(3)) / 9)) {
    broken <- path
    broken[, , c("1980-05", "1990-01")] <- bad
    expect_refusal(ca.nsvol(rates, volatility = broken), "path", "1980-05")
  }
})

test_that("unchanged prices and short windows are never silent", {
  x <- example_data(5)
  x[100:200, 2] <- x[100, 2]
  smoother <- vol.kernel(window = 30)
  expect_warning(
    quick_tests$nsvol(x, volatility = smoother), "\"x2\" is unchanged for 100 rows",
    class = "volcoint_warning_path"
  )
  x[100:200, 1] <- x[100, 1]
  expect_refusal(ca.nsvol(x, volatility = smoother), "path", "singular at row 1[0-9][0-9]")
  expect_refusal(ca.nsvol(rates, volatility = vol.kernel(window = 3)), "window", "too short")
  expect_refusal(vol.kernel(kernel = function(x) x), "argument", "non-negative")
})

test_that("the default range suits short and long samples", {
  for (n in c(40, 15000)) {
    for (side in c("one", "two")) {
      test <- quick_tests$nsvol(example_data(6, n), volatility = vol.kernel(side))
      expect_true(test$window > 2 && test$window <= n)
      expect_lt(nrow(test$criterion), 80)
    }
  }
})

test_that("local power is equal under constant variance, and matches samples under a break", {
  withr::local_seed(1)
  flat <- ca.power(diag(2), c = c(0, 20), nsim = 999, plot = FALSE)
  expect_equal(flat$adaptive, flat$johansen)
  expect_within(flat$adaptive[1], 0.05, 0.002)

  path <- simplify2array(rep(list(diag(9, 2), diag(2)), c(80, 320)))
  limit <- ca.power(path, c = 30, nsim = 3999, plot = FALSE)
  sampled <- function(distance) {
    model <- vecm.model(
      matrix(0, 2, 0), matrix(0, 2, 0), errors = err.path(path),
      local = list(alpha = c(-distance, 0), beta = c(1, 0))
    )
    mc.study(
      model, 400, 600, seed = 2,
      function(x) statistics(quick_tests$nsvol(x, K = 1, volatility = path, r = 0))
    )[[1]]
  }
  expect_within(limit$adaptive, mean(sampled(30) > quantile(sampled(0), 0.95)), 0.1)
  expect_gt(limit$adaptive, 2 * limit$johansen)
})

test_that("the frame of the limit depends on the span of the loadings, not on their basis", {
  withr::local_seed(1)
  loadings <- matrix(rnorm(15), 5)
  frame <- function(loadings) {
    trend_frame(list(loadings = loadings), diag(5) + 0.3, limit_case("rconst", TRUE))
  }
  expect_equal(frame(loadings %*% matrix(rnorm(9), 3)), frame(loadings))
})

test_that("the degrees of freedom count the path: the smoother's trace, or a fit's parameters", {
  x <- example_data(1, n = 82, errors = err.iid())
  df <- function(fit) attr(logLik(fit), "df")
  for (side in c("one", "two")) {
    for (window in c(15, 79)) {
      # Smoothing the rows of the identity matrix gives the weights themselves.
      weights <- plain_smoother(diag(80), window, laplace, side == "two", FALSE)
      fit <- vecm.nsvol(x, 1, volatility = vol.kernel(side, window = window))
      expect_equal(df(fit), length(coef(fit)) + 3 * sum(weights[cbind(1:80, 1:80, 1:80)]))
    }
  }
  plain <- vecm.garch(rates, 2)
  for (garch in list(plain, update(plain, spillover = TRUE, constant.variance = 2))) {
    expect_equal(df(garch), length(coef(garch)))
    borrowed <- vecm.nsvol(rates, 2, volatility = garch)
    expect_equal(c(df(borrowed), df(update(borrowed))), rep(df(garch), 2))
  }
})

test_that("BIC prefers the kernel after a break, and not under a constant variance", {
  withr::local_seed(1)
  preferred <- function(errors) {
    mean(replicate(40, {
      x <- simulate(example_model(errors = errors))
      BIC(vecm.nsvol(x, 1)) < BIC(vecm.johansen(x, 1))
    }))
  }
  expect_lt(preferred(err.iid()), 0.1)
  expect_gt(preferred(err.path(function(s) if (s < 0.5) 1 else 16)), 0.5)
})
