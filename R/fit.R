# The fit that all families share: the call, the normalisation, and the object.

run_fit <- function(family, arguments) {
  is_open <- check_det(arguments$det) == "robust"
  if (is_open) arguments$det <- "rconst"
  setup <- prepare(arguments, family)
  check_threads(arguments$threads)
  check_workspace(setup)
  rows <- column_names(setup, "long_run")
  setup$settings <- c(setup$settings, check_relations(arguments, rows, setup))
  rank <- setup$settings$r
  setup$settings$r <- NULL
  # Beside a drift, known relations are restrictions, which a one-step fit cannot take.
  if (is_open && (is_maximum(setup) || is.null(known_beta(setup)))) {
    setup <- with_tested_drift(setup, rank, "drifting")
  }
  with_verdict(fit_model(with_restrictions(setup, rank, arguments$beta), rank))
}

# `start` is a fit with the same columns, from which a dear search may climb.
fit_model <- function(setup, rank, options = family_options(setup), start = NULL) {
  if (has_variance_ect(setup$settings) && setup$family == "garch") {
    fit_own_relations(setup, rank, start)
  } else {
    fit_once(setup, rank, options, start)
  }
}

fit_once <- function(setup, rank, options, start) {
  model <- own_model(with_drift_frame(setup, rank), rank)
  job <- c(kind = "fit", model$hypotheses[[1]])
  new_fit(setup, model$restore(run_core(model, job, options = options, start = start)), options)
}

# The fit's model on some consecutive rows, with all that the data chose for it chosen again.
window_setup <- function(fit, rows) {
  rows <- rows_of_long_regimes(fit, rows)
  setup <- cut_terms(fit, rows)
  if (isTRUE(fit$settings$finds.outliers)) setup <- with_outliers(setup, "auto")
  check_window_length(setup)
  if (has_tested_drift(fit)) {
    setup$settings$det <- "rconst"
    setup <- with_tested_drift(restricted_to(setup), fit$rank, "drifting")
  }
  with_restrictions(with_window_relations(setup, fit, rows), fit$rank, NULL)
}

new_fit <- function(setup, result, options) {
  rank <- ncol(result$loadings)
  point <- if (is.null(setup$settings$restrictions)) {
    normalise(result, setup)
  } else {
    normalise_restricted(result, setup)
  }
  if (restricts_short_run(setup)) {
    solutions <- solve_equations(setup$settings$restrictions$equations$short_run)
    result$short_run[] <- nearest_solution(solutions, result$short_run)
  }
  fit <- c(setup, list(rank = rank), name_coefficients(point, result, setup))
  fit$residuals <- result$residuals
  colnames(fit$residuals) <- series_names(setup)
  fit$nobs <- nrow(fit$residuals)
  fit$Sigma <- crossprod(fit$residuals) / fit$nobs
  fit$loglik <- result$log_likelihood
  fit$iterations <- result$iterations
  fit$converged <- warn_unless_converged(list(result), rank)
  if (!is.null(setup$settings$restrictions)) {
    fit$settings$restrictions$normalised <- point$normalised
    fit$settings$restrictions$frame <- result[["frame"]]
    fit$identified <- setup$settings$restrictions$identified
    fit$status <- Map(`dimnames<-`, point$status, lapply(fit[c("alpha", "beta")], dimnames))
  }
  if (restricts_short_run(setup)) {
    fit$status$short.run <- short_run_matrix(fit)
    fit$status$short.run[] <- ifelse(rowSums(solutions$basis != 0) > 0, "free", "fixed")
  }
  new_object(complete_fit(fit, result, options), "vecm_fit")
}

shock_sizes <- function(fit) sqrt(colSums(fit$residuals^2))

# The `spread` of the modelled series' shocks, and like sizes for any weakly exogenous series that
# beta is normalised on.
variable_sizes <- function(spread, setup) {
  if (!any(setup$settings$normalize %in% weak_names(setup))) {
    return(spread)
  }
  units <- model_of(setup)$units[seq_along(variable_names(setup))]
  c(spread, units[-seq_along(spread)] * mean(spread / units[seq_along(spread)]))
}

normalise <- function(result, setup, spread = shock_sizes(result)) {
  alpha <- result$loadings
  beta <- result$relations
  rank <- ncol(beta)
  if (rank == 0 || is_restricted(setup)) {
    return(list(alpha = alpha, beta = beta))
  }
  rows <- normalised_rows(setup, rank)
  usual <- identity_on(alpha, beta, rows, variable_sizes(spread, setup))
  if (is.null(usual)) {
    abort(
      "normalize", "Beta cannot be normalised on ", listed(quoted(variable_names(setup)[rows])),
      ": that block of it is singular, as when a series does not enter the relations. Choose ",
      "other series with `normalize =`."
    )
  }
  usual
}

# The `alpha` and `beta` with the same product in which these rows of beta are the identity matrix;
# NULL if they are singular. `spread` has the size of each series' shocks.
identity_on <- function(alpha, beta, rows, spread) {
  rank <- ncol(beta)
  # In units of the shocks, and in an orthonormal basis, the block's singular values are cosines.
  p <- length(spread)
  scaled <- spread * beta[1:p, , drop = FALSE]
  cosines <- if (rank == 1) {
    abs(scaled[rows]) / sqrt(sum(scaled^2))
  } else {
    svd(qr.Q(qr(scaled, tol = 0))[rows, ], 0, 0)$d
  }
  if (rank < p && min(cosines) < 1e-7) {
    return(NULL)
  }
  block <- beta[rows, , drop = FALSE]
  beta <- beta %*% solve(spread[rows] * block, diag(spread[rows], rank), tol = 0)
  beta[rows, ] <- diag(rank)
  list(alpha = tcrossprod(alpha, block), beta = beta)
}

# [W, X* beta]: the regressors of each equation, given the relations.
equation_regressors <- function(fit, design = design_of(fit)) {
  cbind(design$short_run, design$long_run %*% core_coefficients(fit)$relations)
}
