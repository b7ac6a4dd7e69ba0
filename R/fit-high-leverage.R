# Rows that the regression fits almost by themselves, as a one-period dummy does.
#
# A row of leverage h keeps only the share 1 - h of its error's variance in its residual. Taken at
# face value it would look calm: to a sandwich, to a variance path, and to the diagnostics.

hat_values <- function(regressors) {
  if (ncol(regressors) == 0) {
    return(numeric(nrow(regressors)))
  }
  pmin(rowSums(qr.Q(qr(regressors, tol = 0))^2), 1)
}

# The leverage that the terms give each row, where it is high, and otherwise 0. It is high if it is
# that of a dummy for under 20 rows and three times the usual, or if it is above one half.
term_leverage <- function(setup) {
  if (is_filtered(setup)) {
    return(c(term_leverage(estimated_fit(setup)), numeric(setup$nobs - setup$estimated$nobs)))
  }
  if (is.null(setup$settings$exog) && is.null(setup$settings$breaks)) {
    return(numeric(residual_count(setup)))
  }
  leverage <- hat_values(without_skipped(test_sample(setup)$unrestricted, setup))
  leverage * (leverage > min(0.5, max(0.05, 3 * median(leverage))))
}

# The rows whose residuals say enough about the variance.
ordinary_rows <- function(leverage) which(leverage <= 0.5)

informative_rows <- function(setup) {
  leverage <- term_leverage(setup)
  rows <- ordinary_rows(leverage)
  if (length(rows) > 3) rows else seq_along(leverage)
}

# The 40 ordinary rows nearest to `row`: enough for a variance, and few enough to follow its moves.
neighbours <- function(row, ordinary) {
  place <- findInterval(row, ordinary)
  near <- setdiff(ordinary[max(1, place - 40):min(length(ordinary), place + 41)], row)
  utils::head(near[order(abs(near - row))], 40)
}

# What a GARCH recursion takes as the squared error of these `rows`: keep e^2 + offset, where
# keep = 1 - h, and offset = (1 - keep^2) v for the neighbours' mean squared residual v. That has
# the right mean, and a row with its own dummy has no say. NULL if there are no such rows.
absorbed_squares <- function(setup) {
  leverage <- term_leverage(setup)
  rows <- which(leverage > 0)
  ordinary <- ordinary_rows(leverage)
  if (length(rows) == 0 || length(ordinary) < 2) {
    return(NULL)
  }
  squares <- unrestricted_residuals(setup)^2 / (1 - leverage)
  local <- lapply(rows, function(row) colMeans(squares[neighbours(row, ordinary), , drop = FALSE]))
  keep <- 1 - leverage[rows]
  list(rows = rows, keep = keep, offset = (1 - keep^2) * do.call(rbind, local))
}

# Further `errors` for the sandwich and the outer product, each with the regressors of one of the
# `rows`. Their outer products add sqrt(h) Sigma_t to a row of high leverage h, from any regressor.
# Adding h Sigma_t would remove the bias; the root also allows for an estimate from about 1 / h
# rows, and so brings the coverage of a dummy for 1 to 20 rows close to 95%.
stand_in_errors <- function(fit, regressors) {
  total <- hat_values(regressors)
  leverage <- total * (total > 0.5 | term_leverage(fit) > 0)
  ordinary <- ordinary_rows(leverage)
  rows <- if (length(ordinary) > 1) which(leverage > 0)
  if (length(rows) == 0) {
    return(NULL)
  }
  root <- error_root(fit, ordinary)
  errors <- lapply(rows, function(row) leverage[row]^0.25 * root(row))
  list(rows = rep(rows, vapply(errors, nrow, 0L)), errors = do.call(rbind, errors))
}

# A family's error_root(): for a row, a matrix whose cross product is that row's covariance.
# Johansen's fit has no path, and a robust standard error must not assume a constant variance. So it
# asks the neighbours, but does not let a calm spell promise less than the average variance.
neighbour_root <- function(fit, ordinary) {
  function(row) {
    near <- fit$residuals[neighbours(row, ordinary), , drop = FALSE]
    shortfall <- pmax(1 - colMeans(near^2) / diag(fit$Sigma), 0)
    rbind(near / sqrt(nrow(near)), chol(fit$Sigma) * rep(sqrt(shortfall), each = ncol(near)))
  }
}

path_root <- function(fit, ordinary) {
  path <- covariance_path(fit)
  function(row) chol(slice(path, row))
}

# A weighted family's outer product of scores, with the scores z_t (x) Sigma_t^-1 u of the
# stand-in errors u, in the core's working units.
with_stand_in_scores <- function(fit, curvature) {
  design <- design_matrices(core_sample(fit))
  stand_ins <- stand_in_errors(fit, equation_regressors(fit, design))
  outer <- curvature$outer
  if (is.null(stand_ins)) {
    return(outer)
  }
  path <- covariance_path(fit)
  weighted <- do.call(rbind, lapply(seq_along(stand_ins$rows), function(i) {
    curvature$scale * stand_ins$errors[i, ] %*% inverse(slice(path, stand_ins$rows[i]))
  }))
  # Student's t bounds the score, whose variance is then the information on the mean.
  df <- error_df(fit)
  weighted <- weighted * sqrt((1 - 2 / (df + ncol(weighted) + 2)) / (1 - 2 / df))
  regressors <- cbind(design$short_run, design$long_run)[stand_ins$rows, , drop = FALSE]
  scores <- row_kronecker(t(forwardsolve(curvature$basis, t(regressors))), weighted)
  mean <- seq_len(ncol(scores))
  outer[mean, mean] <- outer[mean, mean] + crossprod(scores)
  outer
}
