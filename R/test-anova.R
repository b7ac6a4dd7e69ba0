#' Compare nested fits
#'
#' Tests between fits of the same data and rank: more lags, GARCH against a constant variance,
#' spillovers against none, a higher GARCH order, Student's t, leverage or DCC, more deterministic
#' terms, or an estimated against a given \eqn{\beta}. Fits of different rank have no chi-squared
#' test; use [ca.johansen()], [ca.garch()] or [ca.nsvol()].
#'
#' With the maximised log-likelihoods \eqn{\ell_0} of the smaller model and \eqn{\ell_1} of the
#' larger, the column `Chisq` is
#' \deqn{LR = 2 (\ell_1 - \ell_0),}{LR = 2 (l1 - l0),}
#' and `Df` counts the parameters that the larger model adds. If those belong to the mean, or are
#' the degrees of freedom of Student's t, the p-value is that of LR in the chi-squared law. Normal
#' errors lie on a bound of Student's t, which makes that p-value up to twice too large.
#'
#' A fit with fewer lags is estimated again on the rows of the one with the most, so its
#' log-likelihood in the table is not its own. The chi-squared law needs the right model of the
#' variance; [test.lag()] and [vecm.restrict()] have p-values that do not.
#'
#' @section Parameters of the variance:
#' Under fat tails LR finds spillovers, leverage and other variance terms that are not there. So
#' where the larger model adds any, the p-value is that of a robust score test, and the heading
#' says so. With the scores s of the added terms at the smaller fit, less their projection on those
#' of the other parameters, and their covariance V, the statistic is
#' \deqn{S = \max_d \, (2 d's - d'Vd).}{S = max over d of (2 d's - d'V d).}
#' The step d may not be negative for an ARCH, GARCH or DCC coefficient. S is chi-squared with a
#' degree of freedom for each parameter that the best step moves, and the p-value is 1 if there is
#' none. V is the outer product of the scores or the information, whichever gives the larger
#' p-value.
#'
#' A GARCH term without an ARCH term, and DCC's b, are not identified in the smaller model. They are
#' set to 0.85 and not tested. Terms that the same step adds to the mean, and Student's t, add their
#' likelihood ratio to S.
#'
#' Spillovers also get Wald's test with the sandwich, on the estimates that are above zero. Between
#' normal fits that differ in no other variance term, the p-value is twice the smaller of the two.
#' Between t fits it is the larger. Under fat tails, t fits have much more power.
#' `docs/replication.md` in the package's source has the figures.
#'
#' @param object,... (`vecm_fit`) Two or more fits, in any order.
#' @param test (`character(1)`) `"Chisq"` or `"LRT"`, as other methods of `anova()` take it. Both
#'   give the same table.
#' @return An `anova` table with the smallest model first; each row is tested against the one above.
#' @eval sources(
#'   "The score test against one-sided alternatives" = "silvapulle1995",
#'   "Robust tests in GARCH models" = "bollerslev1992"
#' )
#' @examples
#' x <- log(usrates)
#' anova(vecm.johansen(x, r = 2), vecm.garch(x, r = 2), vecm.garch(x, r = 2, spillover = TRUE))
#' anova(vecm.johansen(x, r = 2, K = 2), vecm.johansen(x, r = 2, K = 4))
#' @export
anova.vecm_fit <- function(object, ..., test = c("Chisq", "LRT")) {
  check_choice(test, "test", c("Chisq", "LRT"))
  fits <- lapply(list(object, ...), check_estimated, "...")
  if (length(fits) < 2) abort("argument", "anova() needs at least two fits to compare.")
  lags <- vapply(fits, function(fit) fit$settings$K, 0L)
  words <- paste0(vapply(fits, model_words, ""), if (any(lags != lags[1])) paste("; K =", lags))
  fits <- lapply(fits, on_rows_of_lags, max(lags))
  sizes <- vapply(fits, function(fit) attr(logLik(fit), "df"), 0)
  fits <- unname(fits[order(sizes)])
  words <- words[order(sizes)]
  sizes <- sort(unname(sizes))
  Map(check_nested, fits[-length(fits)], fits[-1])
  logliks <- vapply(fits, `[[`, 0, "loglik")
  ratios <- c(NA, 2 * diff(logliks))
  # The normal is only the limit of Student's t, so it can beat one with the most degrees of
  # freedom.
  is_normal <- vapply(fits, function(fit) is.finite(error_df(fit)) && error_df(fit) > 999, NA)
  ratios[is_normal] <- pmax(ratios[is_normal], 0)
  if (any(ratios < -1e-4, na.rm = TRUE)) {
    warn("convergence", "A larger model has the lower likelihood, so it is not at its maximum.")
  }
  p_values <- pchisq(ratios, c(NA, diff(sizes)), lower.tail = FALSE)
  robust <- Filter(function(row) {
    added <- setdiff(variance_terms(fits[[row]]), variance_terms(fits[[row - 1]]))
    !all(startsWith(added, "df "))
  }, seq_along(fits)[-1])
  for (row in robust) p_values[row] <- variance_test(fits[[row - 1]], fits[[row]])$p.value
  notes <- c(
    if (any(lags != lags[1])) {
      paste0("All are fitted to the same rows, ", span_words(residual_time(fits[[1]])), ".")
    },
    if (length(robust) > 0) {
      paste0(
        "Fat tails inflate Chisq where the variance gains terms, so the p-value of model ",
        listed(robust), " is from a robust test."
      )
    },
    if (!all(vapply(fits, is_maximum, NA))) {
      "A one-step fit is not a maximum, so its likelihood ratio is only a guide."
    }
  )
  table <- new_frame(list(
    Parameters = sizes, logLik = logliks, Df = c(NA, diff(sizes)), Chisq = ratios,
    "Pr(>Chisq)" = p_values
  ))
  # As stats writes it, since other packages read the models from one string, a line each.
  models <- paste0("Model ", seq_along(fits), ": ", words, collapse = "\n")
  heading <- c("Tests of nested fits\n", models, strwrap(notes, 78, exdent = 2), "")
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

on_rows_of_lags <- function(fit, lags) {
  if (fit$settings$K == lags) {
    return(fit)
  }
  refuse_one_step(fit, "a comparison of lag orders")
  check_length(replace(setup_of(fit), "settings", list(replace(fit$settings, "K", lags))))
  fit_model(with_zero_lags(fit, lags), fit$rank)
}

model_words <- function(fit) {
  variance <- c(variance_words(fit), family_of(fit)$title)[[1]]
  paste0(
    variance, "; ", sub("^none$", "no deterministic terms", deterministic_words(fit$settings)),
    if (is_partial(fit)) paste("; given", listed(weak_names(fit))),
    if (!is.null(known_beta(fit))) "; beta given",
    if (!is.null(fit$settings$restrictions)) "; restricted"
  )
}

# Refuses fits that are not nested.
check_nested <- function(small, large) {
  refuse <- function(reason) abort("nested", "The fits are not nested: ", reason, ".")
  same_rows <- identical(residual_rows(small), residual_rows(large)) &&
    small$settings$integration == large$settings$integration
  if (!same_rows || !identical(unname(small$data$values), unname(large$data$values))) {
    refuse("they must have the same data")
  }
  if (small$rank != large$rank) {
    refuse("their ranks differ, which takes a rank test such as ca.garch()")
  }
  if (!identical(held_path(small), held_path(large))) {
    refuse("a covariance path must be the same in both")
  }
  implied <- implies_restrictions(small, large)
  if (!is.null(large$settings$restrictions) && !implied) {
    refuse("the larger has a restriction that the smaller lacks")
  }
  if (!nested_mean(small, large, implied)) {
    refuse("the smaller has a term in its mean that the larger lacks")
  }
  if (!all(variance_terms(small) %in% variance_terms(large))) {
    refuse("the smaller has a variance parameter that the larger lacks")
  }
  if (!has_regressors_of(large, small)) {
    refuse("the larger must have the smaller's `variance.exog` as its first columns")
  }
  on_relations <- function(fit) fit_equations(fit)[c("beta", "alpha")]
  if (has_variance_ect(small$settings) && !identical(on_relations(small), on_relations(large))) {
    refuse("each has its own relations in its variances, so use vecm.restrict()")
  }
  if (attr(logLik(small), "df") == attr(logLik(large), "df")) {
    refuse("they have the same parameters")
  }
}

has_regressors_of <- function(large, small) {
  own <- unname(small$settings[["variance.exog"]])
  theirs <- large$settings[["variance.exog"]]
  has_variance_ect(large$settings) >= has_variance_ect(small$settings) &&
    (is.null(own) || identical(own, unname(theirs[, seq_len(ncol(own)), drop = FALSE])))
}

# Are the two fits' relations among the same regressors, and do the equations of the larger add
# nothing to those of the smaller? Names cannot tell, since unnamed regressors all get the same.
implies_restrictions <- function(small, large) {
  regressors <- function(fit) unname(counted_terms(fit)$restricted)
  if (!identical(regressors(small), regressors(large))) {
    return(FALSE)
  }
  shape <- model_shape(small)
  own <- fit_equations(small, shape)
  theirs <- fit_equations(large)
  theirs$short_run <- on_columns(theirs$short_run, column_names(large, "short_run"), shape)
  both <- joined_equations(own, theirs)
  identical(count_parameters(both, shape)$parameters, count_parameters(own, shape)$parameters)
}

# The smaller fit is nested if its short-run regressors W are combinations of the larger's, and its
# long-run regressors are combinations of the larger's W and long-run regressors. The latter are
# X*, or X* beta where beta is given. That part holds anyway if its restrictions are `implied`.
nested_mean <- function(small, large, implied) {
  design <- function(fit) {
    design <- design_of(fit)
    if (!is.null(known_beta(fit))) design$long_run <- design$long_run %*% fit$beta
    design
  }
  inner <- design(small)
  outer <- design(large)
  has_short_run <- lies_in(inner$short_run, outer$short_run)
  if (small$rank == 0 || implied) {
    return(has_short_run)
  }
  has_short_run && lies_in(inner$long_run, cbind(outer$short_run, outer$long_run))
}

# Levels can lie far from zero, so what is left of a column is judged against its variation.
lies_in <- function(columns, basis) {
  left <- colSums(purge(columns, basis)^2)
  all(left <= 1e-14 * colSums(scale(columns, scale = FALSE)^2) + 1e-24 * colSums(columns^2))
}

variance_terms <- function(fit) {
  parameters <- variance_estimates(fit)
  if (!is.null(parameters)) {
    return(do.call(paste, parameters[c("kind", "series", "source", "lag")]))
  }
  cells <- which(lower.tri(fit$Sigma, diag = TRUE), arr.ind = TRUE)
  paste(ifelse(cells[, 1] == cells[, 2], "omega", "R"), cells[, 1], cells[, 2], 0)
}
