#' Make the fit that a comparison advises
#'
#' Calls [vecm.johansen()], [vecm.garch()] or [vecm.nsvol()], whichever [ca.compare()] advised, with
#' its data, lag, terms and rank, and with the GARCH model that it chose.
#'
#' An explosive or degenerate fit is never advised; see [vecm_fit]. If your own arguments would give
#' one, the next best family that gives none takes over, with a message. If every family is
#' explosive at the chosen rank, that rank rests on a bubble and not on a relation, and the advice
#' is for the highest lower rank that has a sound fit.
#'
#' @param ranks (`ca_comparison` or `ca_test`) The result of [ca.compare()]. A single test gives the
#'   fit of its own family.
#' @param ... Further arguments of that family's function, such as `beta`.
#' @param r (`integer(1)`) The rank, if not the advised one.
#' @return A [vecm_fit].
#' @examples
#' set.seed(1)
#' ranks <- ca.compare(log(usrates[, c("FEDFUNDS", "GS1")]), B = 99)
#' vecm.fit(ranks)
#' vecm.fit(ranks, beta = c(1, -1))$beta
#' @export
vecm.fit <- function(ranks, ..., r) {
  if (missing(ranks)) abort("argument", "`ranks`, the result of ca.compare(), is missing.")
  ranks <- check_class(ranks, "ranks", c("ca_comparison", "ca_test"), "a result of ca.compare()")
  # Among the dots, R would take `r` for short for `ranks`.
  if (missing(r)) advised_fit(ranks, ...) else advised_fit(ranks, r = r, ...)
}

advised_fit <- function(source, ...) {
  if (inherits(source, "ca_test")) {
    return(fitter_of(source$family)(source, ...))
  }
  if (!is.null(source[["advised.rank"]])) source$rank <- source$advised.rank
  is_degenerate <- ...length() > 0 &&
    length(trial_fit(source$recommended, source, ...)$degenerate) > 0
  family <- if (is_degenerate) first_sound(source, source[["families"]], ...)
  if (is.null(family)) family <- source$recommended
  if (family != source$recommended) {
    inform(
      "advice", "With these arguments vecm.", source$recommended, "() gives no sound fit, so this ",
      "is from vecm.", family, "()."
    )
  }
  fitter_of(family)(source, ...)
}

# A family's fit from a test or a comparison; NULL if it fails.
trial_fit <- function(family, source, ...) {
  tryCatch(quietly(fitter_of(family)(source, ...)), volcoint_error = function(error) NULL)
}

# Why that is no sound fit; NULL if it is one.
fit_fault <- function(family, source, ...) {
  fit <- trial_fit(family, source, ...)
  if (is.null(fit) || !fit$converged) {
    "fails"
  } else if (!is.null(explosive_words(fit))) {
    "is explosive"
  } else if (length(fit$degenerate) > 0) {
    "is degenerate"
  }
}

first_sound <- function(source, families, ...) {
  Find(function(family) is.null(fit_fault(family, source, ...)), families)
}
