#' Plot a historical decomposition
#'
#' Each series has a panel. The line is the series less its baseline. The parts that raise it are
#' stacked above zero, and those that lower it below, so the line is their sum.
#'
#' @param x (`vecm_history`) A result of [vecm.history()].
#' @param series (`character`, `integer` or `NULL`) The series to show; by default all.
#' @param ... Graphical arguments, such as `main` and `col`; see [volcoint-plots].
#' @return `x`, invisibly. The graphical parameters are left as they were.
#' @examples
#' history <- vecm.history(vecm.johansen(usrates, r = 2))
#' plot(history, series = "GS1", xlim = c(1975, 1990))
#' @export
plot.vecm_history <- function(x, series = NULL, ...) {
  take_style(...)
  x <- upgrade(x)
  names <- colnames(x$contributions)
  chosen <- if (length(series) == 0) seq_along(names) else check_series(series, "series", names)
  parts <- dimnames(x$contributions)$shock
  fills <- rep_len(user_style("col", part_colours(length(parts))), length(parts))
  key <- list(legend = distinct_names(parts), fill = fills, border = NA)
  time <- time_values(x$time)
  # Each period is a bar, which reaches halfway to its neighbours.
  middles <- as.double(time)
  edges <- c(middles[1], rep(middles[-1] - diff(middles) / 2, each = 2), last_of(middles))
  bars <- rep(seq_along(time), each = 2)
  axes <- c(time_axis(x$time), "Distance from the baseline")
  with_panels(length(chosen), "Historical decomposition", axes, key = key, function(j) {
    values <- history_columns(x, chosen[j])[, -1, drop = FALSE]
    stacks <- lapply(list(pmax(values, 0), pmin(values, 0)), function(side) {
      cbind(0, side %*% upper.tri(diag(length(parts)), diag = TRUE))
    })
    panel(time, unlist(stacks), distinct_names(names)[chosen[j]])
    for (stack in stacks) {
      for (k in seq_along(parts)) band(edges, stack[bars, k], stack[bars, k + 1], fills[k])
    }
    mark_breaks(x[["breaks"]])
    graphics::lines(
      time, rowSums(values), lty = panel_style("lty", 1), lwd = panel_style("lwd", 1.2)
    )
  })
  invisible(x)
}

part_colours <- function(count) {
  distinct <- colours[c("sky", "orange", "green", "purple", "blue", "vermilion", "grey")]
  if (count > length(distinct)) grDevices::hcl.colors(count, "Set 2") else unname(distinct[1:count])
}
