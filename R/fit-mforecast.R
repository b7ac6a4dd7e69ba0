#' Forecasts for the package forecast
#'
#' Once the package forecast is loaded, its `forecast()` takes a fit. The numbers are those of
#' [predict.vecm_fit()], in the form that its `accuracy()`, `autoplot()` and `plot()` expect. That
#' form holds `ts` objects, so data that are neither a `ts` nor months or quarters are numbered by
#' their rows.
#'
#' @param object (`vecm_fit`) A fit.
#' @param h (`integer(1)`) The number of periods ahead.
#' @param level (`numeric`) The coverage of the intervals, in percent or as shares.
#' @param ... Other arguments of [predict.vecm_fit()], such as `exog` or `weights`.
#' @return A list of class `mforecast`. Its `forecast` has an object of class `forecast` for each
#'   series.
#' @examplesIf requireNamespace("forecast", quietly = TRUE)
#' fit <- vecm.johansen(window(usrates, end = c(2003, 12)), r = 2)
#' ahead <- forecast::forecast(fit, h = 12)
#' forecast::accuracy(ahead$forecast$GS1, usrates[, "GS1"])
#' @exportS3Method forecast::forecast
forecast.vecm_fit <- function(object, h = 10, # nolint: object_name_linter.
                              level = c(80, 95), ...) {
  object <- check_fit(object)
  if (is.numeric(level) && isTRUE(all(level >= 1))) level <- level / 100
  level <- sort(check_levels(level))
  result <- predict(object, n.ahead = check_count(h, "h", 1, most_periods), level = level, ...)
  past <- result$data$values
  clock <- ts_clock(result$data$time)
  as_ts <- function(values, before) {
    ts(values, start = clock$start + before / clock$frequency, frequency = clock$frequency)
  }
  errors <- past * NA
  # Portfolios have no residuals of their own.
  if (identical(colnames(past), series_names(object))) {
    errors[residual_rows(object), ] <- object$residuals
  }
  bounds <- forecast_bounds(result)
  each <- lapply(setNames(seq_len(ncol(past)), colnames(past)), function(j) {
    ends <- lapply(bounds, function(side) {
      values <- do.call(cbind, lapply(side, function(values) values[, j]))
      as_ts(`colnames<-`(values, percent(level)), nrow(past))
    })
    structure(c(ends, list(
      method = model_title(object), series = colnames(past)[j], level = 100 * level,
      mean = as_ts(forecast_rows(result, result$mean)[, j], nrow(past)), x = as_ts(past[, j], 0),
      fitted = as_ts(past[, j] - errors[, j], 0), residuals = as_ts(errors[, j], 0)
    )), class = "forecast")
  })
  structure(
    list(forecast = each, method = vapply(each, `[[`, "", "method"), model = object),
    class = "mforecast"
  )
}

# The `start` and the `frequency` of a ts with these rows.
ts_clock <- function(time) {
  calendar <- calendar_of(time)
  if (all(diff(calendar$period) == 1)) {
    if (!is.null(time$frequency)) {
      return(list(start = time$index[1], frequency = yearly_periods(time)))
    }
    if (calendar$unit == "month" && 12 %% calendar$step == 0) {
      first <- as.POSIXlt(as_days(time$index)[1])
      frequency <- 12 / calendar$step
      start <- 1900 + first$year + first$mon %/% calendar$step / frequency
      return(list(start = start, frequency = frequency))
    }
  }
  list(start = 1, frequency = 1)
}
