# Cautions where an asymptotic result does not hold.

unrelated <- function(n, p) apply(matrix(rnorm(n * p), n), 2, cumsum)
cautioned <- function(test) any(grepl("asymptotic p-values do not hold", test$notes))

test_that("a step or an I(1) series in exog gets a caution, and a warning without draws", {
  withr::local_seed(1)
  x <- unrelated(200, 2)
  for (exog in list(1:200 > 100, 1:200 > 180, 1:200 %in% 60:120, unrelated(200, 1), (1:200)^2)) {
    exog <- cbind(noise = rnorm(200), "{D}" = c(exog))
    for (test in list(ca.johansen, ca.garch, ca.nsvol)) {
      expect_true(cautioned(expect_silent(test(x, exog = exog, r = 0, B = 19))))
      expect_warning(
        test(x, exog = exog, r = 0, B = 0), "[(][{]D[}][)]", class = "volcoint_warning_asymptotic"
      )
    }
  }
  expect_length(capture_warnings(ca.compare(x, exog = exog, B = 0)), 1)
})

test_that("impulses and stationary regressors get none, unless a mean stands in for a constant", {
  withr::local_seed(1)
  x <- unrelated(200, 2)
  exog <- cbind(1:200 == 9, 1:200 %in% 50:52, arima.sim(list(ar = 0.5), 200), 5 + rnorm(200))
  for (det in c(five_cases[-1], "robust")) {
    expect_false(cautioned(expect_silent(ca.johansen(x, det = det, exog = exog, B = 0))))
  }
  expect_true(cautioned(ca.johansen(x, det = "none", exog = exog, B = 19)))
})

test_that("a regressor's share of a random walk is that of simulated walks", {
  withr::local_seed(1)
  step <- cbind(as.double(1:200 > 60))
  walks <- unrelated(200, 4000)
  for (powers in 0:2) {
    terms <- outer(1:200, seq_len(powers) - 1, `^`)
    simulated <- 1 - sum(purge(walks, cbind(terms, step))^2) / sum(purge(walks, terms)^2)
    expect_relative(walk_shares(step, powers), simulated, 0.06)
  }
})

test_that("many series on few rows get a caution, and ordinary samples none", {
  withr::local_seed(1)
  expect_warning(wide <- ca.johansen(unrelated(100, 29), B = 0), "98 rows are too few for 29")
  expect_true(cautioned(wide))
  for (test in list(ca.johansen, ca.garch, ca.nsvol)) {
    expect_true(cautioned(test(unrelated(100, 4), K = 4, r = 0, B = 19)))
    expect_false(cautioned(test(unrelated(300, 3), r = 0, B = 19)))
  }
})

test_that("summary() and confint() caution about beta in a short sample, and only then", {
  withr::local_seed(3)
  pair <- function(n, persistence = 0.5) {
    walk <- cumsum(rnorm(n))
    cbind(a = walk + arima.sim(list(ar = persistence), n), b = walk)
  }
  for (x in list(pair(27), pair(55), pair(100), pair(600, 0.97), denmark())) {
    for (fit in suppressWarnings(three_fits(x, r = 1))) {
      expect_output(print(summary(fit)), "Caution: +The sample of [0-9]+ rows is short")
      expect_warning(confint(fit, 1), "is short", class = "volcoint_warning_short")
      expect_warning(tidy(fit, conf.int = TRUE), class = "volcoint_warning_short")
    }
  }
  expect_silent(confint(vecm.johansen(pair(55), 1), "a:ect1"))
  given <- vecm.johansen(pair(55), det = "const", beta = c(1, -1))
  for (fit in c(list(given), three_fits(pair(400), r = 1))) {
    expect_silent(confint(fit))
    expect_false("Caution" %in% names(summary(fit)$notes))
  }
})

test_that("a rejection that rests on a bubble is pointed out", {
  bubble <- suppressWarnings(vecm.model(c(0.015, 0), c(1, 0), start = c(5, 0)))
  for (test in quick_tests[c("johansen", "garch")]) {
    notes <- test(simulate(bubble, seed = 1, n = 300), K = 1, det = "robust")$notes
    expect_match(notes, "root above one \\(1.01", all = FALSE)
    expect_false(any(grepl("root above one", test(example_data(1))$notes)))
  }
})
