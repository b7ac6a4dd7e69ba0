#' Historical decomposition
#'
#' Splits each series, in each period, into a baseline and what each shock has added since the start
#' of the sample. With the responses \eqn{\Theta_s} of [vecm.irf()] and the estimated shocks
#' \eqn{u_t}, the part of shock j in series i is
#' \deqn{\sum_{s=0}^{t-1} \Theta_{s,ij} u_{j,t-s}.}{sum_{s<t} Theta_s[i,j] u[j,t-s].}
#' The baseline is the path that the fit gives from its first rows and its deterministic terms,
#' seasons and breaks included, without any shock. The parts and the baseline add up to the data,
#' which are the series as you gave them even with `integration` above 1.
#'
#' Whatever else moves the series has a part too.
#' \describe{
#'   \item{`"others"`}{The structural shocks that are not identified, together.}
#'   \item{A series without an equation}{The effect of its moves away from a reference, at which the
#'     baseline holds it. That is its first value for `weak.exog` and `exog.restricted`. For `exog`
#'     it is the mean, or zero for a dummy.}
#'   \item{`"outliers"`}{The effect of their dummies.}
#'   \item{`"gaps"`}{The errors of the rows after a gap, which the fit left out.}
#' }
#'
#' @param fit (`vecm_fit` or `vecm_structural`) A fit of any family, whose shocks then follow the
#'   order of the series by Cholesky, or its [vecm.structural()] shocks.
#' @param ... Must be empty.
#' @return A list of class `vecm_history`. `as.data.frame()` has the columns `time`, `series`,
#'   `shock` and `contribution`, with the baseline as the shock `"baseline"`. See
#'   [plot.vecm_history()].
#'   \describe{
#'     \item{`contributions`}{An array of period by series by part.}
#'     \item{`baseline`, `actual`}{The baseline and the data, in the time class of the data.}
#'   }
#' @eval sources("The decomposition" = "burbidge1985")
#' @examples
#' fit <- vecm.johansen(usrates[, c("FEDFUNDS", "GS1")], r = 1)
#' shocks <- vecm.structural(fit, long.run = cbind(permanent = c(NA, NA), transitory = c(0, 0)))
#' history <- vecm.history(shocks)
#' history
#' plot(history)
#' @export
vecm.history <- function(fit, ...) {
  check_call(...)
  shocks <- impulse_shocks(fit, c("orthogonal", "generalized"))
  fit <- shocks$fit
  values <- fit$data$values
  first <- seq_len(presample(fit$settings))
  check_memory(3 * length(values) * (ncol(values) + length(outside_series(fit)) + 3))
  phi <- fit_var(fit, original = TRUE)
  terms <- deterministic_part(fit, model_of(fit)$terms)
  outside <- outside_pushes(fit)
  pushes <- c(shock_pushes(shocks), outside, gap_pushes(fit, phi, terms))
  start <- values[first, , drop = FALSE]
  parts <- vapply(pushes, generate, values[-first, , drop = FALSE], phi = phi, start = 0 * start)
  time <- subset_time(fit$data$time, seq_len(nrow(values))[-first])
  dimnames(parts) <- list(
    time = time_labels(time), series = series_names(fit),
    shock = make.unique(c("baseline", names(pushes)))[-1]
  )
  dated <- function(values) in_time_class(unname(values), time, series_names(fit))
  new_object(list(
    contributions = parts, baseline = dated(generate(phi, Reduce(`-`, outside, terms), start)),
    actual = dated(values[-first, , drop = FALSE]), time = time, type = shocks$type,
    family = fit$family, rank = fit$rank, breaks = break_marks(fit), notes = shocks$notes
  ), "vecm_history")
}

# A push is what one cause adds to the change of each series, with a row for each period.

shock_pushes <- function(shocks) {
  fit <- shocks$fit
  periods <- residual_rows(fit) - presample(fit$settings)
  sizes <- matrix(0, nrow(fit$data$values) - presample(fit$settings), ncol(shocks$impact))
  sizes[periods, ] <- tcrossprod(fit$residuals, shock_weights(shocks$impact))
  apply(
    shock_parts(shocks), 2, function(part) sizes %*% (part * t(shocks$impact)), simplify = FALSE
  )
}

outside_pushes <- function(fit) {
  fit <- with_free_constant(fit)
  terms <- model_of(fit)$terms
  p <- nrow(fit$alpha)
  on_terms <- function(columns, reference = 0) {
    values <- terms$unrestricted[, columns, drop = FALSE] - reference
    tcrossprod(values, fit$mu[, columns, drop = FALSE])
  }
  outside <- outside_series(fit)
  pushes <- lapply(outside, function(one) {
    if (one$kind == "exog") {
      values <- terms$unrestricted[, one$short_run]
      return(on_terms(one$short_run, if (all(values %in% -1:1)) 0 else mean(values)))
    }
    level <- terms$restricted[, one$level - p]
    on_terms(one$short_run) + outer(level - level[1], fit$Pi[, one$level])
  })
  dummies <- columns_of(fit, "outlier")
  c(
    setNames(pushes, vapply(outside, `[[`, "", "name")),
    if (length(dummies) > 0) list(outliers = on_terms(dummies))
  )
}

# The errors of the periods that have no residual, given the `terms` of all.
gap_pushes <- function(fit, phi, terms) {
  skipped <- skipped_periods(fit)
  if (length(skipped) == 0) {
    return(NULL)
  }
  rows <- function(lag) fit$data$values[skipped + length(phi) - lag, , drop = FALSE]
  fitted <- Reduce(`+`, Map(tcrossprod, lapply(seq_along(phi), rows), phi))
  errors <- 0 * terms
  errors[skipped, ] <- rows(0) - fitted - terms[skipped, , drop = FALSE]
  list(gaps = errors)
}

# The parts of series j, a column each, after the baseline.
history_columns <- function(x, j) {
  parts <- x$contributions
  cbind(
    baseline = dated_column(x$baseline, j),
    matrix(parts[, j, ], nrow(parts), dimnames = list(NULL, dimnames(parts)$shock))
  )
}

#' @export
as.data.frame.vecm_history <- function(x, row.names = NULL, optional = FALSE, ...) {
  x <- upgrade(x)
  series <- colnames(x$contributions)
  parts <- lapply(seq_along(series), history_columns, x = x)
  new_frame(list(
    time = rep(time_values(x$time), ncol(parts[[1]]) * length(series)),
    series = rep(series, lengths(parts)),
    shock = rep(colnames(parts[[1]])[col(parts[[1]])], length(series)), contribution = unlist(parts)
  ))
}

#' @export
print.vecm_history <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  cat("Historical decomposition of a ", model_title(x), "\n\n", sep = "")
  print_fields(c(Sample = span_words(x$time), Shocks = x$type, note_fields(x$notes)))
  series <- colnames(x$contributions)
  last <- nrow(x$contributions)
  parts <- lapply(seq_along(series), history_columns, x = x)
  show <- function(title, read) {
    cat("\n", title, "\n", sep = "")
    columns <- lapply(setNames(seq_along(series), series), read)
    print_columns(c(list(part = names(columns[[1]])), lapply(columns, significant, digits)))
  }
  show(paste("The parts in the last period,", time_words(x$time, last)), function(j) {
    c(parts[[j]][last, ], "sum, the data" = dated_column(x$actual, j)[last])
  })
  show("Their root mean squares over the sample", function(j) {
    sqrt(colMeans(parts[[j]][, -1, drop = FALSE]^2))
  })
  invisible(x)
}
