# Errors with the leverage, drift or level effect of real prices, which no err.*() describes.

# Two columns of errors sqrt(h) z. `update(h, z, level)` gives the next h, where `level` is the sum
# of the errors so far. The first `warm_up` periods are dropped.
driven_errors <- function(n, update, warm_up = 500) {
  errors <- matrix(stats::rnorm(2 * (n + warm_up)), ncol = 2)
  variance <- c(1, 1)
  level <- c(0, 0)
  for (t in seq_len(n + warm_up)) {
    shock <- errors[t, ]
    errors[t, ] <- sqrt(variance) * shock
    level <- level + errors[t, ]
    variance <- update(variance, shock, level)
  }
  errors[warm_up + seq_len(n), ]
}

price_like_errors <- list(
  "GJR" = function(n) {
    driven_errors(n, function(h, z, level) 0.01 + (0.02 + 0.16 * (z < 0)) * h * z^2 + 0.89 * h)
  },
  "stochastic volatility" = function(n) {
    driven_errors(n, function(h, z, level) {
      exp(0.98 * log(h) + 0.2 * (-0.7 * z + sqrt(0.51) * stats::rnorm(2)))
    })
  },
  "drift" = function(n) {
    0.04 + driven_errors(n, function(h, z, level) 0.01 + 0.08 * h * z^2 + 0.91 * h)
  },
  "level" = function(n) {
    driven_errors(n, function(h, z, level) exp(2 * pmin(pmax(level / sqrt(n), -1.5), 1.5)), 0)
  }
)
