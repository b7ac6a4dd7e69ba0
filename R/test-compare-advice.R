# Which family to fit, judged by the residuals of the unrestricted VAR.

# The fields `recommended`, `advice` and `diagnostics` of a comparison.
recommend <- function(tests) {
  p <- ncol(tests$johansen$data$values)
  fit <- vecm.johansen(tests$johansen, r = p)
  diagnostics <- variance_tests(fit, standardized_residuals(fit), max(1, min(4, fit$nobs %/% 5)))
  found <- function(test) shows(diagnostics, test, tests$johansen$level)
  usable <- names(Filter(function(test) test$converged, tests))
  finding <- if (found("Correlation change")) {
    "correlation"
  } else if (found("ARCH")) {
    if (isTRUE(tests$garch$converged) && steps_beat_garch(tests$garch)) "steps" else "clusters"
  } else {
    if (found("Variance change")) "change" else "constant"
  }
  advice <- advice_by_finding[[finding]]
  family <- intersect(advice$families, usable)[1]
  wanted <- advice$families[1]
  call <- function(name) paste0("vecm.", name, "()")
  action <- if (family == wanted) {
    paste0("Fit the model with ", call(family), ".")
  } else {
    paste0(
      "That calls for ", call(wanted), ", which fails on these data. Use ", call(family), " with ",
      "its robust standard errors."
    )
  }
  list(recommended = family, advice = paste(advice$words, action), diagnostics = diagnostics)
}

# With Bonferroni's bound over a test's rows.
shows <- function(diagnostics, test, level) {
  p_values <- diagnostics$p.value[diagnostics$test == test]
  isTRUE(any(p_values <= level / length(p_values)))
}

# Each finding's families, the best first.
advice_by_finding <- list(
  constant = list(
    families = "johansen",
    words = "The residuals show no volatility clusters, and no change in variance or correlation."
  ),
  clusters = list(
    families = c("garch", "nsvol", "johansen"),
    words = "The residuals show volatility clusters."
  ),
  change = list(
    families = c("nsvol", "garch", "johansen"),
    words = "The residuals show a lasting change in variance, and no clusters."
  ),
  steps = list(
    families = c("nsvol", "garch", "johansen"),
    words = "The variance moves, and a few lasting changes describe it better than GARCH does."
  ),
  correlation = list(
    families = c("nsvol", "garch", "johansen"),
    words = "The correlations of the residuals change, which a kernel path can follow."
  )
)

# A break looks like a cluster to the ARCH test, and a long cluster like a break to the CUSUM. So
# the two explanations are compared by BIC, on the same residuals. The kernel path cannot stand in
# for the steps: it looks ahead, and so has the higher likelihood even under GARCH.
steps_beat_garch <- function(test) {
  p <- ncol(test$data$values)
  # ca.garch() has already given the warnings about this fit.
  fit <- suppressWarnings(
    do.call(vecm.garch, c(list(test, r = p), plain_parts)), classes = "volcoint_warning"
  )
  price <- log(fit$nobs) / 2
  covariances <- p * (p + 1) / 2
  rows <- informative_rows(fit)
  errors <- fit$residuals[rows, , drop = FALSE]
  variances <- fit$variances[rows, , drop = FALSE]
  garch <- -sum(log(2 * pi * variances), standardized_residuals(fit)[rows, ]^2) / 2 -
    length(rows) / 2 * log(det(fit$garch$R)) - price * (nrow(fit$variance.parameters) - covariances)
  stepped_loglik(errors, price * (covariances + 1)) > max(garch, constant_loglik(errors))
}

# -n/2 (p log(2 pi) + p + log det S), where S is the mean of the errors' outer products.
constant_loglik <- function(errors) {
  n <- nrow(errors)
  -n / 2 * (ncol(errors) * (log(2 * pi) + 1) + determinant(crossprod(errors) / n)$modulus[[1]])
}

# The log-likelihood of a covariance that is constant between breaks, less `price` for each break.
# Binary segmentation cuts where the CUSUM of the whitened outer products is largest, down to
# stretches of a fiftieth of the sample, and keeps the cuts that pay.
stepped_loglik <- function(errors, price, least = max(10, 5 * ncol(errors), nrow(errors) %/% 50)) {
  force(least)
  n <- nrow(errors)
  root <- try_chol(crossprod(errors) / n)
  if (is.null(root)) {
    return(-Inf)
  }
  if (n < 2 * least) {
    return(constant_loglik(errors))
  }
  whitened <- errors %*% backsolve(root, diag(ncol(errors)))
  cusums <- 0
  for (j in seq_len(ncol(errors))) {
    products <- whitened * whitened[, j]
    products[, j] <- products[, j] - 1
    cusums <- cusums + rowSums(apply(products, 2, cumsum)^2)
  }
  cuts <- as.double(least:(n - least))
  before <- seq_len(cuts[which.max(cusums[cuts] / sqrt(cuts * (n - cuts)))])
  part <- function(rows) stepped_loglik(errors[rows, , drop = FALSE], price, least)
  max(constant_loglik(errors), part(before) + part(-before) - price)
}
