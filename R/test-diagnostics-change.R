# Tests for a lasting change in the residuals' variances or correlations.

# max_t |S_t| / sqrt(n v), where S_t sums the first t scores less their mean, and v is their
# long-run variance. Without a change its limit is Kolmogorov's.
#
# A large change would inflate v and so hide itself, so v is taken around one mean on each side of
# the maximum. It is Bartlett's estimate over sqrt(n) lags, times (1 + rho) / (1 - rho) for the
# autocorrelation rho of sums over that many rows, which allows for longer volatility clusters.
# Clusters can only raise v, so it is never taken below the scores' plain variance.
cusum_statistic <- function(scores) {
  n <- length(scores)
  scores <- scores - mean(scores)
  sums <- abs(cumsum(scores))
  if (max(sums) == 0) {
    return(0)
  }
  around <- scores - group_means(scores, 1L + (seq_len(n) > which.max(sums)))
  width <- ceiling(sqrt(n))
  moving <- diff(cumsum(c(numeric(width), around, numeric(width))), width)
  earlier <- c(numeric(width), moving)[seq_along(moving)]
  rho <- min(max(sum(moving * earlier) / sum(moving^2), 0, na.rm = TRUE), 0.9)
  max(sums) / sqrt(max(sum(moving^2) / width * (1 + rho) / (1 - rho), sum(scores^2)))
}

# P(sup |Brownian bridge| > x)
kolmogorov_tail <- function(x) {
  if (x < 0.2) 1 else min(1, 2 * sum((-1)^(0:49) * exp(-2 * (1:50)^2 * x^2)))
}

# For each row, the mean of its group. The groups are numbered from 1, in order.
group_means <- function(values, groups) (rowsum(values, groups) / tabulate(groups))[groups, ]

# The largest of several statistics, with Bonferroni's p-value.
change_row <- function(test, statistics) {
  p_value <- min(1, length(statistics) * kolmogorov_tail(max(statistics)))
  test_rows(test, max(statistics), NA, p_value = p_value)
}

# `scaled` has each residual over its fitted deviation, and `correlations(i, j)` gives the fitted
# ones. The scores are bounded, so that no outlier decides: the ranks of a series' absolute
# residuals, and the sign of a pair's product, which has mean 2 asin(correlation) / pi whatever
# the variances do.
change_tests <- function(scaled, correlations) {
  n <- nrow(scaled)
  # A turbulent stretch leaves an error in the fitted mean that would swamp the calm residuals.
  scaled <- scaled - group_means(scaled, ceiling(seq_len(n) / ceiling(sqrt(n))))
  pair_statistic <- function(i, j) {
    cusum_statistic(sign(scaled[, i] * scaled[, j]) - 2 * asin(correlations(i, j)) / pi)
  }
  pairs <- which(upper.tri(diag(ncol(scaled))), arr.ind = TRUE)
  rbind(
    change_row("Variance change", apply(abs(scaled), 2, function(x) cusum_statistic(rank(x)))),
    if (nrow(pairs) > 0) {
      change_row("Correlation change", mapply(pair_statistic, pairs[, 1], pairs[, 2]))
    }
  )
}
