# Confidence intervals for the coefficients of a fit.

#' @rdname vecm_fit
#' @export
confint.vecm_fit <- function(object, parm, level = 0.95, type = c("sandwich", "hessian", "opg"),
                             ...) {
  check_call(...)
  object <- upgrade(object)
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  type <- check_choice(type, "type", covariance_types)
  errors <- standard_errors(object, type)
  rows <- seq_along(errors)
  if (!missing(parm)) {
    rows <- name_positions(parm, names(errors))
    if (!all(rows %in% seq_along(errors))) reject("parm", "names or numbers from coef()", parm)
  }
  caution <- if (any(rows <= length(free_cells(object)))) short_sample_note(object)
  if (!is.null(caution)) warn("short", caution)
  intervals <- coef(object) + outer(errors, qnorm(tails))
  kinds <- variance_estimates(object)$kind
  positive <- length(errors) - length(kinds) + which(kinds != "R")
  if (any(rows %in% positive)) {
    # In a few hundred rows the sandwich often falls short of even the normal-theory error.
    if (type == "sandwich") errors <- pmax(errors, standard_errors(object, "hessian"))
    intervals[positive, ] <- root_intervals(coef(object)[positive], errors[positive], tails)
    below_one <- positive[kinds[kinds != "R"] == "B"]
    intervals[below_one, 2] <- pmin(intervals[below_one, 2], 1)
  }
  colnames(intervals) <- paste(format(100 * tails, trim = TRUE), "%")
  intervals[rows, , drop = FALSE]
}

# (sqrt(e) + z s / (2 sqrt(e)))^2: the normal interval for the root of an estimate e with standard
# error s. A GARCH estimate that comes out low has a small standard error too, so a symmetric
# interval misses on one side.
root_intervals <- function(estimates, errors, tails) {
  roots <- sqrt(estimates)
  pmax(roots + outer(errors / (2 * roots), qnorm(tails)), 0)^2
}

# How close beta is to its normal limit depends on the strength n lambda_r of the weakest relation,
# for Johansen's eigenvalue lambda_r: a long sample is short for a relation that adjusts slowly.
# In simulations with one to four trends, 95% intervals covered under 90% below 5 + 25 (p - r).
short_sample_note <- function(fit) {
  if (length(free_cells(fit)) == 0) {
    return(NULL)
  }
  trends <- max(1, nrow(fit$alpha) - fit$rank)
  eigenvalues <- johansen_eigenvalues(johansen_nulls(test_sample(fit), 0))
  if (fit$nobs < 100 || fit$nobs * eigenvalues[fit$rank] < 5 + 25 * trends) {
    paste0(
      "The sample of ", counted(fit$nobs, "row"), " is short for relations that adjust at this ",
      "speed. The standard errors of beta are then too small, and a 95% interval may cover only ",
      "60% to 90% of the time."
    )
  }
}
