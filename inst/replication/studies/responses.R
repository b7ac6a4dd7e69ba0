# Bands of multipliers, of cumulative and unit responses and of structural effects, and the size of
# the tests of the short run.

# y adjusts to z, which is weakly exogenous but follows y's past changes. The first shock moves y
# for a while. The second moves z, and y by half as much. The third is observed, and is `exog`.
response_truth <- list(
  alpha = c(-0.25, 0), Gamma = rbind(c(0.2, 0.1), c(0.1, 0.3)),
  impact = cbind(c(1, 0), c(0.5, 1), c(0.4, 0))
)

# The path of y when z and the regressor follow these paths from zero, and there is no shock. Given
# the change of z, the equation of y loses half of that of z.
true_multipliers <- function(z, regressor) {
  lagged <- response_truth$Gamma[1, ] - 0.5 * response_truth$Gamma[2, ]
  y <- c(0, 0)
  z <- c(0, 0, z)
  for (t in 2 + seq_along(regressor)) {
    y[t] <- y[t - 1] - 0.25 * (y[t - 1] - z[t - 1]) + 0.5 * (z[t] - z[t - 1]) +
      sum(lagged * c(y[t - 1] - y[t - 2], z[t - 1] - z[t - 2])) + 0.4 * regressor[t - 2]
  }
  y[-(1:2)]
}

response_statistic <- function(walks) {
  model <- vecm.model(response_truth$alpha, c(1, -1), Gamma = response_truth$Gamma)
  x <- `colnames<-`(with_shocks(walks, model, response_truth$impact), c("y", "z"))
  regressor <- cbind(s = diff(c(0, walks[, 3])))
  partial <- vecm.johansen(x, 1, weak.exog = "z", exog = regressor)
  full <- vecm.johansen(x, 1, exog = regressor)
  shocks <- vecm.structural(full, long.run = cbind(transitory = 0, permanent = c(NA, NA)))
  shown <- c(0, 4, 20) + 1
  covers <- function(truth, ...) {
    bands <- vecm.irf(..., B = 199)
    unname(bands$lower[, "y", 1] <= truth & truth <= bands$upper[, "y", 1])[shown]
  }
  parts <- vecm.represent(model, 20)
  permanent <- response_truth$impact[, 2]
  levels <- cumsum(vapply(parts$ma, function(step) (step %*% permanent)[1], 0))
  cells <- c(response_truth$impact[, 1:2], parts$C1 %*% permanent)
  intervals <- confint(shocks, c(1:4, 7:8), B = 199)
  inside <- intervals[, 1] <= cells & cells <= intervals[, 2]
  ones <- rep(1, 21)
  unrelated <- vecm.johansen(cbind(y = x[, 1], z = x[, 2], w = walks[, 3]), 1, K = 3)
  apart <- vecm.johansen(cbind(y = walks[, 1], w = walks[, 3]), 0, weak.exog = "w")
  c(
    weak = covers(true_multipliers(ones, 0 * ones), partial, impulse = "z"),
    exog = covers(true_multipliers(0 * ones, c(1, 0 * ones[-1])), partial, impulse = "s"),
    lasting = covers(true_multipliers(0 * ones, ones), partial, impulse = "s", cumulative = TRUE),
    cumulative = covers(cumsum(levels), shocks, impulse = "permanent", cumulative = TRUE),
    unit = covers(levels, shocks, impulse = "permanent", unit = TRUE), impact = unname(inside[1:4]),
    long.run = unname(inside[5:6]), p.lag = test.lag(unrelated, 2, B = 99)$p.value,
    p.cause = test.granger(apart, "w", B = 99)$p.value[1]
  )
}

response_studies <- function() {
  errors <- list(
    "constant variance" = err.iid(), "GARCH" = err.garch(0.05, 0.1, 0.85),
    "variance break" = err.path(function(s) if (s < 0.6) 1 / 2.2 else 4 / 2.2)
  )
  designs <- expand.grid(name = names(errors), n = c(100, 400), stringsAsFactors = FALSE)
  Map(function(name, n) {
    quiet <- function(walks) suppressWarnings(response_statistic(walks))
    study(name, shock_model(errors[[name]], 3), n, 500, quiet, shares = TRUE)
  }, designs$name, designs$n, USE.NAMES = FALSE)
}
