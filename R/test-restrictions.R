#' Test restrictions on the relations and the loadings
#'
#' `test.beta()` tests \eqn{\beta = H\varphi}. If `H` has fewer columns than the rank, it tests
#' that those known vectors are among the relations. `test.alpha()` tests \eqn{\alpha = A\psi}; a
#' zero row of `A` says that a series does not adjust, so that it is weakly exogenous.
#'
#' Without `robust`, both are likelihood-ratio tests for a Johansen fit. They assume a constant
#' variance, and the test on \eqn{\alpha} rejects far too often under GARCH.
#'
#' With `robust`, the test on \eqn{\alpha} is a Wald test with the sandwich covariance. The test on
#' \eqn{\beta} is the family's likelihood ratio, multiplied by the ratio of the sandwich to the
#' Hessian Wald statistic. That has the same limit as the sandwich Wald test and a better size.
#'
#' A plain Wald test stands in where there is no likelihood ratio: for a one-step fit, and for
#' \eqn{\alpha} in the GARCH and kernel families. The result's `method` says which was used.
#'
#' @param fit (`vecm_fit`) A fit of rank at least 1.
#' @param H (`matrix` or `numeric`) A row for each row of `fit$beta`. If the row of a restricted
#'   constant or trend is left out, that term stays free.
#' @param A (`matrix` or `numeric`) A row for each series, and at least r columns.
#' @param robust (`logical(1)`) Use a form that holds when the variance model is wrong?
#' @param ... Must be empty.
#' @return An object of class `htest`, with a chi-squared statistic.
#' @examples
#' fit <- vecm.garch(log(usrates), r = 2, K = 2)
#' # Are the two spreads the relations?
#' test.beta(fit, cbind(c(1, -1, 0), c(0, 1, -1)))
#' # Is the one-year yield weakly exogenous?
#' test.alpha(fit, rbind(diag(2), 0))
#' @export
test.beta <- function(fit, H, robust = fit$family != "johansen", ...) {
  check_call(...)
  fit <- check_restrictable(fit)
  robust <- check_flag(robust, "robust")
  if (!is.null(fit$settings$beta)) abort("argument", "This fit's beta was given, not estimated.")
  p <- nrow(fit$alpha)
  rows <- rownames(fit$beta)[seq_len(if (NROW(H) == p) p else nrow(fit$beta))]
  H <- check_restriction(H, "H", rows, p)
  known <- ncol(H) < fit$rank
  if (!known && nrow(H) < nrow(fit$beta)) H <- block_diagonal(H, diag(1))
  df <- if (known) ncol(H) * (nrow(H) - fit$rank) else fit$rank * (nrow(H) - ncol(H))
  if (df == 0) abort("argument", "`H` restricts nothing at rank ", fit$rank, ".")

  restricted <- if (!identical(fit$settings$method, "onestep")) restricted_fit(fit, H, known)
  wald <- function(type) beta_wald(fit, H, known, restricted, type)
  hypothesis <- if (known) "the columns of H are relations" else "beta = H phi"
  if (is.null(restricted)) {
    return(wald_test(wald, robust, df, hypothesis, fit))
  }
  ratio <- 2 * (fit$loglik - restricted$log_likelihood)
  if (robust) ratio <- ratio * wald("sandwich") / max(wald("hessian"), .Machine$double.xmin)
  method <- if (robust) {
    "Likelihood-ratio test with a sandwich correction"
  } else {
    "Likelihood-ratio test"
  }
  chisq_test(c(LR = ratio), df, method, hypothesis, fit)
}

#' @rdname test.beta
#' @export
test.alpha <- function(fit, A, robust = fit$family != "johansen", ...) {
  check_call(...)
  fit <- check_restrictable(fit)
  robust <- check_flag(robust, "robust")
  p <- nrow(fit$alpha)
  A <- check_restriction(A, "A", series_names(fit), Inf)
  if (ncol(A) < fit$rank || ncol(A) >= p) {
    reject(
      "A", paste0("a matrix with at least r = ", fit$rank, " columns and fewer than p = ", p), A
    )
  }
  scale <- sqrt(diag(fit$Sigma))
  excluded <- complement(A / scale) / scale
  df <- fit$rank * ncol(excluded)
  if (!family_of(fit$family)$models_variance && !robust) {
    return(
      chisq_test(
        c(LR = alpha_ratio(fit, A, excluded)), df, "Likelihood-ratio test", "alpha = A psi", fit
      )
    )
  }
  # Given beta, the test does not depend on how beta is normalised.
  fit$settings$beta <- unname(fit$beta)
  own <- length(mean_parameters(fit)) - length(fit$alpha) + seq_along(fit$alpha)
  wald <- function(type) {
    wald_statistic(
      c(crossprod(excluded, fit$alpha)), diag(fit$rank) %x% t(excluded), vcov(fit, type)[own, own]
    )
  }
  wald_test(wald, robust, df, "alpha = A psi", fit)
}

check_restrictable <- function(fit) {
  fit <- check_fit(fit)
  if (fit$rank == 0) abort("argument", "A fit of rank 0 has no relations to restrict.")
  fit
}

chisq_test <- function(statistic, df, method, hypothesis, fit) {
  structure(list(
    statistic = statistic, parameter = c(df = df),
    p.value = pchisq(unname(statistic), df, lower.tail = FALSE),
    method = paste0(method, ": ", hypothesis),
    data.name = paste0(
      listed(series_names(fit)), "; rank ", fit$rank, ", ", family_of(fit$family)$title
    )
  ), class = "htest")
}

wald_test <- function(wald, robust, df, hypothesis, fit) {
  method <- if (robust) "Wald test with the sandwich covariance" else "Wald test"
  chisq_test(c(Wald = wald(if (robust) "sandwich" else "hessian")), df, method, hypothesis, fit)
}

wald_statistic <- function(gap, derivative, covariance) {
  root <- try_chol(derivative %*% tcrossprod(covariance, derivative))
  if (is.null(root)) {
    abort("singular", "The restriction's covariance is singular, so it has no Wald test.")
  }
  sum(backsolve(root, gap, transpose = TRUE)^2)
}

# Units for the rows of beta in which they are comparable.
relation_scale <- function(fit) {
  c(sqrt(diag(fit$Sigma)), if (nrow(fit$beta) > nrow(fit$alpha)) 1)
}

# The fit with beta = H phi, or with the known relations H; `relations` are rows of beta. Known
# relations are ordinary regressors, and the others are sought in their complement.
fit_under <- function(fit, H, known) {
  family <- family_of(fit$family)
  sample <- core_sample(fit, H)
  if (known) {
    sample$unrestricted <- cbind(sample$unrestricted, design_matrices(sample)$long_run)
    sample$span <- complement(H * relation_scale(fit)) / relation_scale(fit)
  }
  options <- if (is.null(fit[["path"]])) family$options(fit) else list(path = fit$path)
  job <- list(kind = "fit", rank = fit$rank - if (known) ncol(H) else 0)
  result <- checked(family$run(sample, options, job))
  result$relations <- cbind(if (known) H, sample$span %*% result$relations)
  result
}

# Adds to known relations the row of the restricted term that maximises the likelihood. The search
# starts from least squares and is scaled by each relation's spread about its term.
with_best_term <- function(fit, H) {
  design <- design_matrices(core_sample(fit))
  relations <- purge(design$long_run %*% block_diagonal(H, diag(1)), design$short_run)
  term <- relations[, ncol(relations), drop = FALSE]
  relations <- relations[, -ncol(relations), drop = FALSE]
  start <- -drop(crossprod(term, relations)) / sum(term^2)
  units <- sqrt(colSums(purge(relations, term)^2) / sum(term^2))
  completed <- function(move) rbind(H, start + units * move)
  loss <- function(move) fit$loglik - fit_under(fit, completed(move), TRUE)$log_likelihood
  control <- list(reltol = 1e-10, ndeps = rep(1e-3, ncol(H)), parscale = rep(0.2, ncol(H)))
  completed(optim(numeric(ncol(H)), loss, method = "BFGS", control = control)$par)
}

# NULL, with a warning, if the fit is of no use for a likelihood ratio.
restricted_fit <- function(fit, H, known) {
  result <- fit_under(fit, if (nrow(H) < nrow(fit$beta)) with_best_term(fit, H) else H, known)
  if (result$trouble != "" || result$log_likelihood > fit$loglik + 1e-4) {
    warn(
      "convergence",
      "The restricted fit did not converge below the given one, so this is a Wald test."
    )
    return(NULL)
  }
  result
}

# The restriction is linear in the free rows of beta, once beta is normalised on series that carry
# the relations under the hypothesis.
beta_wald <- function(fit, H, known, restricted, type) {
  p <- nrow(fit$alpha)
  rank <- fit$rank
  scale <- relation_scale(fit)
  guide <- if (!is.null(restricted)) {
    restricted$relations * scale
  } else if (known) {
    held <- H[1:p, , drop = FALSE] * scale[1:p]
    others <- purge(qr.Q(qr(fit$beta[1:p, ] * scale[1:p], tol = 0)), held)
    cbind(held, svd(others)$u[, seq_len(rank - ncol(H))])
  } else {
    qr.fitted(qr(H * scale), fit$beta * scale)
  }
  basis <- qr.Q(qr(guide[1:p, , drop = FALSE], tol = 0))
  rows <- qr(t(basis), LAPACK = TRUE)$pivot[seq_len(rank)]
  fit$settings$normalize <- series_names(fit)[rows]
  fit[c("alpha", "beta")] <- normalise(
    list(loadings = fit$alpha, relations = fit$beta, residuals = fit$residuals), fit
  )
  free <- free_rows(fit)
  own <- seq_len(length(free) * rank)
  covariance <- free_covariance(fit, type)[own, own, drop = FALSE]
  if (known) {
    tested <- diag(length(free))[free <= nrow(H), , drop = FALSE]
    gap <- t(fit$beta[seq_len(nrow(H)), ] %*% H[rows, , drop = FALSE] - H)[, free[free <= nrow(H)]]
    return(wald_statistic(c(gap), tested %x% t(H[rows, , drop = FALSE]), covariance))
  }
  excluded <- complement(H * scale) * scale
  wald_statistic(
    c(crossprod(fit$beta, excluded)), t(excluded[free, , drop = FALSE]) %x% diag(rank), covariance
  )
}

# The combinations that do not adjust are conditioned on, and the rest is again a problem of
# canonical correlations.
alpha_ratio <- function(fit, A, excluded) {
  design <- design_matrices(core_sample(fit))
  given <- cbind(design$short_run, design$changes %*% excluded)
  basis <- function(columns) qr.Q(qr(purge(columns, given), tol = 0))
  adjusting <- design$changes %*% (A / diag(fit$Sigma))
  correlations <- svd(crossprod(basis(adjusting), basis(design$long_run)), 0, 0)$d
  kept <- seq_len(fit$rank)
  fit$nobs * sum(log1p(-correlations[kept]^2) - log1p(-fit$eigenvalues[kept]))
}
