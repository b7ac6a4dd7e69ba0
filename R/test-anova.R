#' Compare nested fits
#'
#' Likelihood-ratio tests between fits of the same data, rank and lags: GARCH against a constant
#' variance, spillovers against none, a higher GARCH order, Student's t, leverage or DCC, more
#' deterministic terms, or an estimated against a given \eqn{\beta}.
#'
#' With the maximised log-likelihoods \eqn{\ell_0} of the smaller model and \eqn{\ell_1} of the
#' larger, the statistic is
#' \deqn{LR = 2 (\ell_1 - \ell_0).}{LR = 2 (l1 - l0).}
#' It has a degree of freedom for each parameter that the larger model adds.
#'
#' When the smaller model sets ARCH, GARCH or DCC coefficients to zero, or has normal errors, it
#' lies on a bound of the larger one, and the chi-squared p-value is only a guide. The print-out
#' says so. Fits of different rank have no chi-squared test; use [ca.johansen()], [ca.garch()] or
#' [ca.nsvol()].
#'
#' @param object,... (`vecm_fit`) Two or more fits, in any order.
#' @return An `anova` table with the smallest model first; each row is tested against the one above.
#' @examples
#' x <- log(usrates)
#' anova(vecm.johansen(x, r = 2), vecm.garch(x, r = 2), vecm.garch(x, r = 2, spillover = TRUE))
#' @export
anova.vecm_fit <- function(object, ...) {
  fits <- lapply(list(object, ...), check_estimated, "...")
  if (length(fits) < 2) abort("argument", "anova() needs at least two fits to compare.")
  sizes <- vapply(fits, function(fit) attr(logLik(fit), "df"), 0)
  fits <- unname(fits[order(sizes)])
  sizes <- sort(unname(sizes))
  on_bound <- unlist(Map(check_nested, fits[-length(fits)], fits[-1]))
  logliks <- vapply(fits, `[[`, 0, "loglik")
  ratios <- c(NA, 2 * diff(logliks))
  # The normal is only the limit of Student's t, so it can beat one with the most degrees of
  # freedom.
  is_normal <- vapply(fits, function(fit) is.finite(error_df(fit)) && error_df(fit) > 999, NA)
  ratios[is_normal] <- pmax(ratios[is_normal], 0)
  if (any(ratios < -1e-4, na.rm = TRUE)) {
    warn("convergence", "A larger model has the lower likelihood, so it is not at its maximum.")
  }
  table <- new_frame(list(
    Parameters = sizes, logLik = logliks, Df = c(NA, diff(sizes)), Chisq = ratios,
    "Pr(>Chisq)" = pchisq(ratios, c(NA, diff(sizes)), lower.tail = FALSE)
  ))
  models <- vapply(fits, function(fit) {
    variance <- c(variance_words(fit), family_of(fit$family)$title)[[1]]
    paste0(
      variance, "; ", sub("^none$", "no deterministic terms", deterministic_words(fit$settings)),
      if (is_partial(fit)) paste("; given", listed(weak_names(fit))),
      if (!is.null(fit$settings$beta)) "; beta given",
      if (!is.null(fit$settings$restrictions)) "; restricted"
    )
  }, "")
  notes <- c(
    if (any(on_bound)) {
      paste0(
        "The smaller model lies on a bound of model ", listed(which(on_bound) + 1),
        ", so the chi-squared p-value is only a guide there."
      )
    },
    if (any(vapply(fits, function(fit) !is_maximum(fit), NA))) {
      "A one-step fit is not a maximum, so its likelihood ratio is only a guide."
    }
  )
  heading <- c(
    "Likelihood-ratio tests\n",
    strwrap(c(paste0("Model ", seq_along(fits), ": ", models), notes), 78, exdent = 2), ""
  )
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

# Refuses fits that are not nested; otherwise says whether the smaller lies on a bound.
check_nested <- function(small, large) {
  refuse <- function(reason) abort("nested", "The fits are not nested: ", reason, ".")
  same_rows <- identical(residual_rows(small), residual_rows(large)) &&
    small$settings$integration == large$settings$integration
  if (!same_rows || !identical(unname(small$data$values), unname(large$data$values))) {
    refuse("they must have the same data and lags")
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
  ours <- variance_terms(small)
  theirs <- variance_terms(large)
  if (!all(ours %in% theirs)) refuse("the smaller has a variance parameter that the larger lacks")
  if (attr(logLik(small), "df") == attr(logLik(large), "df")) {
    refuse("they have the same parameters")
  }
  any(grepl("^(A|B|dcc|df) ", setdiff(theirs, ours)))
}

# Are the two fits' relations among the same rows, and do the equations of the larger add nothing to
# those of the smaller?
implies_restrictions <- function(small, large) {
  if (small$rank == 0 || !identical(rownames(small$beta), rownames(large$beta))) {
    return(FALSE)
  }
  shape <- model_shape(small)
  own <- fit_equations(small, shape)
  theirs <- fit_equations(large)[c("beta", "alpha")]
  both <- joined_equations(own, replace(new_equations(shape), names(theirs), theirs))
  identical(count_parameters(both, shape)$parameters, count_parameters(own, shape)$parameters)
}

# The smaller fit is nested if its short-run regressors W are combinations of the larger's, and its
# long-run regressors are combinations of the larger's W and long-run regressors. The latter are
# X*, or X* beta where beta is given. That part holds anyway if its restrictions are `implied`.
nested_mean <- function(small, large, implied) {
  inner <- design_matrices(core_sample(small))
  outer <- design_matrices(core_sample(large))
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
