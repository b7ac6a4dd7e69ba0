# The width of forecast intervals under the tails of the errors.

# The coverage of an interval, and of the two inner bands of its plot.
fan_levels <- function(level) level * c(1, 0.8 / 0.95, 0.5 / 0.95)

# Of Student's t with variance one, which is normal for infinite `df`.
unit_quantiles <- function(probabilities, df) qt(probabilities, df) * sqrt(1 - 2 / df)

# For each of the `levels`, the half width of its intervals in standard errors: one number, or a
# matrix of horizon by series. Beyond ten periods it is interpolated between a few horizons.
interval_multiples <- function(phi, covariances, levels, df) {
  count <- ncol(covariances)
  if (is.infinite(df) || count == 1) {
    return(as.list(unit_quantiles((1 + levels) / 2, df)))
  }
  psi <- moving_average(phi, count - 1)
  scales <- t_scales(min(4000, 4e6 %/% count), count, df)
  horizons <- unique(c(seq_len(min(count, 10)), round(count^(1:20 / 20))))
  multiples <- vapply(horizons, function(h) {
    parts <- do.call(rbind, lapply(seq_len(h), function(j) {
      rowSums(psi[[j]] %*% matrix(covariances[, h + 1 - j], nrow(psi[[j]])) * psi[[j]])
    }))
    variances <- scales[, seq_len(h), drop = FALSE] %*% sweep(parts, 2, colSums(parts), `/`)
    vapply(levels, function(level) apply(sqrt(variances), 2, mixture_margin, level), parts[1, ])
  }, matrix(0, nrow(phi[[1]]), length(levels)))
  dim(multiples) <- c(nrow(phi[[1]]), length(levels), length(horizons))
  lapply(seq_along(levels), function(k) {
    multiples[, k, 1] <- unit_quantiles((1 + levels[k]) / 2, df)
    apply(multiples[, k, , drop = FALSE], 1, function(known) {
      approx(log(horizons), known, log(seq_len(count)))$y
    })
  })
}

# A t error is a normal one with the random variance (df - 2) / chi-squared. Each column has evenly
# spaced quantiles of that in an order of its own, which is the same at every call.
t_scales <- function(draws, count, df) {
  quantiles <- (df - 2) / qchisq((seq_len(draws) - 0.5) / draws, df)
  with_seed(
    limit_seed, replicate(count, sample(quantiles)), "Mersenne-Twister", "Inversion", "Rejection"
  )
}

# The q with P(|X| < q) = level, for X normal with one of these standard deviations.
mixture_margin <- function(deviations, level) {
  outside <- function(q) 2 * mean(pnorm(-q / deviations)) - (1 - level)
  uniroot(outside, qnorm((1 + level) / 2) * range(deviations) * c(0.99, 1.01), tol = 1e-6)$root
}
