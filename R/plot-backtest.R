#' Plot a backtest
#'
#' Each model and series has a panel with the outcomes and their intervals at one horizon. Outcomes
#' outside their interval are marked. They should be few, and should not come in clusters.
#'
#' @param x (`vecm_backtest`) A result of [vecm.backtest()].
#' @param horizon (`integer(1)`) The horizon to show.
#' @param which (`character(1)`) `"changes"` measures all from the last value that the forecast saw,
#'   and `"levels"` shows the values themselves.
#' @param ... Graphical arguments, such as `main` and `col`; see [volcoint-plots].
#' @return `x`, invisibly. The graphical parameters are left as they were.
#' @examples
#' fit <- vecm.garch(log(usrates[, 1:2]), r = 1)
#' plot(vecm.backtest(fit, start = "1989-12", n.ahead = 6), horizon = 6, which = "levels")
#' @export
plot.vecm_backtest <- function(x, horizon = 1, which = c("changes", "levels"), ...) {
  take_style(...)
  x <- upgrade(x)
  horizon <- check_count(horizon, "horizon", 1, max(x$forecasts$horizon))
  changes <- check_choice(which, "which", c("changes", "levels")) == "changes"
  all <- x$forecasts[x$forecasts$horizon == horizon, ]
  drawn <- c("actual", "mean", "lower", "upper")
  all[drawn] <- all[drawn] - changes * all$last
  cells <- unique(all[order(match(all$series, all$series)), c("model", "series")])
  models <- length(unique(cells$model))
  shade <- function() tint(main_colour(), 0.3)
  key <- list(
    legend = c(paste(percent(x$level), "interval"), "outcome", "outside"),
    pch = c(15, rep_len(user_style("pch", 20), 2)),
    col = c(shade(), colours[c("black", "vermilion")])
  )
  title <- paste("Forecasts", counted(horizon, "period"), "ahead")
  axes <- c(time_axis(x$time), if (changes) "Change from the origin" else "Level")
  with_panels(nrow(cells), title, axes, columns = models, key = key, function(j) {
    series <- all[all$series == cells$series[j], ]
    own <- series[series$model == cells$model[j], ]
    panel(own$time, unlist(series[drawn]), c(cells$series[j], if (models > 1) cells$model[j]))
    band(own$time, own$lower, own$upper, shade())
    main_line(own$time, own$mean)
    outside <- own$actual < own$lower | own$actual > own$upper
    graphics::points(
      own$time, own$actual, pch = key$pch[2 + outside], cex = 0.4 + 0.4 * outside,
      col = key$col[2 + outside]
    )
  })
  invisible(x)
}
