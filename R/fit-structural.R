#' Structural shocks
#'
#' Writes the errors of a fit as \eqn{\varepsilon_t = B u_t}, where the shocks \eqn{u_t} are
#' uncorrelated and have variance one on average. The impact matrix B holds their effects in the
#' same period, and \eqn{\Xi B} their effects in the long run, with
#' \deqn{\Xi = \beta_\perp (\alpha_\perp' (I - \sum_j \Gamma_j) \beta_\perp)^{-1} \alpha_\perp'.}{
#'   Xi = beta_perp (alpha_perp' (I - sum_j Gamma_j) beta_perp)^-1 alpha_perp'.}
#' The symbols are those of [vecm_fit], and the columns of \eqn{\alpha_\perp} and \eqn{\beta_\perp}
#' are at right angles to those of \eqn{\alpha} and \eqn{\beta}.
#' The covariance \eqn{BB'} leaves p (p - 1) / 2 parameters of B open, which zeros or the changing
#' volatility must settle.
#'
#' @section Identification by zeros:
#' B maximises the Gaussian likelihood, given \eqn{\Xi} and the average residual covariance. A shock
#' whose column of `long.run` is all zeros is transitory. There can be at most r of those, and each
#' counts as p - r restrictions, the rank of \eqn{\Xi}.
#'
#' The zeros may identify only some of the shocks, such as the permanent ones. The result then holds
#' those, and a message names the rest. They form one block, `"others"`, whose total is identified
#' and appears in [vecm.fevd()] and [vecm.history()]. Zeros that identify no shock are an error.
#'
#' Zeros that identify the shocks only locally give a warning if the search finds a second B that
#' fits as well. Each shock's sign
#' makes its impact on its own series positive; where that is fixed at zero, its long-run effect on
#' that series; and otherwise its largest impact.
#'
#' More zeros than are needed are tested by \eqn{LR = n \log(|BB'| / |\Sigma|)}. Its chi-squared
#' p-value is that of `vars::SVEC()`. It assumes a constant variance and takes \eqn{\Xi} as known,
#' so with zeros in `long.run` it is far too small. The bootstrap gives each estimated shock random
#' signs of its own, and estimates everything again. It allows any volatility that leaves the shocks
#' uncorrelated in each period.
#'
#' @section Identification by volatility:
#' If the variances \eqn{\lambda_{it}} of the shocks do not move in proportion, only one B keeps the
#' shocks uncorrelated throughout. The estimate has \eqn{BB' = \Sigma}, and solves
#' \deqn{\sum_t u_{it} u_{jt} (1 / \lambda_{it} - 1 / \lambda_{jt}) = 0}{
#'   sum_t u[i,t] u[j,t] (1 / lambda[i,t] - 1 / lambda[j,t]) = 0}
#' for every pair. For a GARCH fit, \eqn{\lambda_{it}} is a GARCH(1, 1) fitted to that shock. For a
#' kernel fit it is the fit's kernel average of the shock's other squares, or what a known path
#' implies. The equations hold even if that model of \eqn{\lambda} is wrong, but B must be constant.
#'
#' The shocks take the order that maximises the product of the absolute diagonal of B, and the signs
#' that make that diagonal positive. So each is named after a series that it moves much. In a
#' bootstrap draw they take the order and signs that correlate best with the estimated shocks.
#'
#' A pair is told apart only if the ratio of its variances moves. Its `strength` is the t ratio of
#' the covariance of \eqn{(u_{it}^2 - u_{jt}^2) / (u_{it}^2 + u_{jt}^2)} with
#' \eqn{\log(\lambda_{it} / \lambda_{jt})}. Below 3 there is a warning: those two shocks may then be
#' an arbitrary mixture, and their bands too narrow.
#'
#' @inheritParams vecm.restrict
#' @param fit (`vecm_fit`) A fit of any rank and family.
#' @param impact,long.run (`matrix` or `NULL`) A row for each series and a column for each shock,
#'   with `NA` for a free entry and 0 for a zero. Column names name the shocks, which otherwise take
#'   the names of the series.
#' @param identify (`character(1)`) By `"zeros"`, or by the `"volatility"` of a GARCH or kernel fit.
#' @param B (`integer(1)`) The number of bootstrap draws for the test of surplus zeros.
#' @return A list of class `vecm_structural`, for [vecm.irf()], [vecm.fevd()], [vecm.history()] and
#'   [price.discovery()]. `as.data.frame()` gives the cells of its two matrices, and
#'   [confint.vecm_structural()] their intervals. `coef()` gives the impact matrix, and
#'   `residuals()` the shocks.
#'   \describe{
#'     \item{`impact`, `long.run`}{B and \eqn{\Xi B}, with a column for each identified shock.}
#'     \item{`others`}{The remaining columns of B, if there are any. Only their outer product is
#'       identified.}
#'     \item{`permanent`}{For each shock, whether it has any long-run effect.}
#'     \item{`shocks`, `variances`}{\eqn{u_t} and its fitted variances, in the time class of the
#'       data. `plot()` shows them.}
#'     \item{`test`}{With surplus zeros, an `htest` whose fields are as in [vecm.restrict()].}
#'     \item{`identified`, `notes`}{Whether there was no warning about the identification, and its
#'       words if there was.}
#'     \item{`strength`}{By volatility, the matrix of each pair's t ratio.}
#'   }
#' @eval sources(
#'   "Identification by zeros" = c("king1991", "lutkepohl2005"),
#'   "Identification by volatility" = c("rigobon2003", "lanne2008"),
#'   "Its estimating equations" = "pham2001",
#'   "The wild bootstrap of a VECM" = "boswijk2016"
#' )
#' @seealso [as.vec2var()]
#' @examples
#' x <- log(usrates[, c("FEDFUNDS", "GS1")])
#' # One shock moves the rates for good, and the other does not.
#' zeros <- cbind(permanent = c(NA, NA), transitory = c(0, 0))
#' shocks <- vecm.structural(vecm.johansen(x, r = 1), long.run = zeros)
#' shocks
#' set.seed(1)
#' plot(vecm.irf(shocks, B = 199))
#' vecm.structural(vecm.nsvol(x, r = 1), identify = "volatility")
#' @export
vecm.structural <- function(fit, impact = NULL, long.run = NULL,
                            identify = c("zeros", "volatility"), B = 999,
                            threads = default.threads(), ...) {
  check_call(...)
  fit <- check_estimated(fit)
  identify <- check_choice(identify, "identify", c("zeros", "volatility"))
  draws <- check_count(B, "B", 0, most_draws)
  threads <- check_threads(threads)
  if (nrow(fit$Sigma) > most_shocks) {
    abort("limit", "A structural model takes at most ", most_shocks, " series.")
  }
  found <- if (identify == "zeros") {
    shocks_by_zeros(fit, check_zeros(impact, long.run, series_names(fit)), draws, threads)
  } else if (is.null(impact) && is.null(long.run)) {
    shocks_by_volatility(fit)
  } else {
    abort("argument", "Identification by volatility takes no zeros in `impact` or `long.run`.")
  }
  for (note in found$notes) warn("identification", note)
  new_structural(fit, identify, found)
}

most_shocks <- 30

# `found` has the `impact` of all shocks with its names, their `variances`, the impact of any
# `others` that are not identified, and the method's own fields.
new_structural <- function(fit, identify, found) {
  long_run <- long_run_effects(fit_var(fit), fit) %*% found$impact
  long_run[found$zeros$long.run] <- 0
  dimnames(long_run) <- dimnames(found$impact)
  scale <- sqrt(diag(fit$Sigma))
  kept <- !colnames(long_run) %in% colnames(found[["others"]])
  dated <- function(values) {
    in_time_class(
      unname(values)[, kept, drop = FALSE], residual_time(fit), colnames(long_run)[kept]
    )
  }
  shocks <- dated(tcrossprod(fit$residuals, shock_weights(found$impact)))
  found$variances <- dated(found$variances)
  found$impact <- found$impact[, kept, drop = FALSE]
  new_object(c(found, list(
    long.run = long_run[, kept, drop = FALSE],
    permanent = (colSums(abs(long_run / scale) > 1e-8) > 0)[kept], shocks = shocks,
    identified = length(found$notes) == 0, identify = identify, fit = fit
  )), "vecm_structural")
}

# The square matrix B. Its columns for the shocks that are not identified are one choice of many.
whole_impact <- function(structural) {
  if (is.null(structural[["others"]])) {
    return(structural$impact)
  }
  cbind(structural$impact, structural$others)[, colnames(structural$zeros$impact)]
}

# B^-1, whatever the units of the series.
shock_weights <- function(impact) {
  scale <- sqrt(rowSums(impact^2))
  solve(impact / scale) / rep(scale, each = nrow(impact))
}

# The resampler that gives each shock signs of its own. The projection b_j a_j' takes an error to
# what shock j causes of it.
shock_flips <- function(impact) {
  weights <- shock_weights(impact)
  projections <- lapply(seq_len(ncol(impact)), function(j) outer(impact[, j], weights[j, ]))
  list(resampler = "projections", projections = projections)
}

# Xi, for a VAR with the rank and the units of the fit. A row that is only rounding error, as that
# of a stationary series is, becomes zero.
long_run_effects <- function(phi, fit) {
  p <- nrow(fit$Sigma)
  if (fit$rank == p) {
    return(matrix(0, p, p))
  }
  scale <- sqrt(diag(fit$Sigma))
  units <- outer(scale, 1 / scale)
  polynomial <- var_polynomial(lapply(phi, `/`, units))
  slope <- at_one(over_difference(polynomial))
  spaces <- svd(at_one(polynomial))
  trends <- (fit$rank + 1):p
  left <- spaces$u[, trends, drop = FALSE]
  right <- spaces$v[, trends, drop = FALSE]
  right[rowSums(right^2) < 1e-18, ] <- 0
  units * right %*% solve(crossprod(left, slope %*% right), t(left), tol = 0)
}

#' @export
as.data.frame.vecm_structural <- function(x, row.names = NULL, optional = FALSE, ...) {
  setNames(cell_table(upgrade(x)[c("impact", "long.run")]), c("matrix", "series", "shock", "value"))
}

#' @export
summary.vecm_structural <- function(object, ...) upgrade(object)

#' @export
coef.vecm_structural <- function(object, ...) upgrade(object)$impact

#' @export
residuals.vecm_structural <- function(object, ...) upgrade(object)$shocks

#' @export
print.vecm_structural <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  fit <- x$fit
  cat("Structural shocks of a ", model_title(fit), "\n\n", sep = "")
  print_header(fit)
  kind <- function(chosen) if (any(chosen)) listed(names(which(chosen)), most = 20)
  print_fields(c(
    Identified = paste0(
      "by ", x$identify, if (length(x$strength) > 1) {
        paste("; the weakest pair has strength", fixed(min(x$strength, na.rm = TRUE), 1))
      }
    ),
    Permanent = kind(x$permanent), Transitory = kind(!x$permanent),
    Others = if (!is.null(x[["others"]])) {
      paste(listed(colnames(x$others), most = 20), "are not identified, and form one block")
    },
    "Surplus zeros" = if (!is.null(x$test)) test_words(x$test),
    note_fields(c(x$notes, x$test$notes, held_fixed_note(fit)))
  ))
  cat("\nImpact, a column for each shock\n")
  print(x$impact, digits = digits)
  cat("\nLong-run effect\n")
  print(x$long.run, digits = digits)
  invisible(x)
}
