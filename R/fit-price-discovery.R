#' Price discovery
#'
#' Measures how much each of p prices for one asset contributes to their one common trend, whose
#' shock is \eqn{\alpha_\perp'\varepsilon_t}.
#'
#' The Gonzalo-Granger weights are \eqn{\alpha_\perp} scaled to sum to one. They suppose prices in
#' the same units, with spreads as the relations, and they do not change through time.
#'
#' Hasbrouck's information share of a series is its part in the variance of that shock, after a
#' Cholesky decomposition. The bounds are the least and greatest share over all orders of the
#' series, so at most 12 series are taken.
#'
#' @param fit (`vecm_fit`) A fit of rank p - 1.
#' @param ... Must be empty.
#' @return A list of class `price_discovery`. `average`, which `as.data.frame()` returns, has for
#'   each `series` the bounds `lower` and `upper` at the average residual covariance, their
#'   `midpoint`, and the Gonzalo-Granger `weight`. `lower` and `upper` hold the bounds at each
#'   period's fitted covariance, in the time class of the data.
#' @examples
#' fit <- vecm.garch(log(usrates), K = 2, det = "const", beta = cbind(c(1, -1, 0), c(0, 1, -1)))
#' shares <- price.discovery(fit)
#' shares
#' plot(shares)
#' @export
price.discovery <- function(fit, ...) {
  check_call(...)
  fit <- check_fit(fit)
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
      "rank",
      "Price discovery needs at least two series with one common trend, that is rank p - 1 = ",
      p - 1, ". This fit has rank ", fit$rank, "."
    )
  }
  if (p > 12) abort("limit", "Price discovery takes at most 12 series, not ", p, ".")
  scale <- sqrt(diag(fit$Sigma))
  weights <- drop(complement(fit$alpha / scale)) / scale
  average <- share_bounds(matrix(fit$Sigma, 1), weights)
  through_time <- lapply(share_bounds(t(matrix(vol.path(fit), p * p)), weights), function(bound) {
    in_time_class(`colnames<-`(bound, series), residual_time(fit))
  })
  table <- new_frame(list(
    series = series, lower = c(average$lower), upper = c(average$upper),
    midpoint = c(average$lower + average$upper) / 2, weight = weights / sum(weights)
  ))
  new_object(
    c(list(average = table), through_time, list(time = residual_time(fit))), "price_discovery"
  )
}

# `covariances` has a vectorised matrix in each row. A series' share depends only on the set of
# series before it, so the sets are visited once each, conditioning on one more series at a time.
share_bounds <- function(covariances, weights) {
  p <- length(weights)
  n <- nrow(covariances)
  with_trend <- function(cells) matrix(matrix(cells, n * p) %*% weights, n)
  total <- drop(with_trend(covariances) %*% weights)
  bounds <- list(lower = matrix(Inf, n, p), upper = matrix(-Inf, n, p))
  visit <- function(cells, before) {
    own <- cells[, seq(1, p * p, by = p + 1), drop = FALSE]
    open <- setdiff(seq_len(p), before)
    shares <- (with_trend(cells)^2 / own / total)[, open]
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
  upgrade(x)$average
}

#' @export
print.price_discovery <- function(x, digits = 3, ...) {
  x <- upgrade(x)
  cat("Price discovery, ", span_words(x$time), "\n\n", sep = "")
  print_columns(c(x$average[1], lapply(x$average[-1], fixed, digits)))
  cat("\n")
  print_paragraph(paste(
    "Lower and upper bound Hasbrouck's information share at the average covariance; weight is",
    "Gonzalo and Granger's. plot() shows the bounds through time."
  ))
  invisible(x)
}
