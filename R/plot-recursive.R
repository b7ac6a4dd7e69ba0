#' Plot recursive estimates
#'
#' @param x (`vecm_recursive`) From [vecm.recursive()].
#' @param which (`character(1)`) The estimated entries of `"beta"`, the `"eigenvalues"` or the rank
#'   `"statistics"` at the end of each window, with a line at the last value. Or the path of the
#'   `"constancy"` statistic, with a line at its 5% critical value. By default the first that the
#'   fit has.
#' @param ... Graphical arguments, such as `main` and `col`; see [volcoint-plots].
#' @return `x`, invisibly.
#' @examples
#' paths <- vecm.recursive(vecm.johansen(log(usrates), r = 2), window = 180, step = 12, B = 0)
#' plot(paths, "eigenvalues")
#' @export
plot.vecm_recursive <- function(x, which = c("beta", "eigenvalues", "statistics", "constancy"),
                                ...) {
  take_style(...)
  x <- upgrade(x)
  paths <- list(beta = free_paths(x), eigenvalues = x$eigenvalues, statistics = x$statistics)
  if (missing(which) && ncol(paths$beta) == 0) which <- "eigenvalues"
  which <- check_choice(which, "which", c(names(paths), "constancy"))
  if (which == "constancy") {
    plot_constancy(x$test, x[["breaks"]])
    return(invisible(x))
  }
  values <- paths[[which]]
  if (ncol(values) == 0) abort("argument", "This fit has no estimated entry of beta to plot.")
  title <- paste(
    c(beta = "Relations", eigenvalues = "Eigenvalues", statistics = "Rank statistics")[[which]],
    "in", if (is.null(x$window)) "expanding" else "rolling", "windows"
  )
  axes <- c("End of the window", if (which == "statistics") "Statistic" else "Estimate")
  plot_columns(x$time, values, title, axes, values[nrow(values), ], x[["breaks"]])
  invisible(x)
}

plot_constancy <- function(test, breaks) {
  if (is.null(test)) abort("argument", "At this rank there is no test of constancy to plot.")
  with_panels(1, "Constancy of the relations", c(time_axis(test$time), "Statistic"), function(j) {
    line_panel(
      time_values(test$time), test$path, "Nyblom's statistic", test$critical,
      c(test$path, test$critical), breaks
    )
  })
}
