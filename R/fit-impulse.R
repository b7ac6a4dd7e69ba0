#' Impulse responses and variance decompositions
#'
#' `vecm.irf()` gives the response of each series to a shock of one standard deviation in each
#' other. `vecm.fevd()` gives the share of each shock in each series' forecast error variance. Both
#' use the average covariance of the fit's residuals, and with `integration` above 1 they describe
#' the differenced series.
#'
#' Let \eqn{\Psi_h} be the effect of an error on the levels h periods later, in the model of
#' [vecm_fit], and let the columns of P be the shocks. The responses, and the share of shock j in
#' series i at horizon h, are
#' \deqn{\Theta_h = \Psi_h P, \qquad
#'   \frac{\sum_{s<h} \Theta_{s,ij}^2}{\sum_{s<h} \sum_k \Theta_{s,ik}^2}.}{
#'   Theta_h = Psi_h P, and sum_{s<h} Theta_s[i,j]^2 / sum_{s<h} sum_k Theta_s[i,k]^2.}
#' P is the lower Cholesky factor of the covariance \eqn{\Sigma}, or the impact matrix of
#' [vecm.structural()]. For generalized shocks it is \eqn{\Sigma}, with column j divided by
#' \eqn{\sqrt{\Sigma_{jj}}}.
#'
#' As h grows, the share tends to that of the squared long-run effects in a series with a trend, and
#' to that of the whole variance in a stationary series. `n.ahead = Inf` adds this limit. Structural
#' shocks that are not identified have no responses, and share one column `"others"`.
#'
#' @section Series without an equation:
#' `impulse` may name a series of `weak.exog`, `exog` or `exog.restricted`. The responses are then
#' its dynamic multipliers, with all other such series held fixed. A series in the relations rises
#' by one unit in period 0 and stays there, so the responses tend to a new equilibrium. A column of
#' `exog` rises by one unit in period 0 only, and `cumulative = TRUE` gives the responses to a rise
#' that lasts. A short sample overstates the speed of adjustment, so their bands also span the
#' percentiles less twice the bootstrap's bias.
#'
#' @section Bands:
#' The bands are percentiles of a wild bootstrap that fits the family's model again in every draw.
#' Sign flips leave the residual covariance almost fixed, so its error is drawn separately, from
#' Student's t with \eqn{n^{1/4}} degrees of freedom and a spread read off the slowest moves in the
#' squared residuals. That allows for volatility clusters, at the price of bands on impact that are
#' about a quarter wider than a constant variance needs. They are still somewhat too narrow when
#' clusters are long beside the sample, or the errors have no fourth moment.
#'
#' The estimate uses the covariance without a correction for degrees of freedom, as vars does, so in
#' a short sample its shock is too small. A band spans the percentiles both with and without that
#' correction. Where the bootstrap's own bias would still leave the estimate outside, as for a
#' variance share near 0, the band reaches out to it.
#'
#' A break or trend in the variance widens those bands a great deal, since it leaves the size of a
#' typical shock in doubt. [vecm.nsvol()] takes the variance path as given, and its bands are for a
#' shock of the sample's average size.
#'
#' Structural shocks are identified again in every draw. For those from volatility, each shock gets
#' random signs of its own, which shows the error of the impact matrix apart from the shocks' sizes.
#'
#' @inheritParams ca.johansen
#' @param fit (`vecm_fit` or `vecm_structural`) A fit of any family, or its [vecm.structural()]
#'   shocks, which take no `type`.
#' @param n.ahead (`integer(1)`) The last horizon. For variance shares, `c(24, Inf)` adds the
#'   infinite horizon to the first 24, and `Inf` adds it to the first 20.
#' @param type (`character(1)`) `"orthogonal"` shocks follow the order of the series, by Cholesky.
#'   `"generalized"` shocks are each taken as if first, so the order does not matter; their
#'   variance shares are rescaled to sum to one.
#' @param B (`integer(1)`) The number of bootstrap draws, 0 for no bands.
#' @param level (`numeric(1)`) The coverage of the bands.
#' @param cumulative (`logical(1)`) Sum the responses up to each horizon? That gives the response of
#'   a level when the series is its change, as inflation is of prices.
#' @param unit (`logical(1)` or `character`) With `TRUE`, each shock moves its own series by one
#'   unit on impact, or the series that it moves most if that impact is zero. Names choose the
#'   series, for all shocks or for each. The print-out says which it is.
#' @param impulse (`character`, `integer` or `NULL`) The shocks, or series without an equation, to
#'   respond to. By default all shocks.
#' @return A list of class `vecm_irf` or `vecm_fevd`. Its `irf` or `fevd`, `lower` and `upper` are
#'   arrays of horizon by response by impulse; horizons start at 0 for responses and at 1 for
#'   shares. `failed` counts the draws that were left out. `as.data.frame()` gives one long table.
#' @eval sources(
#'   "Orthogonal shocks, and variance decompositions" = c("sims1980", "lutkepohl2005"),
#'   "Generalized shocks" = "pesaran1998", "Dynamic multipliers" = "lutkepohl2005",
#'   "The wild bootstrap of a VECM" = "boswijk2016"
#' )
#' @examples
#' fit <- vecm.johansen(log(usrates), r = 2, K = 2)
#' set.seed(1)
#' plot(vecm.irf(fit, n.ahead = 24, B = 199))
#' vecm.fevd(fit, n.ahead = c(24, Inf), type = "generalized", B = 0)
#'
#' # How fast does a lasting rise in the one-year yield reach the bill rate?
#' partial <- vecm.johansen(usrates[, c("TB3MS", "GS1")], r = 1, weak.exog = "GS1")
#' vecm.irf(partial, n.ahead = 24, B = 199, impulse = "GS1")
#' @export
vecm.irf <- function(fit, n.ahead = 20, type = c("orthogonal", "generalized"), B = 499,
                     level = 0.95, threads = default.threads(), cumulative = FALSE, unit = FALSE,
                     impulse = NULL, ...) {
  check_call(...)
  horizons <- 0:check_count(n.ahead, "n.ahead", 0, 1e4)
  shocks <- impulse_shocks(fit, type)
  cumulative <- check_flag(cumulative, "cumulative")
  chosen <- chosen_impulses(shocks, impulse)
  rows <- unit_rows(shocks, unit, chosen$shocks)
  if (length(chosen$outside) > 0 && is.null(shocks$plan)) shocks$plan <- apart_flips(shocks$fit)
  outside <- outside_responses(shocks$fit, chosen$outside, length(horizons))
  measure <- function(model) {
    impact <- model$impact[, chosen$shocks, drop = FALSE]
    if (!is.null(rows)) impact <- sweep(impact, 2, impact[cbind(rows, seq_along(rows))], `/`)
    values <- c(responses(model$phi, impact, length(horizons)), outside(model))
    values <- array(values, c(length(horizons), nrow(impact), length(chosen$names)))
    (if (cumulative) running_sums(values) else values)[, , chosen$order, drop = FALSE]
  }
  is_outside <- chosen$order > length(chosen$shocks)
  kinds <- ifelse(is_outside, "multiplier", if (is.null(rows)) "sized" else "unit")
  found <- measure_with_bands(
    shocks, measure, bootstrap_plan(B, threads), check_level(level),
    rep(kinds, each = length(horizons) * nrow(shocks$impact))
  )
  found$cumulative <- cumulative
  found$impulses <- c(shock_words(shocks, chosen$shocks, rows), outside_words(chosen$outside))
  found$impulses <- found$impulses[chosen$order]
  found$outside <- is_outside
  if (is.null(impulse)) found$notes <- c(found$notes, outside_hint(shocks$fit))
  new_impulse("irf", found, shocks, horizons, chosen$names, level, B)
}

#' @rdname vecm.irf
#' @export
vecm.fevd <- function(fit, n.ahead = 20, type = c("orthogonal", "generalized"), B = 499,
                      level = 0.95, threads = default.threads(), ...) {
  check_call(...)
  has_limit <- is.numeric(n.ahead) && isTRUE(last_of(n.ahead) == Inf)
  if (has_limit) n.ahead <- if (length(n.ahead) == 1) 20 else n.ahead[-length(n.ahead)]
  count <- check_count(n.ahead, "n.ahead", 1, 1e4)
  shocks <- impulse_shocks(fit, type)
  parts <- shock_parts(shocks)
  p <- nrow(parts)
  is_explosive <- has_limit && has_explosive_root(shocks$fit)
  measure <- function(model) {
    sums <- matrix(running_sums(responses(model$phi, model$impact, count)^2), count)
    if (has_limit) sums <- rbind(sums, if (is_explosive) NA else c(limit_sums(model, shocks$fit)))
    sums <- matrix(sums, ncol = p) %*% parts
    array(sums / rowSums(sums), c(count + has_limit, p, ncol(parts)))
  }
  plan <- bootstrap_plan(B, threads)
  found <- measure_with_bands(shocks, measure, plan, check_level(level), "share")
  if (is_explosive) found$notes <- c(found$notes, "An explosive fit has no infinite horizon.")
  horizons <- c(seq_len(count), if (has_limit) Inf)
  new_impulse("fevd", found, shocks, horizons, colnames(parts), level, B)
}

# An array of horizon by response by impulse.
responses <- function(phi, impact, count) {
  stacked <- do.call(rbind, moving_average(phi, count - 1)) %*% impact
  aperm(array(stacked, c(nrow(impact), count, ncol(impact))), c(2, 1, 3))
}

running_sums <- function(values) array(apply(values, 2:3, cumsum), dim(values))

has_explosive_root <- function(fit) largest_root(join_lags(fit_var(fit))) > 1 + explosive_margin

# A matrix whose rows are in proportion to the sums of the squared responses over all horizons. For
# a series with a trend those are the squares of its long-run effects.
limit_sums <- function(model, fit) {
  scale <- sqrt(diag(fit$Sigma))
  impact <- model$impact / scale
  sums <- (long_run_effects(model$phi, fit) %*% model$impact / scale)^2
  sums[sums < 1e-16] <- 0
  transition <- companion(join_lags(lapply(model$phi, `/`, outer(scale, 1 / scale))))
  for (series in which(rowSums(sums) == 0)) {
    weights <- summed_powers(transition, series)[seq_along(scale), seq_along(scale)]
    sums[series, ] <- colSums(impact * weights %*% impact)
  }
  sums
}

# The sum over s of (A^s)' e e' A^s, where e picks a stationary series. Each round doubles the
# number of terms. It is NA if 2^24 of them do not settle it.
summed_powers <- function(transition, series) {
  total <- tcrossprod(seq_len(nrow(transition)) == series)
  for (round in 1:24) {
    added <- crossprod(transition, total %*% transition)
    total <- total + added
    if (isTRUE(max(abs(added)) < 1e-9 * max(abs(total)))) {
      return(total)
    }
    transition <- transition %*% transition
  }
  total * NA
}

# The places of the chosen `shocks` among all, the chosen `outside` series, their `names` as the
# user gave them, and the `order` that takes the first two to the last.
chosen_impulses <- function(shocks, impulse) {
  own <- which(!shocks$is_other)
  outside <- outside_series(shocks$fit)
  names <- make.unique(c(colnames(shocks$impact)[own], vapply(outside, `[[`, "", "name")))
  places <- if (length(impulse) == 0) seq_along(own) else check_series(impulse, "impulse", names)
  sorted <- sort(places)
  list(
    shocks = own[sorted[sorted <= length(own)]],
    outside = outside[sorted[sorted > length(own)] - length(own)], names = names[places],
    order = rank(places)
  )
}

# For each of the `chosen` shocks, the series that it is to move by one; NULL for no such scaling.
unit_rows <- function(shocks, unit, chosen) {
  impact <- shocks$impact
  if (!is.character(unit)) {
    if (!check_flag(unit, "unit")) {
      return(NULL)
    }
    own <- own_series(impact)
    largest <- max.col(t(abs(impact)) / rep(sqrt(rowSums(impact^2)), each = ncol(impact)), "first")
    return(ifelse(impact[cbind(own, seq_along(own))] == 0, largest, own)[chosen])
  }
  rows <- name_positions(unit, rownames(impact))
  if (anyNA(rows) || !length(rows) %in% c(1, length(chosen))) {
    reject("unit", "TRUE, FALSE, or the name of a series for all shocks or for each", unit)
  }
  rows <- rep_len(rows, length(chosen))
  idle <- which(abs(impact[cbind(rows, chosen)]) < 1e-8 * sqrt(rowSums(impact^2))[rows])[1]
  if (!is.na(idle)) {
    abort(
      "argument", "The shock ", quoted(colnames(impact)[chosen[idle]]), " does not move ",
      quoted(rownames(impact)[rows[idle]]), " on impact, so it cannot move it by one unit."
    )
  }
  rows
}

shock_words <- function(shocks, chosen, rows) {
  words <- sprintf(
    if (shocks$type == "structural") "Shock %s" else "Shock to %s", colnames(shocks$impact)[chosen]
  )
  moved <- rownames(shocks$impact)[rows]
  if (is.null(rows)) words else sprintf("%s, which moves %s by 1", words, moved)
}

# `found` is from measure_with_bands(), and may have further fields.
new_impulse <- function(name, found, shocks, horizons, impulses, level, draws) {
  fit <- shocks$fit
  labels <- list(horizon = horizons, response = series_names(fit), impulse = impulses)
  for (part in intersect(c("estimate", "lower", "upper"), names(found))) {
    dimnames(found[[part]]) <- labels
  }
  names(found)[1] <- name
  found$notes <- c(if (!any(found$outside)) held_fixed_note(fit), found$notes, shocks$notes)
  new_object(c(found, list(
    type = shocks$type, level = level, B = as.integer(draws),
    frequency = yearly_periods(fit$data$time)
  )), c(paste0("vecm_", name), "vecm_impulse"))
}
