test_that("vecm.ect() is beta' X* at each date, and drives the next fitted change", {
  fit <- vecm.johansen(rates, 2, K = 1, det = "rtrend")
  terms <- vecm.ect(fit)
  expect_equal(tsp(terms), tsp(rates))
  expect_equal(bare(terms), unname(cbind(bare(rates), 1:540) %*% fit$beta))
  expect_equal(
    bare(fitted(fit)), unname(tcrossprod(cbind(1, bare(terms)[-540, ]), cbind(fit$mu, fit$alpha)))
  )
  rows <- augment(fit)
  expect_equal(rows$.ect2[rows$series == "GS1"], c(terms[-1, 2]))
  differenced <- vecm.garch(rates, 1, det = "const", integration = 2)
  expect_equal(c(vecm.ect(differenced)), c(diff(rates) %*% differenced$beta))
  expect_equal(tsp(vecm.ect(differenced)), tsp(diff(rates)))
})

test_that("the half-life of one relation without lags has its closed form", {
  for (fit in three_fits(rates[, 1:2], r = 1, K = 1)) {
    expect_equal(half.life(fit), c(ect1 = log(0.5) / log(abs(1 + sum(fit$alpha * fit$beta[1:2])))))
  }
  expect_output(print(summary(fit)), "Half-life: +[0-9.]+ periods")
  fit$Pi <- -fit$Pi
  expect_equal(half.life(fit), c(ect1 = Inf))
  expect_length(half.life(update(fit, r = 0)), 0)
})

test_that("with lags and several relations it is the last crossing of the persistence profile", {
  fit <- vecm.johansen(rates, 2, K = 6)
  # The generalized responses times the shocks' deviations are Psi_n Sigma.
  responses <- vecm.irf(fit, 400, "generalized", B = 0)$irf
  for (j in 1:2) {
    sizes <- apply(responses, 1, function(response) {
      moved <- fit$beta[1:3, j] %*% response * sqrt(diag(fit$Sigma))
      sqrt(drop(moved %*% solve(fit$Sigma, t(moved))))
    })
    logs <- log(sizes / sizes[1])
    last <- max(which(logs > log(0.5)))
    expect_equal(half.life(fit)[[j]], approx(logs[last + 0:1], last - 1:0, log(0.5))$y)
  }
})

test_that("a bootstrap interval ends where the bootstrap test begins to reject", {
  fit <- vecm.johansen(rates[1:200, c(1, 3)], 1)
  seeded <- function(code) withr::with_seed(1, code)
  tested <- c("ect1:GS1" = "b1[GS1]", "FEDFUNDS:ect1" = "a1[FEDFUNDS]")
  bounds <- seeded(confint(fit, names(tested), 0.9, method = "bootstrap", B = 499))
  for (name in names(tested)) {
    p_values <- function(stretch) {
      vapply(coef(fit)[[name]] + stretch * (bounds[name, ] - coef(fit)[[name]]), function(value) {
        text <- paste("b1[FEDFUNDS] = 1;", tested[[name]], "=", value)
        seeded(vecm.restrict(fit, text, B = 499))$test$p.value
      }, 0)
    }
    expect_gt(min(p_values(0.95)), 0.1)
    expect_lte(max(p_values(1.05)), 0.1)
  }
})

test_that("in a long sample the bootstrap intervals are close to the normal ones", {
  withr::local_seed(1)
  parameters <- c("ect1:x2", "x1:ect1", "x2:d.x1.l1")
  for (fit in three_fits(example_data(1, n = 1500), r = 1)) {
    normal <- confint(fit, parameters)
    inverted <- confint(fit, parameters, method = "bootstrap", B = 199)
    expect_within((inverted - normal) / (normal[, 2] - normal[, 1]), numeric(6), 0.15)
  }
  # For one relation without lags, the half-life is a function of the spread's own coefficient.
  x <- example_data(1, n = 1500, errors = err.iid())
  spread <- x[, 1] - x[, 2]
  normal <- log(0.5) / log(confint(lm(spread[-1] ~ spread[-1500]))[2, ])
  inverted <- confint(vecm.johansen(x, K = 1, beta = c(1, -1)), "half.life", method = "bootstrap")
  expect_within((inverted - normal) / diff(normal), c(0, 0), 0.15)
})

test_that("an interval is unbounded without a relation, and a point for a fixed entry", {
  withr::local_seed(1)
  fit <- vecm.johansen(apply(matrix(rnorm(200), 100), 2, cumsum), 1)
  reasons <- capture_messages(
    bounds <- confint(fit, c("ect1:x2", "half.life"), method = "bootstrap", B = 199)
  )
  expect_match(reasons, "infinite, because")
  expect_length(reasons, 2)
  expect_equal(unname(c(bounds[1, ], bounds[2, 2])), c(-Inf, Inf, Inf))
  fit <- restricted(vecm.johansen(rates, 2), identifying)
  bounds <- confint(fit, method = "bootstrap", B = 39)
  expect_equal(rownames(bounds)[c(1, 4, 11)], c("ect1:TB3MS", "FEDFUNDS:ect1", "half.life:ect2"))
  expect_equal(unname(bounds["GS1:ect1", ]), c(0, 0))
  expect_refusal(confint(fit, "half.life"), "argument", "bootstrap")
  expect_refusal(confint(fit, 1, method = "bootstrap", B = 19), "argument", "at least 39")
  expect_refusal(
    confint(vecm.garch(rates, 2), "omega:GS1", method = "bootstrap"), "argument", "wald"
  )
  expect_warning(confint(update(fit, x = rates[1:60, ]), 1), "bootstrap")
})

test_that("each recursive window is the fit of its own rows", {
  exog <- cbind(crash = seq_len(540) == 245, wave = sin(1:540))
  rows <- function(first, last) window(rates, time(rates)[first], time(rates)[last])
  for (name in names(quick_tests)) {
    fitter <- get(paste0("vecm.", name))
    fit <- fitter(rates, 2, season = 12, exog = exog)
    rolling <- vecm.recursive(fit, window = 200, step = 170, B = 0)
    expect_equal(rownames(rolling$beta), c("1976-08", "1990-10", "2004-12"))
    for (j in 1:3) {
      span <- 170 * (j - 1) + 1:200
      # Only the second window holds the crash.
      arguments <- list(
        rows(span[1], span[200]), det = "rconst", season = 12, exog = exog[span, c(j == 2, TRUE)]
      )
      expect_equal(rolling$beta[j, , ], do.call(fitter, c(arguments, r = 2))$beta, tolerance = 1e-6)
      test <- without_caution(do.call(quick_tests[[name]], arguments))
      expect_within(rolling$statistics[j, ], statistics(test), 1e-5)
    }
  }
  fit <- restricted(vecm.johansen(rates, 2), identifying)
  expanding <- vecm.recursive(fit, step = 120, B = 0)
  part <- update(fit, x = rows(1, 300))
  expect_equal(expanding$beta["1984-12", , ], part$beta)
  expect_equal(unname(expanding$eigenvalues["1984-12", ]), part$eigenvalues)
  expect_refusal(vecm.recursive(fit, window = 5), "argument", "`window`")
  expect_refusal(vecm.recursive(vecm.garch(rates, 2), 20, B = 0), "window", "too few rows")
})

test_that("the constancy statistic is that of plain R", {
  fit <- vecm.johansen(rates, 2)
  design <- plain_design(rates, 2, "rconst")
  given <- cbind(design$short, design$levels %*% fit$beta)
  levels <- lm.fit(given, design$levels[, 3:4])$residuals
  shocks <- fit$residuals %*% solve(fit$Sigma, fit$alpha)
  path <- vapply(seq_len(538), function(t) {
    sums <- crossprod(levels[1:t, , drop = FALSE], shocks[1:t, , drop = FALSE])
    538 * sum(solve(crossprod(levels), sums) * t(solve(crossprod(shocks), t(sums))))
  }, 0)
  expect_within(vecm.recursive(fit, 540, B = 0)$test$path, path, 1e-6)
})

test_that("the constancy test tells a break in beta from one in the variance", {
  withr::local_seed(1)
  rejections <- function(errors, shift) {
    mean(replicate(40, {
      x <- simulate(example_model(errors = errors), n = 400)
      x[201:400, 1] <- x[201:400, 1] + shift
      vecm.recursive(vecm.johansen(x, 1), 400, B = 39)$test$p.value <= 0.05
    }))
  }
  expect_lt(rejections(err.path(function(s) if (s < 0.8) 1 else 9), 0), 0.2)
  expect_gt(rejections(err.iid(), 3), 0.5)
})

test_that("a window drops a step that is constant in it", {
  for (det in c("rconst", "const", "rtrend")) {
    fit <- vecm.johansen(rates, 2, det = det, exog = seq_len(540) > 300)
    last <- vecm.recursive(fit, 120, step = 500, B = 0)$beta[1, , ]
    expect_equal(last, vecm.johansen(rates[421:540, ], 2, det = det)$beta)
  }
})

test_that("an interval is infinite only if the test accepts a far value", {
  fit <- vecm.johansen(denmark(), 1, season = 4)
  for (seed in 1:8) {
    interval <- function() quietly(confint(fit, "ect1:IBO", method = "bootstrap", B = 99))
    bounds <- withr::with_seed(seed, interval())
    far <- paste("b1[LRM] = 1; b1[IBO] =", fit$beta[3] + 1e4 * sqrt(vcov(fit)[2, 2]))
    p_value <- withr::with_seed(seed, vecm.restrict(fit, far, B = 99))$test$p.value
    expect_identical(is.infinite(bounds[2]), p_value > 0.05)
  }
})

test_that("several relations have half-life intervals from stable models", {
  withr::local_seed(1)
  uk <- vecm.johansen(peer_data("UKpppuip", "urca")[1:5], 2, det = "const", season = 4)
  for (fit in list(uk, vecm.johansen(denmark(), 2, season = 4), vecm.johansen(rates, 3))) {
    interval <- function() suppressMessages(confint(fit, "half.life", method = "bootstrap", B = 99))
    expect_warning(bounds <- interval(), NA)
    expect_true(all(bounds[, 1] <= half.life(fit) & half.life(fit) <= bounds[, 2]))
  }
})
