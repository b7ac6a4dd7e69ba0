#' Price discovery
#'
#' Measures how much each of p prices for one asset contributes to their one common trend, whose
#' shock is \eqn{\alpha_\perp'\varepsilon_t}. Here \eqn{\varepsilon_t} are the errors of the model
#' in [vecm_fit], and \eqn{\alpha_\perp} is a vector at right angles to its loadings.
#'
#' The Gonzalo-Granger weights are \eqn{\alpha_\perp} scaled to sum to one. They suppose prices in
#' the same units, with spreads as the relations, and they do not change through time.
#'
#' Hasbrouck's information share of a series is its part in the variance of that shock, after a
#' Cholesky decomposition \eqn{\Sigma = PP'} of the errors' covariance:
#' \deqn{IS_j = (\alpha_\perp' P)_j^2 / \alpha_\perp' \Sigma \alpha_\perp.}{
#'   IS[j] = (alpha_perp' P)[j]^2 / (alpha_perp' Sigma alpha_perp).}
#' The bounds are the least and greatest share over all orders of the
#' series, so at most 12 series are taken.
#'
#' Lien and Shrestha's modified share needs no order. It takes \eqn{P = V R^{1/2}}{P = V R^(1/2)},
#' for the standard deviations \eqn{V} and the symmetric root of the correlations \eqn{R}.
#'
#' A series with more noise has a smaller weight and a smaller information share, even if it is the
#' first to move. Putnins' leadership share sets one against the other. For the midpoint
#' \eqn{IS_j}{IS[j]} of the bounds and the weight \eqn{w_j}{w[j]} it is
#' \deqn{ILS_j = (IS_j / w_j)^2 / \sum_k (IS_k / w_k)^2.}{
#'   ILS[j] = (IS[j] / w[j])^2 / sum((IS / w)^2).}
#' He defines it for two series; for more, the sum here runs over all of them. It is made for rows
#' so frequent that the errors are nearly uncorrelated. Otherwise it tends to one for a series whose
#' weight tends to zero, and it is `NA` if a weight is zero.
#'
#' The shocks of [vecm.structural()] need no order, so each has one share. Identified by volatility,
#' each shock is that of the series whose name it bears.
#'
#' @section Intervals:
#' Hasbrouck's bounds show only what the order of the series does. The sampling error, above all
#' that of the loadings, is often far larger. The intervals show it, by the bootstrap of
#' [vecm.bootstrap()], or for structural shocks by that of [vecm.irf()]. They describe the measures
#' at the average covariance.
#'
#' A share is a square, so no draw of it is exactly zero. Its interval therefore reaches zero where
#' that of the number which is squared includes zero, and reaches one where this holds for all the
#' other series. Each order of the series has such an interval. The lower bound takes the least of
#' their ends and the upper bound the greatest, which stays valid where two orders nearly tie.
#'
#' The intervals take the rank as known. In a period too short to show that the prices adjust, the
#' loadings are biased away from zero, and neither the estimates nor the intervals say much.
#'
#' @param fit (`vecm_fit` or `vecm_structural`) A fit of rank p - 1, or its structural shocks.
#' @param B (`integer(1)`) The number of bootstrap draws; 0 for no intervals.
#' @param level (`numeric(1)`) The coverage of each interval.
#' @param by (`character(1)`, `integer(1)`, a vector or `NULL`) Periods to estimate apart as well:
#'   `"day"`, `"week"`, `"month"`, `"quarter"` or `"year"`, a number of rows, or a label for each
#'   row of the fit's data. Each period is fitted on its own rows alone, with the fit's model. A
#'   week begins on Monday, and a day at midnight in the data's time zone.
#' @param threads (`integer(1)`) The number of threads. The result does not depend on it.
#' @param ... Must be empty.
#' @return A list of class `price_discovery`.
#'   \describe{
#'     \item{`average`}{For each `series`, the bounds `lower` and `upper` at the average residual
#'       covariance, their `midpoint`, and the Gonzalo-Granger `weight`. For structural shocks the
#'       bounds are equal, and it adds each `shock` and its `share`. `as.data.frame()` returns it.}
#'     \item{`intervals`}{For each `series` and `measure`, the `estimate` and its interval from
#'       `lower` to `upper`. The measures are `"hasbrouck.lower"`, `"hasbrouck.upper"`, `"weight"`,
#'       `"modified"` and `"leadership"`. Structural shocks have their `"share"`, under their own
#'       names, and the series' `"weight"`.}
#'     \item{`lower`, `upper`}{The bounds at each period's fitted covariance, in the time class of
#'       the data.}
#'     \item{`periods`, `failures`}{With `by`, the same table as `intervals` for each `period`, with
#'       its `start`, `end` and `rows`; `as.data.frame()` then returns this. A period that could not
#'       be estimated has `NA` there, and its `reason` in `failures`.}
#'     \item{`B`, `level`, `block`, `failed`, `notes`}{The bootstrap's settings, the number of its
#'       draws that failed, and any cautions.}
#'   }
#' @eval sources(
#'   "The weights" = "gonzalo1995",
#'   "Information shares" = "hasbrouck1995",
#'   "The modified share" = "lien2009",
#'   "The leadership share" = "putnins2013"
#' )
#' @examples
#' fit <- vecm.garch(log(usrates), K = 2, det = "const", beta = cbind(c(1, -1, 0), c(0, 1, -1)))
#' shares <- price.discovery(fit)
#' shares
#' plot(shares)
#'
#' pair <- vecm.johansen(log(usrates[, 1:2]), beta = c(1, -1), det = "rconst")
#' plot(price.discovery(pair, by = 108))
#' @export
price.discovery <- function(fit, B = 199, level = 0.95, by = NULL, threads = default.threads(),
                            ...) {
  check_call(...)
  structural <- if (inherits(fit, "vecm_structural")) upgrade(fit)
  if (!is.null(structural[["others"]])) {
    abort("identification", "Price discovery needs every shock identified. Add zeros for the rest.")
  }
  fit <- check_fit(if (is.null(structural)) fit else structural$fit)
  series <- series_names(fit)
  p <- length(series)
  if (is_partial(fit)) {
    abort(
      "rank", "Price discovery needs an equation for every series in the relations. Fit them all, ",
      "and use vecm.restrict() for those that do not adjust."
    )
  }
  if (p < 2 || fit$rank != p - 1) {
    abort(
      "rank", "Price discovery needs at least two series with one common trend, that is rank ",
      "p - 1 = ", p - 1, ". This fit has rank ", fit$rank, "."
    )
  }
  level <- check_level(level)
  is_plain <- is.null(structural)
  if (!is_plain && !is.null(by)) {
    abort("argument", "Structural shocks are identified on the whole sample, so they take no `by`.")
  }
  periods <- if (!is.null(by)) period_rows(fit$data$time, by)
  plan <- bootstrap_plan(B, threads)
  weights <- trend_weights(fit$alpha, fit$Sigma)
  shares <- if (is_plain) hasbrouck_shares(fit, weights) else shock_shares(structural, weights)
  average <- lapply(shares$average, c)
  table <- new_frame(c(
    list(series = series), average,
    list(midpoint = (average$lower + average$upper) / 2, weight = weights / sum(weights)),
    if (!is_plain) list(shock = colnames(structural$impact), share = average$lower)
  ))
  time <- residual_time(fit)
  bounds <- lapply(shares$through_time, in_time_class, time, if (is_plain) series else table$shock)
  drawn <- if (is_plain) {
    share_intervals(estimated_fit(fit), plan, level)
  } else {
    shock_share_intervals(structural, table, plan, level)
  }
  apart <- if (!is.null(by)) shares_by_period(fit, periods, plan, level)
  notes <- c(structural$notes, weight_notes(fit, table$weight), drawn$notes, apart$notes)
  result <- c(list(average = table), bounds, list(time = time), drawn, apart$tables)
  result$notes <- if (length(notes) > 0) notes
  new_object(result, "price_discovery")
}

# alpha_perp, for a trend of any size and sign. What is only rounding error becomes zero.
trend_weights <- function(loadings, covariance) {
  scale <- sqrt(diag(covariance))
  weights <- drop(complement(loadings / scale))
  weights * (abs(weights) > 1e-13) / scale
}

is_outside_unit <- function(weights) weights < -1e-8 | weights > 1 + 1e-8

weight_notes <- function(fit, weights) {
  outside <- which(is_outside_unit(weights))
  is_spread <- length(weights) == 2 && prod(sign(fit$beta[1:2])) < 0
  c(
    if (is_spread && length(outside) > 0) {
      paste(
        "Both loadings have one sign, so one price moves away from the other, and only the other's",
        "faster move can close a gap."
      )
    },
    if (length(outside) > 0) {
      paste0(
        "The weight is outside [0, 1] for ", listed(series_names(fit)[outside]), ". The weights ",
        "are then no shares, and the other measures, which square them, hide a negative sign."
      )
    }
  )
}

# The bounds on `average`, and `through_time`.
hasbrouck_shares <- function(fit, weights) {
  p <- length(weights)
  if (p > 12) abort("limit", "Hasbrouck's bounds take at most 12 series, not ", p, ".")
  list(
    average = share_bounds(matrix(fit$Sigma, 1), rbind(weights)),
    through_time = share_bounds(t(matrix(vol.path(fit), p * p)), rbind(weights))
  )
}

# The same for identified shocks, whose bounds meet at lambda_j (w'b_j)^2 over the sum of these.
shock_shares <- function(structural, weights) {
  sizes <- drop(weights %*% structural$impact)^2
  through_time <- vapply(seq_along(sizes), function(j) {
    sizes[[j]] * dated_column(structural$variances, j)
  }, numeric(structural$fit$nobs))
  lapply(list(average = rbind(sizes), through_time = through_time), function(parts) {
    list(lower = parts / rowSums(parts), upper = parts / rowSums(parts))
  })
}

# Sigma w, for a vectorised Sigma in each row of `covariances`, and w in that row of `weights`.
trend_covariances <- function(covariances, weights) {
  p <- ncol(weights)
  products <- covariances * weights[, rep(seq_len(p), each = p), drop = FALSE]
  matrix(.rowSums(products, length(weights), p), ncol = p)
}

# `covariances` has a vectorised matrix in each row, and `weights` a row for each, or one for all. A
# series' share depends only on the set of series before it, so the sets are visited once each,
# conditioning on one more series at a time. `read` takes the signed roots of the shares after one
# set, a column for each series, and gives the numbers whose least and greatest are wanted.
share_bounds <- function(covariances, weights, read = function(roots) roots^2) {
  p <- ncol(weights)
  n <- nrow(covariances)
  with_trend <- function(cells) {
    if (nrow(weights) > 1) {
      return(trend_covariances(cells, weights))
    }
    matrix(matrix(cells, n * p) %*% c(weights), n)
  }
  total <- rowSums(with_trend(covariances) * weights[rep_len(seq_len(nrow(weights)), n), ])
  bounds <- NULL
  visit <- function(cells, before) {
    own <- cells[, seq(1, p * p, by = p + 1), drop = FALSE]
    open <- setdiff(seq_len(p), before)
    shares <- read(with_trend(cells)[, open, drop = FALSE] / sqrt(own[, open] * total))
    if (is.null(bounds)) bounds <<- list(lower = shares, upper = shares)
    bounds$lower[, open] <<- pmin(bounds$lower[, open], shares)
    bounds$upper[, open] <<- pmax(bounds$upper[, open], shares)
    for (j in open[open > max(before, 0) & length(open) > 1]) {
      column <- cells[, (j - 1) * p + seq_len(p), drop = FALSE]
      visit(cells - row_kronecker(column, column) / own[, j], c(before, j))
    }
  }
  visit(covariances, integer())
  bounds
}

#' @export
as.data.frame.price_discovery <- function(x, row.names = NULL, optional = FALSE, ...) {
  x <- upgrade(x)
  if (is.null(x[["periods"]])) x$average else x$periods
}

#' @export
print.price_discovery <- function(x, digits = 3, ...) {
  x <- upgrade(x)
  cat("Price discovery, ", span_words(x$time), "\n\n", sep = "")
  table <- x$average
  words <- "Lower and upper bound Hasbrouck's information share at the average covariance;"
  if (!is.null(table$share)) {
    table <- table[c("shock", "share", "series", "weight")]
    words <- "Share is each structural shock's information share at its average variance;"
  }
  print_columns(rapply(as.list(table), fixed, "numeric", how = "replace", digits = digits))
  cat("\n")
  print_paragraph(
    paste(words, "weight is Gonzalo and Granger's. plot() shows the shares through time.")
  )
  # Releases up to 0.3.0 stored no intervals.
  if (!is.null(x[["intervals"]])) print_share_intervals(x, digits)
  if (!is.null(x[["periods"]])) print_share_periods(x, digits)
  if (length(x$notes) > 0) cat("\n")
  print_fields(note_fields(x$notes))
  invisible(x)
}
