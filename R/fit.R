# The fit that all families share: the call, the normalisation, and the object.

run_fit <- function(name, arguments) {
  family <- family_of(name)
  arguments$det <- fitted_det(check_det(arguments$det))
  setup <- prepare(arguments, family)
  check_threads(arguments$threads)
  check_workspace(setup, family)
  terms <- sample_terms(setup)
  names <- regressor_names(setup, terms)
  setup$settings <- c(
    setup$settings, check_relations(arguments, names$long_run, series_names(setup))
  )
  rank <- setup$settings$r
  setup$settings$r <- NULL

  options <- family$options(setup)
  sample <- core_sample(setup, terms = terms)
  result <- checked(family$run(sample, options, list(kind = "fit", rank = rank)), setup)
  fit <- c(setup, list(family = name, rank = rank), name_coefficients(result, setup, names))
  fit$residuals <- result$residuals
  colnames(fit$residuals) <- series_names(setup)
  fit$nobs <- nrow(fit$residuals)
  fit$Sigma <- crossprod(fit$residuals) / fit$nobs
  fit$loglik <- result$log_likelihood
  fit$iterations <- result$iterations
  fit$converged <- warn_unless_converged(list(result), rank)
  new_object(complete_fit(fit, result, options), "vecm_fit")
}

# The settings `r`, `beta` and `normalize`.
check_relations <- function(arguments, rows, series) {
  p <- length(series)
  beta <- arguments$beta
  # Relations that come from a fit pass on to other series by position, but not to another term.
  if (inherits(beta, "volcoint_carried")) {
    beta <- unclass(beta)
    rownames(beta)[seq_len(nrow(beta)) <= p & !rownames(beta) %in% series] <- ""
  }
  if (!is.null(beta)) beta <- check_restriction(beta, "beta", rows, p)
  if (is.null(arguments$r) && is.null(beta)) {
    abort("argument", "`r`, the rank, is missing. A test such as ca.johansen() chooses it.")
  }
  if (identical(arguments$r, NA_integer_)) abort("argument", "The test chose no rank. Give `r`.")
  rank <- if (is.null(arguments$r)) ncol(beta) else check_count(arguments$r, "r", 0, p)
  if (!is.null(beta) && (ncol(beta) != rank || rank > p)) {
    reject("beta", paste("a matrix with a column for each of the", min(rank, p), "relations"), beta)
  }
  normalize <- arguments$normalize
  if (!is.null(normalize)) {
    normalize <- series[check_series(normalize, "normalize", series)]
    if (length(normalize) != rank || !is.null(beta)) {
      if (!"normalize" %in% arguments$reused) {
        reject("normalize", "one series for each relation that is estimated", arguments$normalize)
      }
      normalize <- NULL
    }
  }
  list(r = rank, beta = beta, normalize = normalize)
}

# A matrix of full column rank with the given rows, which row names may put in another order.
check_restriction <- function(value, name, rows, p) {
  value <- check_matrix(value, name)
  if (nrow(value) != length(rows)) {
    hint <- if (nrow(value) == p) " (give the last one a 0, or use det = \"const\")"
    reject(name, paste0("a matrix with a row for each of ", listed(quoted(rows)), hint), value)
  }
  value <- rows_by_name(value, rows, name)
  scaled <- value / pmax(apply(abs(value), 1, max, 0), .Machine$double.xmin)
  if (ncol(value) == 0 || qr(scaled)$rank < ncol(value)) {
    reject(name, "a matrix with linearly independent columns", value)
  }
  unname(value)
}

normalised_rows <- function(setup, rank) {
  chosen <- setup$settings$normalize
  if (is.null(chosen)) seq_len(rank) else match(chosen, series_names(setup))
}

# The rows of beta that are estimated.
free_rows <- function(fit) {
  if (fit$rank > 0 && is.null(fit$settings$beta)) {
    seq_len(nrow(fit$beta))[-normalised_rows(fit, fit$rank)]
  } else {
    integer()
  }
}

normalise <- function(result, setup) {
  alpha <- result$loadings
  beta <- result$relations
  rank <- ncol(beta)
  if (!is.null(setup$settings$beta)) {
    return(list(alpha = tcrossprod(alpha, beta), beta = setup$settings$beta))
  }
  if (rank == 0) {
    return(list(alpha = alpha, beta = beta))
  }
  rows <- normalised_rows(setup, rank)
  # In units of the shocks, and in an orthonormal basis, the block's singular values are cosines.
  spread <- sqrt(colSums(result$residuals^2))
  p <- length(spread)
  if (rank < p && min(
    svd(qr.Q(qr(spread * beta[1:p, , drop = FALSE], tol = 0))[rows, ], 0, 0)$d
  ) < 1e-7) {
    abort(
      "normalize", "Beta cannot be normalised on ", listed(quoted(series_names(setup)[rows])),
      ": that block of it is singular, as when a series does not enter the relations. Choose ",
      "other series with `normalize =`."
    )
  }
  block <- beta[rows, , drop = FALSE]
  beta <- beta %*% solve(spread[rows] * block, diag(spread[rows], rank), tol = 0)
  beta[rows, ] <- diag(rank)
  list(alpha = tcrossprod(alpha, block), beta = beta)
}

name_coefficients <- function(result, setup, names) {
  series <- series_names(setup)
  p <- length(series)
  both <- normalise(result, setup)
  relations <- if (ncol(both$beta) > 0) paste0("ect", seq_len(ncol(both$beta)))
  dimnames(both$alpha) <- list(series, relations)
  dimnames(both$beta) <- list(names$long_run, relations)
  short_run <- result$short_run
  dimnames(short_run) <- list(series, names$short_run)
  lagged <- seq_len(ncol(short_run)) > ncol(short_run) - p * (setup$settings$K - 1)
  list(
    alpha = both$alpha, beta = both$beta, Pi = tcrossprod(both$alpha, both$beta),
    Gamma = lapply(split_lags(short_run[, lagged, drop = FALSE]), `colnames<-`, series),
    mu = short_run[, !lagged, drop = FALSE]
  )
}

# Psi, with the columns of the design.
short_run_matrix <- function(fit) {
  psi <- cbind(fit$mu, join_lags(fit$Gamma, nrow(fit$mu)))
  colnames(psi) <- regressor_names(fit)$short_run
  psi
}

# See Coefficients in src/model/design.h. Known relations are part of the design there.
core_coefficients <- function(fit) {
  list(
    loadings = fit$alpha, relations = if (is.null(fit$settings$beta)) fit$beta else diag(fit$rank),
    short_run = short_run_matrix(fit)
  )
}

# [W, X* beta]: the regressors of each equation, given the relations.
equation_regressors <- function(fit, design = design_matrices(core_sample(fit))) {
  cbind(design$short_run, design$long_run %*% core_coefficients(fit)$relations)
}

# The VAR in levels, a matrix for each lag, of Delta X = Pi X + sum Gamma Delta X + ...
levels_var <- function(long_run, gamma) {
  split_lags(core_levels_var(long_run, join_lags(gamma, nrow(long_run)))$autoregression)
}

# For the analysed series or, with `original`, for the series before differencing.
fit_var <- function(fit, original = FALSE) {
  p <- nrow(fit$Pi)
  phi <- levels_var(fit$Pi[, seq_len(p), drop = FALSE], fit$Gamma)
  for (step in seq_len(if (original) fit$settings$integration - 1 else 0)) {
    phi <- levels_var(matrix(0, p, p), phi)
  }
  phi
}
