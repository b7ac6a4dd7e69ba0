# Restrictions on the short run, tests of the lags, and series without an equation.

changes <- diff(rates)
lagged <- function(lag, rows = 3:539) changes[rows - lag, , drop = FALSE]

test_that("one equation without some lags is the regression of lm(), errors included", {
  skip_if_not_installed("sandwich")
  fit <- vecm.johansen(rates[, 1:2], 1, K = 3, det = "const", weak.exog = "TB3MS")
  text <- "FEDFUNDS:d.TB3MS.l1 = 0; `FEDFUNDS:d.FEDFUNDS.l2` = 2 FEDFUNDS:d.TB3MS.l2"
  restricted <- vecm.restrict(fit, text, B = 0)
  tied <- lagged(2)[, 1:2] %*% c(2, 1)
  peer <- lm(lagged(0)[, 1] ~ lagged(0)[, 2] + lagged(1)[, 1] + tied + rates[3:539, 1:2])
  expect_within(logLik(restricted), logLik(peer), 1e-7)
  expect_equal(attr(logLik(restricted), "df"), attr(logLik(peer), "df"))
  terms <- paste0("FEDFUNDS:", c("const", "d.TB3MS.l0", "d.FEDFUNDS.l1", "d.TB3MS.l2", "ect1"))
  table <- coef(summary(restricted))
  expect_within(table[terms, 1], coef(peer)[1:5], 1e-7)
  expect_within(table[terms, 2], sqrt(diag(sandwich::vcovHC(peer, "HC0")))[1:5], 1e-7)
  expect_identical(unname(table["FEDFUNDS:d.TB3MS.l1", 1:2]), c(0, NA))
})

test_that("leaving out the last lag is the fit with fewer lags on the same rows, in any family", {
  withr::local_seed(1)
  path <- vol.path(vecm.nsvol(rates, 2, K = 3))
  fitters <- list(
    vecm.johansen, vecm.garch, function(...) vecm.nsvol(..., volatility = unname(path)[, , ]),
    function(x, ...) vecm.johansen(x + 0.05 * seq_len(nrow(x)), ...)
  )
  x <- matrix(rates, 540, dimnames = list(NULL, colnames(rates)))
  for (fitter in fitters) {
    for (rank in c(0, 2)) {
      long <- fitter(x, rank, K = 3)
      short <- fitter(x[-1, ], rank, K = 2)
      ratio <- 2 * (long$loglik - short$loglik)
      last <- grep("l2$", names(coef(long)), value = TRUE)
      restricted <- vecm.restrict(long, sprintf("`%s` = 0", c(last, last[1])), B = 0)
      expect_within(unlist(restricted$test[c("statistic", "parameter")]), c(ratio, 9), 1e-3)
      expect_within(unlist(test.lag(long, 2, B = 0)[c("statistic", "df")]), c(ratio, 9), 1e-3)
      shared <- grep("l1$", names(coef(short)), value = TRUE)
      errors <- lapply(list(restricted, short), function(fit) coef(summary(fit))[shared, 2])
      expect_within(errors[[1]] / errors[[2]], rep(1, 9), 0.02)
    }
  }
})

test_that("anova() compares lag orders on the rows of the longest", {
  table <- anova(
    vecm.johansen(rates, 2, K = 4), vecm.johansen(rates, 2, K = 1), vecm.johansen(rates, 2)
  )
  expected <- sapply(c(1, 2, 4), function(K) vecm.johansen(rates[(5 - K):540, ], 2, K)$loglik)
  expect_within(table$logLik, expected, 1e-6)
  expect_identical(table$Df, c(NA, 9, 18))
  expect_match(attr(table, "heading"), "same rows, 1960-05", all = FALSE)
  broken <- lapply(2:3, function(K) vecm.nsvol(rates, 1, K, breaks = 200, weak.exog = "GS1"))
  expect_within(
    anova(broken[[1]], broken[[2]])$Chisq[2], test.lag(broken[[2]], 2, B = 0)$statistic, 1e-5
  )
  restricted <- vecm.restrict(vecm.johansen(rates, 2, K = 3), "GS1:d.GS1.l1 = 0", B = 0)
  expect_refusal(anova(vecm.johansen(rates, 2), restricted), "nested", "restriction")
})

test_that("restrictions on the short run last through update() and windows, or are refused", {
  fit <- vecm.johansen(rates, 1, exog = cbind("a `b`" = 1:540 == 400))
  text <- "`GS1:a \\`b\\`` = 0; GS1:d.GS1.l1 = 0.5; `ect1:FEDFUNDS` = 1; GS1:ect1 = 0"
  restricted <- vecm.restrict(fit, text, B = 0)
  expect_identical(unname(c(restricted$Gamma[[1]][3, 3], restricted$alpha[3])), c(0.5, 0))
  expect_equal(restricted$test$parameter, c(df = 3))
  expect_within(update(restricted)$loglik, restricted$loglik, 1e-7)
  early <- vecm.restrict(vecm.johansen(rates[1:300, ], 1), "GS1:d.GS1.l1 = 0.5; a[GS1] = 0", B = 0)
  expect_within(vecm.recursive(restricted, 300, 240, B = 0)$beta[1, , ], early$beta, 1e-5)
  refused <- function(text, words, on = fit) {
    expect_refusal(vecm.restrict(on, text), "restriction", words)
  }
  refused("GS1:d.GS1.l2 = 0", "nearest is \"GS1:d.GS1.l1\"")
  refused("GS1:d.GS1.l1 = a1[GS1]", "mixes alpha and the short run")
  refused("GS1:d.GS1.l1 = 0", "contradicts", restricted)
  refused("GS1:const = 0", "Beside a drift", vecm.johansen(rates + 0.05 * (1:540), 1))
  expect_refusal(test.lag(update(fit, K = 1)), "argument", "no lagged changes")
  expect_refusal(test.lag(fit, 2), "argument", "`lags`")
})

test_that("a cause without an equation is tested against the model that lacks it", {
  wave <- cbind(wave = sin(1:540))
  fit <- vecm.johansen(rates, 1, K = 3, weak.exog = "GS1", exog = wave)
  ratio <- function(smaller) 2 * (fit$loglik - smaller$loglik)
  weak <- test.granger(fit, "GS1", B = 0)
  expect_within(weak$statistic[3], ratio(vecm.johansen(rates[, 1:2], 1, K = 3, exog = wave)), 1e-5)
  expect_identical(weak$df, c(6, 1, 7))
  outside <- test.granger(fit, "wave", B = 0)
  expect_within(outside$statistic[-2], rep(ratio(update(fit, exog = NULL)), 2), 1e-6)
  expect_true(is.na(outside$statistic[2]))
  inside <- update(fit, exog.restricted = cbind(slow = sqrt(1:540)), det = "rconst")
  expect_within(test.granger(inside, "slow", B = 0)$statistic[2], -ratio(inside), 1e-5)
  # One sign for all errors would keep the effect within the period, and so never reject it.
  withr::local_seed(1)
  expect_equal(test.granger(update(fit, K = 1), "GS1", B = 99)$p.value[1], 0.01)
  expect_equal(vecm.restrict(fit, "TB3MS:d.GS1.l0 = 0", B = 99)$test$p.value, 0.01)
})

test_that("beta can be normalised on a weakly exogenous series", {
  usual <- vecm.johansen(rates[, 2:3], 1, weak.exog = "GS1")
  turned <- update(usual, normalize = "GS1")
  expect_within(turned$beta, usual$beta / usual$beta["GS1", ], 1e-10)
  # The delta method: the error of 1 / b is that of b over b^2.
  error <- function(fit, name) coef(summary(fit))[name, 2]
  expect_within(error(turned, "ect1:TB3MS"), error(usual, "ect1:GS1") / usual$beta[2]^2, 1e-8)
  expect_identical(vecm.restrict(turned, "b[const] = 0", B = 0)$beta[2], 1)
})

test_that("each window's loadings and bands are those of its own fit", {
  paths <- vecm.recursive(vecm.johansen(rates, 2), window = 300, step = 240, B = 0, level = 0.9)
  own <- vecm.johansen(rates[1:300, ], 2, det = "rconst")
  expect_within(paths$alpha[1, , ], own$alpha, 1e-9)
  table <- tidy(paths, loadings = TRUE)
  first <- table[table$time == table$time[1] & table$quantity %in% c("beta", "alpha"), ]
  expected <- suppressWarnings(confint(own, first$term, 0.9))
  expect_within(as.matrix(first[c("lower", "upper")]), expected, 1e-9)
  expect_false("alpha" %in% as.data.frame(paths)$quantity)
  bare <- vecm.recursive(vecm.johansen(rates, 2), window = 300, step = 240, B = 0, level = NULL)
  expect_within(bare$alpha, paths$alpha, 1e-9)
  expect_true(all(is.na(as.data.frame(bare)$lower)))
})
