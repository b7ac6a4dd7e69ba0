#' Test each series' part in the relations
#'
#' Three likelihood-ratio tests for every series, given the rank, each as in [vecm.restrict()]:
#' - **Exclusion**: the series is in no relation, `b[x] = 0`.
#' - **Stationarity**: the series is a relation by itself, about any restricted constant or trend
#'   and its breaks.
#' - **Weak exogeneity**: the series does not adjust to any relation, `a[x] = 0`.
#'
#' On a fit with restrictions or a given `beta`, the tests are within that model, and any of its
#' relations may be the stationary one. A hypothesis that the model rules out, as full rank does
#' exclusion, has `NA`. One that it already imposes has no degrees of freedom. A series in
#' `weak.exog` is tested for exclusion only.
#'
#' @inheritSection ca.johansen The model
#' @inheritParams vecm.restrict
#' @param fit (`vecm_fit`) A fit of rank at least 1, of any family, but not a one-step fit.
#' @return A data frame of class `vecm_series_tests` with a row for each `series`. The columns
#'   `exclusion`, `stationarity` and `exogeneity` hold the statistics. Each is followed by its
#'   `.df`, its p-value `.p` (by the bootstrap if `B > 0`) and its `.p.asymptotic`. [tidy()] gives a
#'   row for each test.
#' @eval sources(
#'   "The three hypotheses" = c("johansen1990", "johansen1992"),
#'   "Weak exogeneity" = "engle1983",
#'   "The wild bootstrap" = "boswijk2016"
#' )
#' @examples
#' set.seed(1)
#' test.series(vecm.johansen(log(usrates), r = 2, K = 2), B = 199)
#' @export
test.series <- function(fit, B = 999, threads = default.threads(), ...) {
  check_call(...)
  fit <- check_restrictable(fit)
  refuse_one_step(fit, "a likelihood ratio")
  plan <- bootstrap_plan(B, threads)
  shape <- model_shape(fit)
  names <- variable_names(fit)
  series <- seq_along(names)
  hypotheses <- c(do.call(rbind, series_hypotheses(fit, shape)))
  tests <- union_tests(fit, shape, hypotheses, fit_equations(fit, shape), plan)
  names(tests) <- paste(series_tests, "of", rep(names, each = 3))
  long <- test_columns(tests)
  wide <- lapply(seq_along(series_tests), function(k) {
    columns <- lapply(long, `[`, 3 * (series - 1) + k)
    setNames(columns, paste0(series_tests[k], c("", ".df", ".p", ".p.asymptotic")))
  })
  new_test_table(c(list(series = names), do.call(c, wide)), "vecm_series_tests", fit, tests, plan)
}

series_tests <- c("exclusion", "stationarity", "exogeneity")

# The rows of beta that are not deterministic.
stochastic_rows <- function(fit) columns_of(fit, c("level", kinds_with("stochastic")), "long_run")

# For each of the `series_tests`, the hypothesis of every series, as union_tests() takes it.
series_hypotheses <- function(fit, shape) {
  # Without restrictions the relations can be reordered, so the first stands for any.
  relations <- if (is_restricted(fit)) seq_len(fit$rank) else 1
  each <- function(pieces, modelled_only = TRUE) {
    lapply(seq_along(variable_names(fit)), function(i) {
      if (modelled_only && i > length(shape$series)) list() else pieces(i)
    })
  }
  list(
    exclusion = each(function(i) list(fixed_cells(shape, "beta", beta_cells(shape, i))), FALSE),
    stationarity = each(function(i) {
      lapply(relations, function(j) {
        fixed_cells(shape, "beta", beta_cells(shape, stochastic_rows(fit)[-i], j))
      })
    }),
    exogeneity = each(function(i) list(fixed_cells(shape, "alpha", alpha_cells(shape, i))))
  )
}

#' @export
print.vecm_series_tests <- function(x, digits = 2, ...) {
  x <- upgrade(x)
  if (!is_whole_table(x, c("series", outer(series_tests, c("", ".df", ".p"), paste0)))) {
    return(NextMethod())
  }
  cat("Tests on each series, in a ", attr(x, "model"), "\n\n", sep = "")
  columns <- lapply(series_tests, function(test) {
    part <- function(suffix) x[[paste0(test, suffix)]]
    cells <- paste0(
      padded(fixed(part(""), digits), TRUE), " [", part(".df"), "] ",
      padded(paste0("(", trimws(format_p(part(".p"))), ")"), TRUE)
    )
    replace(cells, is.na(part("")), "ruled out")
  })
  names(columns) <- c("exclusion", "stationarity", "weak exogeneity")
  print_columns(c(list(series = x$series), columns))
  cat("\n")
  print_fields(c(
    Cells = paste0("likelihood ratio [df] (p-value ", p_value_words(attr(x, "B")), ")"),
    note_fields(attr(x, "notes"))
  ))
  invisible(x)
}

#' @export
tidy.vecm_series_tests <- function(x, ...) {
  x <- upgrade(x)
  suffixes <- c("", ".df", ".p", ".p.asymptotic")
  if (!all(c("series", outer(series_tests, suffixes, paste0)) %in% names(x))) {
    return(tidy_as_frame(x))
  }
  stacked <- function(suffix) unlist(unclass(x)[paste0(series_tests, suffix)], use.names = FALSE)
  new_frame(list(
    series = rep(x$series, 3), test = rep(series_tests, each = nrow(x)), statistic = stacked(""),
    df = stacked(".df"), p.value = stacked(".p"), p.asymptotic = stacked(".p.asymptotic")
  ))
}
