# Size of the rank tests with a level break, a trend break and a weakly exogenous series.

# Three series with one relation. The third does not adjust, but follows past changes of the first.
# After 60% of the sample the first two standard deviations may treble, and the third double.
terms_model <- function(variance_break) {
  correlations <- matrix(c(1, 0.3, 0.5, 0.3, 1, 0.3, 0.5, 0.3, 1), 3)
  path <- function(s) correlations * if (variance_break && s > 0.6) tcrossprod(c(3, 3, 2)) else 1
  vecm.model(
    c(-0.3, 0.15, 0), c(1, -1, -0.5), Gamma = matrix(c(0.2, 0, 0.4, 0, 0.2, 0, 0.1, 0, 0.2), 3),
    errors = err.path(vapply(1:10 / 10 - 0.05, path, correlations))
  )
}

# The true rank, 1, is tested. With 39 draws a p-value is at most 0.05 in 2 of its 40 places.
three_p_values <- function(x, ..., det = "robust") {
  tests <- suppressWarnings(list(
    johansen = ca.johansen(x, det = sub("robust", "rconst", det), r = 1, B = 39, ...),
    garch = ca.garch(x, det = det, r = 1, B = 39, ...),
    nsvol = ca.nsvol(x, det = det, r = 1, B = 39, nsim = 99, ...)
  ))
  column <- function(name) vapply(tests, function(test) test$table[[name]], 0)
  c(
    p = column("p.bootstrap"), p.limit = column("p.asymptotic"),
    failed = sum(vapply(tests, `[[`, 0, "failed"))
  )
}

# The series shift by `level`, and their slopes by `slope`, after 60% of the sample.
break_statistic <- function(level, slope, ...) {
  function(x) {
    first <- 0.6 * nrow(x) + 1
    since <- pmax(seq_len(nrow(x)) - first + 1, 0)
    three_p_values(x + outer(since > 0, level) + outer(since, slope), breaks = first, ...)
  }
}

terms_studies <- function() {
  statistics <- list(
    "level break" = break_statistic(c(6, -2, 0), numeric(3)),
    "trend break" = break_statistic(c(6, -2, 0), c(0.3, -0.1, 0.1), det = "rtrend"),
    "partial system" = function(x) three_p_values(x, weak.exog = 3)
  )
  grid <- expand.grid(n = c(200, 500), broken = c(FALSE, TRUE), term = names(statistics))
  Map(function(term, broken, n) {
    design <- paste0(term, if (broken) " with a variance break")
    study(design, terms_model(broken), n, 2000, statistics[[term]])
  }, as.character(grid$term), grid$broken, grid$n)
}
