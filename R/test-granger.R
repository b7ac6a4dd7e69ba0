#' Test for Granger causality
#'
#' Tests that the past of the `cause` does not help to forecast the `effect`:
#' - **Short run**: its lagged changes are absent from the effect's equations, in every
#'   \eqn{\Gamma_j}. With `K = 1` there is nothing to test, and the row has `NA`.
#' - **Long run**: its level is absent from them, so that this block of \eqn{\Pi = \alpha\beta'} is
#'   zero.
#' - **Joint**: both, which is Granger's non-causality one period ahead.
#'
#' For an effect e and a cause c, the joint hypothesis is
#' \deqn{\Pi_{ec} = 0, \qquad \Gamma_{1,ec} = \dots = \Gamma_{K-1,ec} = 0.}{
#'   Pi[e, c] = 0 and Gamma_j[e, c] = 0 for every j.}
#'
#' The statistics are likelihood ratios in the fit's family. Both p-values are robust to
#' heteroskedasticity. One is from the wild bootstrap of [vecm.restrict()]. For the asymptotic one,
#' the statistic is multiplied by the ratio of the sandwich to the classical score statistic.
#'
#' A block of \eqn{\Pi} is zero if k relations leave out the cause and the effect does not adjust to
#' the other r - k (Mosconi and Giannini). Each possible k is tested, and the table shows the one
#' with the largest p-value. The test is conservative where several hold at once, as when the cause
#' is in no relation and the effect does not adjust either.
#'
#' The model conditions on the present change of a weakly exogenous series, and on the present value
#' of `exog`. Their lags alone would then test nothing that has a meaning, so for such a cause the
#' short-run test covers the present term too. The joint test asks whether it has any effect at all.
#'
#' If the fit's restrictions fix every series' entry of \eqn{\beta}, as a given `beta` does, the
#' tests are within that model. Other restrictions are left out, and the print-out says so.
#'
#' @inheritSection ca.johansen The model
#' @inheritParams vecm.restrict
#' @param fit (`vecm_fit`) A fit of any rank and family, but not a one-step fit.
#' @param cause (`character` or `integer`) One or more series, which may be those of `weak.exog`,
#'   `exog` or `exog.restricted`.
#' @param effect (`character`, `integer` or `NULL`) Other series; by default all the others.
#' @return A data frame of class `vecm_granger`, with a row for each `test`: its `statistic`, `df`,
#'   `p.value` (by the bootstrap if `B > 0`) and `p.asymptotic`.
#' @eval sources(
#'   "Causality" = "granger1969",
#'   "Causality in a cointegrated system" = "lutkepohl2005",
#'   "The wild bootstrap" = "boswijk2016"
#' )
#' @examples
#' set.seed(1)
#' test.granger(vecm.johansen(log(usrates), r = 2, K = 3), "FEDFUNDS", "GS1", B = 199)
#' @export
test.granger <- function(fit, cause, effect = NULL, B = 999, threads = default.threads(), ...) {
  check_call(...)
  fit <- check_estimated(fit)
  refuse_one_step(fit, "a likelihood ratio")
  shape <- model_shape(fit)
  if (missing(cause)) abort("argument", "`cause`, the series that may cause others, is missing.")
  sides <- causal_terms(cause, effect, fit)
  short <- fixed_cells(shape, "short_run", short_run_cells(shape, sides$effect, sides$columns))
  plan <- plan_for(bootstrap_plan(B, threads), fit, shape, short)
  knows_beta <- is_restricted(fit) && fit$rank > 0 &&
    all(free_cells(fit) > max(length(variable_names(fit)), sides$rows) * fit$rank)
  notes <- if (is_restricted(fit) && !knows_beta) "The tests leave out the fit's restrictions."
  if (!is.null(notes)) fit <- fit_model(restricted_to(setup_of(fit)), fit$rank)
  notes <- c(notes, if (length(sides$present) == 0) held_fixed_note(fit) else present_note(sides))

  long <- if (knows_beta) known_level_cause(fit, shape, sides) else level_cause(shape, sides)
  hypotheses <- list(list(short), long, lapply(long, joined_equations, short))
  # The equations on alpha hold for this beta, so its normalisation must stay too.
  held <- if (knows_beta) normalised_equations(fit, shape) else new_equations(shape)
  tests <- union_tests(fit, shape, hypotheses, held, plan, with_sandwich(shape, held, plan))
  # A part that the model does not have is not tested.
  absent <- c(length(sides$columns) == 0, fit$rank == 0 || length(sides$rows) == 0)
  tests[c(absent, all(absent))] <- list(NULL)
  names(tests) <- c("short-run", "long-run", "joint")
  table <- new_test_table(
    c(list(test = names(tests)), test_columns(tests)), "vecm_granger", fit, tests, plan, notes
  )
  structure(table, cause = sides$cause, effect = shape$series[sides$effect])
}

# The places of the `cause` among the `causes`, which begin with the `series`, and of the `effect`.
check_sides <- function(cause, effect, series, causes = series) {
  cause <- check_series(cause, "cause", causes)
  if (is.null(effect)) effect <- series[!seq_along(series) %in% cause]
  effect <- check_series(effect, "effect", series)
  if (length(cause) == 0 || length(effect) == 0 || any(cause %in% effect)) {
    abort(
      "argument", "`cause` and `effect` must each have at least one series, and none in common. ",
      "The series are ", listed(quoted(series)), "."
    )
  }
  list(cause = cause, effect = effect)
}

# The names of the `cause`, its `rows` of beta and its `columns` of Psi, the names of those causes
# whose `present` value is among these, and the places of the `effect`.
causal_terms <- function(cause, effect, fit) {
  series <- series_names(fit)
  lags <- model_of(fit)$columns$short_run$series
  causes <- c(lapply(seq_along(series), function(i) {
    list(name = series[i], kind = "level", level = i, short_run = which(lags %in% series[i]))
  }), outside_series(fit))
  names <- make.unique(vapply(causes, `[[`, "", "name"))
  sides <- check_sides(cause, effect, series, names)
  field <- function(name) unlist(lapply(causes[sides$cause], `[[`, name))
  list(
    cause = names[sides$cause], rows = field("level"), columns = sort(field("short_run")),
    present = names[sides$cause][field("kind") %in% c("weak_level", "exog")], effect = sides$effect
  )
}

present_note <- function(sides) {
  paste0(
    "The model conditions on ", listed(sides$present), ", so the short-run test also covers the ",
    "effect within the period."
  )
}

# The pieces of Pi[effect, cause] = 0. The effect can adjust to no more relations than it has
# series, and likewise the cause can be in no more than it has, which bounds k.
level_cause <- function(shape, sides) {
  most <- min(shape$rank, length(sides$effect))
  lapply(min(most, max(0, shape$rank - length(sides$rows))):most, function(k) {
    if (length(sides$rows) == 0) k <- shape$rank
    joined_equations(
      fixed_cells(shape, "beta", beta_cells(shape, as.integer(sides$rows), seq_len(k))),
      fixed_cells(shape, "alpha", alpha_cells(shape, sides$effect, k + seq_len(shape$rank - k)))
    )
  })
}

# With beta known, alpha[effect, ] beta[cause, ]' = 0 is linear in alpha.
known_level_cause <- function(fit, shape, sides) {
  picked <- diag(length(shape$series))[sides$effect, , drop = FALSE]
  weights <- unname(fit$beta[sides$rows, , drop = FALSE]) %x% picked
  list(new_equations(shape, alpha = linear_equations(weights)))
}

#' @export
print.vecm_granger <- function(x, digits = 2, ...) {
  x <- upgrade(x)
  if (!is_whole_table(x, c("test", ratio_columns))) {
    return(NextMethod())
  }
  cat("Granger causality in a ", attr(x, "model"), "\n\n", sep = "")
  print_fields(
    c(H0 = paste("no causality from", listed(attr(x, "cause")), "to", listed(attr(x, "effect"))))
  )
  cat("\n")
  print_ratio_table(x, "test", digits)
}
