# Running a fit's model forward in time.

# The fitted deterministic and exogenous part of each row, given deterministic_terms().
deterministic_part <- function(fit, terms) {
  restricted <- fit$Pi[, -seq_len(nrow(fit$Pi)), drop = FALSE]
  tcrossprod(terms$unrestricted, fit$mu) + tcrossprod(terms$restricted, restricted)
}

# The same for rows to be forecast or simulated. A fit without drift leaves its
# highest term free, but carries forward only the part that the relations absorb, as its bootstrap
# does. With q_t that power of time purged of the lower ones, and d the slope of the sample's
# deterministic part on it, this takes off q_t Sigma a (a' Sigma a)^-1 a' d, for a = alpha_perp.
continued_part <- function(fit, terms) {
  part <- deterministic_part(fit, terms)
  column <- no_drift_column(fit$settings)
  if (is.null(column) || fit$rank == nrow(fit$alpha)) {
    return(part)
  }
  sample <- sample_terms(fit)
  powers <- term_columns(fit$settings, "power")
  on_powers <- influence_rows(sample$unrestricted[, powers, drop = FALSE])
  # The last column of X (X'X)^-1 is q / q'q, so the last of (X'X)^-1 holds q's coefficients.
  coefficients <- crossprod(on_powers)[, column]
  power <- terms$unrestricted[, powers, drop = FALSE] %*% coefficients / coefficients[column]
  slope <- crossprod(deterministic_part(fit, sample), on_powers[, column])
  root <- t(chol(fit$Sigma))
  unscale <- forwardsolve(root, diag(nrow(root)))
  drift <- root %*% purge(unscale %*% slope, unscale %*% fit$alpha)
  part - tcrossprod(power, drift)
}

# The rows that follow `start` under the VAR `phi`.
generate <- function(phi, deterministic, start, errors = 0 * deterministic) {
  form <- list(autoregression = join_lags(phi), deterministic = deterministic)
  checked(core_generate(form, start, errors))$levels[-seq_len(nrow(start)), , drop = FALSE]
}
