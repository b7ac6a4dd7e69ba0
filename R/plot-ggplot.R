#' Plots with ggplot2
#'
#' Once the package ggplot2 is loaded, its `autoplot()` takes a forecast, responses, variance
#' shares, a historical decomposition or a fit. It shows what `plot()` shows, as an object to which
#' you add titles, scales and themes in the usual way.
#'
#' @inheritParams plot.vecm_forecast
#' @param object (`vecm_forecast`, `vecm_irf`, `vecm_fevd`, `vecm_history` or `vecm_fit`) What to
#'   plot.
#' @param which (`character(1)`) For a fit: its `"relations"`, the fitted `"volatility"` against the
#'   absolute residuals, or the standardized `"residuals"`.
#' @param ... Must be empty.
#' @return A `ggplot`.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' fit <- vecm.johansen(log(usrates), r = 2)
#' ggplot2::autoplot(predict(fit, n.ahead = 24)) + ggplot2::theme_minimal()
#' @exportS3Method ggplot2::autoplot
autoplot.vecm_forecast <- function(object, # nolint: object_name_linter.
                                   history = max(20, 4 * nrow(object$mean)), ...) {
  check_call(...)
  x <- upgrade(object)
  rows <- utils::tail(seq_len(nrow(x$data$values)), check_count(history, "history", 1))
  past <- long_table(time_values(x$data$time)[rows], x$data$values[rows, , drop = FALSE])
  ahead <- function(values) long_table(time_values(x$time), `colnames<-`(values, series_names(x)))
  bands <- forecast_bands(x)
  coverage <- fan_levels(x$level)
  widest_first <- order(-coverage)
  labels <- percent(signif(coverage, 3))
  fan <- do.call(rbind, lapply(widest_first, function(k) {
    cbind(
      ahead(bands$lower[[k]]), upper = c(bands$upper[[k]]),
      interval = factor(labels[k], labels[widest_first])
    )
  }))
  shades <- vapply(
    seq(0.15, 0.45, length.out = length(labels)), tint, "", colour = colours[["blue"]]
  )
  new_ggplot(ahead(forecast_rows(x, x$mean)), "Forecasts", time_axis(x$data$time), "Level") +
    ggplot2::geom_ribbon(columns_as(ymin = "value", ymax = "upper", fill = "interval"), fan) +
    ggplot2::scale_fill_manual(values = unname(shades)) +
    ggplot2::geom_line(data = past) + main_layer(nrow(x$mean))
}

#' @rdname autoplot.vecm_forecast
#' @exportS3Method ggplot2::autoplot
autoplot.vecm_impulse <- function(object, ...) { # nolint: object_name_linter.
  check_call(...)
  x <- upgrade(object)
  table <- as.data.frame(x)
  for (name in c("response", "impulse")) table[[name]] <- in_order(table[[name]])
  finite <- table[table$horizon < Inf, ]
  limit <- table[table$horizon == Inf, ]
  limit$horizon <- rep(1.1 * max(finite$horizon) + 0.5, nrow(limit))
  shade <- tint(colours[["blue"]], 0.25)
  ends <- columns_as(ymin = "lower", ymax = "upper")
  axes <- impulse_axes(x)
  ggplot2::ggplot(finite, columns_as(x = "horizon", y = "estimate")) +
    (if (x$B > 0) ggplot2::geom_ribbon(ends, fill = shade, na.rm = TRUE)) +
    (if (x$B > 0) ggplot2::geom_linerange(ends, limit, colour = colours[["blue"]], na.rm = TRUE)) +
    ggplot2::geom_hline(yintercept = 0, colour = colours[["grey"]], linetype = 2) +
    main_layer(length(unique(finite$horizon))) +
    ggplot2::geom_point(data = limit, colour = colours[["blue"]], na.rm = TRUE) +
    ggplot2::facet_grid(response ~ impulse, scales = "free_y", labeller = ggplot2::label_both) +
    ggplot2::labs(title = impulse_title(x), x = axes[1], y = axes[2])
}

#' @rdname autoplot.vecm_forecast
#' @exportS3Method ggplot2::autoplot
autoplot.vecm_history <- function(object, ...) { # nolint: object_name_linter.
  check_call(...)
  x <- upgrade(object)
  parts <- as.data.frame(x)
  parts <- parts[parts$shock != "baseline", ]
  for (name in c("series", "shock")) parts[[name]] <- in_order(parts[[name]])
  sums <- long_table(time_values(x$time), rowSums(x$contributions, dims = 2))
  new_ggplot(sums, "Historical decomposition", time_axis(x$time), "Distance from the baseline") +
    ggplot2::geom_col(
      columns_as(y = "contribution", fill = "shock"), parts,
      width = min(diff(as.double(time_values(x$time))))
    ) +
    ggplot2::scale_fill_manual(values = part_colours(nlevels(parts$shock))) + ggplot2::geom_line()
}

#' @rdname autoplot.vecm_forecast
#' @exportS3Method ggplot2::autoplot
autoplot.vecm_fit <- function(object, # nolint: object_name_linter.
                              which = c("relations", "volatility", "residuals"), ...) {
  check_call(...)
  fit <- upgrade(object)
  if (missing(which) && fit$rank == 0) which <- "volatility"
  which <- check_choice(which, "which", c("relations", "volatility", "residuals"))
  if (which == "relations") refuse_no_relations(fit)
  time <- residual_time(fit)
  dated <- function(values, names = series_names(fit)) {
    long_table(time_values(time), `colnames<-`(values, names))
  }
  drawn <- function(table, title, axis) new_ggplot(table, title, time_axis(time), axis)
  switch(which,
    relations = drawn(
      dated(fitted_relations(fit), colnames(fit$beta)), "Cointegrating relations",
      "Value of the relation"
    ),
    volatility = drawn(dated(sqrt(fitted_variances(fit))), "Volatility", "Size of the error") +
      ggplot2::geom_linerange(
        columns_as(ymax = "value"), dated(abs(fit$residuals)), ymin = 0, colour = colours[["grey"]]
      ),
    residuals = drawn(dated(standardized_residuals(fit)), "Standardized residuals", "Residual")
  ) + main_layer(fit$nobs)
}

# An aesthetic mapping to columns that are named by text.
columns_as <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

in_order <- function(names) factor(names, unique(names))

long_table <- function(time, values) {
  new_frame(list(
    time = rep(time, ncol(values)), series = in_order(colnames(values)[col(values)]),
    value = c(values)
  ))
}

# A panel for each series of a long_table().
new_ggplot <- function(table, title, x, y) {
  ggplot2::ggplot(table, columns_as(x = "time", y = "value")) +
    ggplot2::facet_wrap(
      "series", ncol = ceiling(sqrt(nlevels(table$series) / 3)), scales = "free_y"
    ) +
    ggplot2::labs(title = title, x = x, y = y)
}

main_layer <- function(points) {
  (if (points > 1) ggplot2::geom_line else ggplot2::geom_point)(colour = colours[["blue"]])
}
