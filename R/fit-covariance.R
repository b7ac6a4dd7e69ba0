# Covariances of the estimates. For the two weighted families the core gives the Hessian and the
# outer product of scores for the unrestricted [Psi, Pi], in its working units; here they are
# carried to the reported parameters.

covariance_types <- c("sandwich", "hessian", "opg")

invert_information <- function(information, type) {
  root <- try_chol(information)
  if (is.null(root)) {
    what <- if (type == "opg") "outer product of the scores" else "negative Hessian"
    warn(
      "covariance", "The ", what, " is not positive definite, so there are no standard errors. ",
      "The model may have too many parameters for the sample."
    )
    return(information * NA)
  }
  chol2inv(root)
}

# The derivatives of the working vec[Psi, Pi] in the free part of beta, in Psi and in alpha, each
# in the order of coef().
mean_jacobians <- function(fit, curvature) {
  coefficients <- core_coefficients(fit)
  upper <- t(curvature$basis)
  short <- seq_len(ncol(upper)) <= ncol(coefficients$short_run)
  levels <- upper[, !short, drop = FALSE]
  unscale <- diag(1 / curvature$scale, length(curvature$scale))
  list(
    beta = levels[, free_rows(fit), drop = FALSE] %x% (fit$alpha / curvature$scale),
    psi = upper[, short, drop = FALSE] %x% unscale,
    alpha = (levels %*% coefficients$relations) %x% unscale
  )
}

# The covariance of the parameters with this Jacobian. `second_order` is the part of their Hessian
# that the Jacobian misses. The QR decomposition keeps the conditioning of raw data out of the
# inverse.
mapped_covariance <- function(curvature, jacobian, type, second_order = NULL) {
  if (ncol(jacobian) == 0) {
    return(matrix(0, 0, 0))
  }
  parts <- qr(jacobian, tol = 0)
  basis <- qr.Q(parts)
  back <- backsolve(qr.R(parts), diag(ncol(jacobian)))
  outer <- crossprod(basis, curvature$outer %*% basis)
  hessian <- crossprod(basis, curvature$hessian %*% basis)
  if (!is.null(second_order)) hessian <- hessian + crossprod(back, second_order %*% back)
  middle <- invert_information(if (type == "opg") outer else hessian, type)
  if (type == "sandwich") middle <- middle %*% outer %*% middle
  symmetric_part(back %*% tcrossprod(middle, back))
}

# Pi is bilinear, so the Hessian has the term -d loglik / d Pi between alpha and beta.
bilinear_hessian <- function(fit, curvature, jacobians, size) {
  p <- nrow(fit$alpha)
  k <- ncol(curvature$basis)
  second_order <- matrix(0, size, size)
  free <- free_rows(fit)
  slope <- tcrossprod(
    matrix(curvature$gradient[seq_len(p * k)], p) / curvature$scale, curvature$basis
  )
  before_alpha <- ncol(jacobians$beta) + ncol(jacobians$psi)
  for (j in seq_along(free)) {
    for (relation in seq_len(fit$rank)) {
      loadings <- before_alpha + (relation - 1) * p + seq_len(p)
      second_order[(j - 1) * fit$rank + relation, loadings] <- -slope[, k - nrow(fit$beta) + free[j]]
    }
  }
  second_order + t(second_order)
}

# The estimated mean parameters: the free part of beta row by row, then Psi and alpha by regressor.
mean_parameters <- function(fit) {
  free <- t(fit$beta[free_rows(fit), , drop = FALSE])
  equations <- cbind(short_run_matrix(fit), fit$alpha)
  label <- function(cells, pattern) {
    sprintf(pattern, rownames(cells)[row(cells)], colnames(cells)[col(cells)])
  }
  setNames(c(free, equations), c(label(free, "%s:%s"), label(equations, "%s:%s")))
}

covariance_diagonal <- function(fit, type) diag(vcov(fit, type))

standard_errors <- function(fit, type) setNames(sqrt(free_variances(fit, type)), names(coef(fit)))
