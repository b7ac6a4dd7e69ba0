# The table and the print-out of responses and variance shares, and the intervals of structural
# shocks.

#' @export
as.data.frame.vecm_impulse <- function(x, row.names = NULL, optional = FALSE, ...) {
  x <- upgrade(x)
  table <- expand.grid(dimnames(x[[1]]), KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
  table$horizon <- utils::type.convert(table$horizon, as.is = TRUE)
  table$estimate <- c(x[[1]])
  for (band in c("lower", "upper")) table[[band]] <- if (x$B > 0) c(x[[band]]) else NA_real_
  table
}

impulse_title <- function(x) {
  measure <- if (inherits(x, "vecm_fevd")) {
    "Shares of the forecast error variance"
  } else {
    paste(if (isTRUE(x[["cumulative"]])) "Cumulative" else "Impulse", "responses")
  }
  has_shocks <- is.null(x[["outside"]]) || !all(x$outside)
  paste0(measure, if (has_shocks) paste0(", ", x$type, " shocks"))
}

# Round spans of time, for data with this many periods in a year.
round_horizons <- function(frequency) {
  if (!isTRUE(frequency > 1)) {
    return(c(0:2, 5, 10, 20, 50, 100))
  }
  if (frequency > 200) {
    week <- if (frequency > 300) 7 else 5
    return(c(0:2, week * c(1, 2, 4, 13, 26, 52)))
  }
  c(0, 1, round(frequency * c(1 / 12, 1 / 4, 1 / 2, 1:6, 10, 25)))
}

#' @export
print.vecm_impulse <- function(x, digits = 3, ...) {
  x <- upgrade(x)
  shares <- inherits(x, "vecm_fevd")
  values <- x[[1]]
  horizons <- as.double(dimnames(values)$horizon)
  shown <- horizons %in% c(round_horizons(x[["frequency"]]), max(horizons[horizons < Inf]), Inf)
  cat(impulse_title(x), "\n", sep = "")
  headings <- if (shares) paste("Variance of", colnames(values)) else x[["impulses"]]
  if (is.null(headings)) {
    headings <- paste(if (x$type == "structural") "Shock" else "Shock to", dimnames(values)$impulse)
  }
  labels <- dimnames(values)[[if (shares) 3 else 2]]
  for (j in seq_along(headings)) {
    cat("\n", headings[j], "\n", sep = "")
    table <- matrix(if (shares) values[shown, j, ] else values[shown, , j], sum(shown))
    cells <- if (shares) fixed(table, digits) else significant(table, digits)
    columns <- split(c(cells), col(table))
    print_columns(c(list(horizon = horizons[shown]), setNames(columns, labels)))
  }
  bands <- paste0(
    percent(x$level), ", from ", counted(x$B, "bootstrap draw"),
    "; see plot() or as.data.frame()"
  )
  fields <- c(Bands = if (x$B > 0) bands, note_fields(x$notes))
  if (length(fields) > 0) cat("\n")
  print_fields(fields)
  invisible(x)
}

#' Intervals for the effects of structural shocks
#'
#' Gives an interval for each cell of the impact matrix and of the long-run matrix, from the
#' bootstrap of [vecm.irf()]. The shocks are identified again in every draw. A cell that is fixed at
#' zero has the interval from 0 to 0.
#'
#' In 100 rows with GARCH errors, a 95% interval for a shock's impact on its own series covers only
#' about 80% of the time. `docs/replication.md` in the package's source has the figures.
#'
#' @inheritParams vecm.irf
#' @param object (`vecm_structural`) From [vecm.structural()].
#' @param parm (`character` or `integer`) The cells, named as `"impact:series:shock"` and
#'   `"long.run:series:shock"`, or all of `"impact"` or `"long.run"`. By default all.
#' @param level (`numeric(1)`) The coverage of the intervals.
#' @param B (`integer(1)`) The number of bootstrap draws.
#' @return A matrix with a row for each cell, in the order of `as.data.frame(object)`, and its two
#'   bounds.
#' @eval sources("The wild bootstrap of a VECM" = "boswijk2016")
#' @examples
#' fit <- vecm.johansen(log(usrates[, c("FEDFUNDS", "GS1")]), r = 1)
#' shocks <- vecm.structural(fit, long.run = cbind(permanent = c(NA, NA), transitory = c(0, 0)))
#' set.seed(1)
#' confint(shocks, B = 199)
#' @export
confint.vecm_structural <- function(object, parm, level = 0.95, B = 499,
                                    threads = default.threads(), ...) {
  check_call(...)
  object <- upgrade(object)
  cells <- as.data.frame(object)
  names <- paste(cells$matrix, cells$series, cells$shock, sep = ":")
  if (missing(parm)) parm <- names
  rows <- unlist(lapply(parm, function(one) {
    if (one %in% cells$matrix) which(cells$matrix == one) else name_positions(one, names)
  }))
  if (length(rows) == 0 || !all(rows %in% seq_along(names))) {
    reject("parm", paste("\"impact\", \"long.run\" or cells such as", quoted(names[1])), parm)
  }
  shocks <- structural_shocks(object)
  measure <- function(model) {
    long_run <- long_run_effects(model$phi, shocks$fit) %*% model$impact
    long_run[object$zeros$long.run] <- 0
    c(model$impact[, !shocks$is_other], long_run[, !shocks$is_other])
  }
  plan <- bootstrap_plan(check_count(B, "B", 1, most_draws), threads)
  found <- measure_with_bands(shocks, measure, plan, check_level(level), "sized")
  intervals <- `rownames<-`(cbind(found$lower, found$upper), names)
  with_tail_names(intervals[rows, , drop = FALSE], interval_tails(level))
}
