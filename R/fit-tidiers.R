#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as data frames
#'
#' @param x (`vecm_fit`) A fit.
#' @param conf.int (`logical(1)`) Add confidence intervals?
#' @param conf.level (`numeric(1)`) Their coverage.
#' @param type (`character(1)`) The covariance estimator; see [vcov.vecm_fit()].
#' @param ... Not used. `augment()` describes the fitted sample, so it refuses `newdata`, and `data`
#'   other than the fit's own.
#' @return `tidy()` has a row for each coefficient, and `glance()` one row. `augment()` has a row
#'   for each period and series, with the level `.value`, its `.change`, the `.fitted` change,
#'   `.resid`, the standard deviation `.sigma` and `.std.resid`.
#' @examples
#' fit <- vecm.garch(log(usrates), r = 2)
#' head(tidy(fit, conf.int = TRUE))
#' glance(fit)
#' head(augment(fit))
#' @export
tidy.vecm_fit <- function(x, conf.int = FALSE, conf.level = 0.95, type = "sandwich", ...) {
  x <- upgrade(x)
  table <- coef(summary(x, type))
  columns <- list(
    term = as.character(rownames(table)), estimate = table[, 1], std.error = table[, 2],
    statistic = table[, 3], p.value = table[, 4]
  )
  if (check_flag(conf.int, "conf.int")) {
    intervals <- confint(x, level = check_level(conf.level, "conf.level"), type = type)
    columns <- c(columns, list(conf.low = intervals[, 1], conf.high = intervals[, 2]))
  }
  new_frame(columns)
}

#' @rdname tidy.vecm_fit
#' @export
glance.vecm_fit <- function(x, ...) {
  x <- upgrade(x)
  new_frame(list(
    family = x$family, rank = x$rank, K = x$settings$K, nobs = nobs(x), df = attr(logLik(x), "df"),
    logLik = x$loglik, AIC = AIC(x), BIC = BIC(x), converged = x$converged
  ))
}

#' @rdname tidy.vecm_fit
#' @export
augment.vecm_fit <- function(x, ...) {
  x <- upgrade(x)
  series <- series_names(x)
  refuse_other_data(x, ...)
  changes <- observed_changes(x)
  new_frame(list(
    time = rep(time_values(residual_time(x)), length(series)), series = rep(series, each = x$nobs),
    .value = c(analysed_levels(x)[-seq_len(x$settings$K), ]), .change = c(changes),
    .fitted = c(changes - x$residuals), .resid = c(x$residuals),
    .sigma = c(sqrt(fitted_variances(x))),
    .std.resid = c(standardized_residuals(x))
  ))
}

# Other methods of augment() take rows to describe under these two names.
refuse_other_data <- function(fit, data = NULL, newdata = NULL, ...) {
  is_own <- function(rows) {
    read <- function() read_series(rows, fit$settings$na, carried_index(fit, rows))
    is.null(rows) || identical(suppressMessages(read())$values, fit$data$values)
  }
  if (!is.null(newdata) || !is_own(data)) {
    abort(
      "argument", "augment() describes only the rows that were fitted, so it takes no `newdata` ",
      "or other `data`. Use predict() for later periods, or update(fit, x = ) to fit other rows."
    )
  }
}
