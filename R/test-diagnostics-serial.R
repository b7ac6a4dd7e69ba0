# Tests for serial correlation.

serial_labels <- c("Serial correlation", "Autocorrelation portmanteau")

# The `row` of the table for the statistic of src/inference/serial.h, and `notes`. The draws come
# from the least-squares fit of the same model, and are fitted again: with many coefficients for the
# rows, the bias of those estimates moves the statistic far from its limit.
serial_test <- function(fit, lags, plan) {
  sizes <- model_sizes(fit)
  df <- sizes$p * lags
  row <- function(statistic, p_value) {
    test_rows(serial_labels[1], statistic, df, lags, p_value = p_value)
  }
  if (sizes$k + df + 2 > sizes$n) {
    return(list(row = row(NA_real_, NA_real_), notes = paste0(
      "The rows are too few to test for serial correlation at ", counted(lags, "lag"),
      ". Use fewer lags."
    )))
  }
  check_memory(5 * (1 + plan$threads) * sizes$n * (sizes$k + df), "Use fewer lags.")
  result <- least_squares_draws(fit, list(summary = "serial", lags = lags), plan)
  if (plan$draws == 0) {
    bound <- min(1, sizes$p * pchisq(result$observed, df, lower.tail = FALSE))
    return(list(
      row = row(result$observed, bound),
      notes = "With B = 0 the p-value for serial correlation holds only in a long sample."
    ))
  }
  failed <- sum(is.na(result$draws))
  list(
    row = row(result$observed, bootstrap_p_value(result$observed, result$draws)),
    notes = as.character(if (failed > 0) failed_draws_note(failed, plan$draws))
  )
}

# n sum_{j <= h} tr(C_j' C_0^-1 C_j C_0^-1), for the autocovariances C_j. Each coefficient of a
# lagged change, and each loading, takes a degree of freedom.
portmanteau_test <- function(fit, standardized, lags) {
  n <- nrow(standardized)
  p <- ncol(standardized)
  whitened <- qr.Q(qr(standardized, tol = 0))
  squares <- vapply(seq_len(lags), function(lag) {
    later <- whitened[-seq_len(lag), , drop = FALSE]
    sum(crossprod(later, whitened[seq_len(n - lag), , drop = FALSE])^2)
  }, 0)
  df <- p^2 * (lags - length(fit$Gamma)) - p * fit$rank
  test_rows(serial_labels[2], n * sum(squares), if (df > 0) df else NA_real_, lags)
}

# A check that release 0.2.0 stored has no such row.
portmanteau_note <- function(tests) {
  df <- tests$df[tests$test == serial_labels[2]]
  if (anyNA(df)) {
    "The portmanteau test has no p-value, since it needs more `lags` than the model has."
  } else if (length(df) > 0 && any(findings(tests, 0.05))) {
    "The variance moves, which makes the portmanteau test reject too often. Go by the first test."
  }
}
