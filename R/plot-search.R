#' Plot a search for a break, or a screen of pairs
#'
#' A search shows the log-likelihood and the shift statistic of each date. A vertical line marks the
#' estimate, and the shade its interval. There is a break if the shift statistic passes the dashed
#' line anywhere.
#'
#' A screen sets the pairs' p-values, in rising order, against those to be expected of unrelated
#' series. Points above the dashed diagonal are smaller than that. Those of discoveries are upper
#' bounds, so they level off.
#'
#' @param x (`ca_break` or `ca_screen`) From [ca.break()] or [ca.screen()].
#' @param which (`character(1)`) The `"dates"`, or each rank statistic against its `"bootstrap"`
#'   distribution.
#' @param ... Graphical arguments, such as `main` and `col`; see [volcoint-plots].
#' @return `x`, invisibly. The graphical parameters are left as they were.
#' @examples
#' set.seed(1)
#' plot(ca.break(log(usrates[, c("TB3MS", "GS1")]), B = 99))
#' plot(ca.screen(log(EuStockMarkets)))
#' @export
plot.ca_break <- function(x, which = c("dates", "bootstrap"), ...) {
  take_style(...)
  x <- upgrade(x)
  if (check_choice(which, "which", c("dates", "bootstrap")) == "bootstrap") {
    plot_bootstrap(x)
    return(invisible(x))
  }
  weighted <- if (family_of(x)$models_variance) ", weighted"
  titles <- paste0(c("Log-likelihood", "Shift statistic"), weighted)
  dates <- x$profile$date
  axes <- c(
    paste("First", if (is_dated(x$data$time)) "period" else "row", "of the new regime"), "Value"
  )
  title <- paste("Search for a break, at rank", x$dated.rank)
  with_panels(2, title, axes, columns = 1, function(j) {
    values <- x$profile[[c("loglik", "shift")[j]]]
    critical <- if (j == 2) x$break.test$critical
    panel(dates, c(values, critical), titles[j])
    ends <- as.double(x$interval)
    heights <- graphics::par("usr")[3:4]
    graphics::rect(
      ends[1], heights[1], ends[2], heights[2], col = tint(main_colour(), 0.2), border = NA
    )
    reference_line(h = critical)
    graphics::abline(v = as.double(x$date), col = colours[["vermilion"]])
    main_line(dates, values)
  })
  invisible(x)
}

#' @rdname plot.ca_break
#' @export
plot.ca_screen <- function(x, ...) {
  take_style(...)
  x <- upgrade(x)
  sorted <- order(x$p.value, na.last = NA)
  if (length(sorted) == 0) abort("argument", "No pair was tested, so there is nothing to plot.")
  # Beyond the first, a few thousand points draw the same curve as all.
  places <- unique(round(exp(seq(0, log(length(sorted)), length.out = 5000))))
  expected <- -log10(places / (length(sorted) + 1))
  found <- -log10(x$p.value[sorted[places]])
  key <- styled_key(list(
    legend = c("not discovered", "discovered"), col = colours[c("blue", "vermilion")],
    pch = c(1, 19)
  ))
  style <- key_entries(key, 1 + x$discovered[sorted[places]])
  axes <- c("Expected of unrelated series, -log10 p", "Found, -log10 p")
  with_panels(1, "The rank tests' p-values", axes, key = key, function(j) {
    panel(c(0, expected), c(0, expected, found), counted(length(sorted), "pair"))
    reference_line(0, 1)
    graphics::points(expected, found, col = style$col, pch = style$pch)
  })
  invisible(x)
}
