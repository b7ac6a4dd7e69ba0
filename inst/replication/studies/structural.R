# Structural shocks: identification by volatility, and the test of surplus zeros.

true_impact <- matrix(c(1, 0.5, -0.4, 1), 2)

# A sample of the second model, with the changes of the first as its shocks.
shock_model <- function(errors, p = 2) vecm.model(matrix(0, p, 0), matrix(0, p, 0), errors = errors)

with_shocks <- function(walks, model, impact) {
  shocks <- diff(rbind(0, walks))
  stats::simulate(model, n = nrow(walks), innovations = tcrossprod(shocks, impact))
}

# The shocks have variance one, on average over a long sample.
volatility_statistic <- function(fitter) {
  model <- spread_model(err.iid())
  later <- Reduce(`+`, vecm.represent(model, 4)$ma) %*% true_impact
  function(walks) {
    fit <- fitter(with_shocks(walks, model, true_impact), 1, det = "rconst")
    shocks <- suppressWarnings(vecm.structural(fit, identify = "volatility"))
    bands <- suppressWarnings(vecm.irf(shocks, 4, B = 199))
    covers <- function(row, truth) c(bands$lower[row, , ] <= truth & truth <= bands$upper[row, , ])
    c(
      impact = c(shocks$impact), cover.impact = covers(1, true_impact),
      cover.later = covers(5, later), identified = shocks$identified, failed = bands$failed
    )
  }
}

strength_statistic <- function(walks) {
  x <- with_shocks(walks, spread_model(err.iid()), true_impact)
  vapply(list(garch = vecm.garch, nsvol = vecm.nsvol), function(fitter) {
    fit <- fitter(x, 1, det = "rconst")
    suppressWarnings(vecm.structural(fit, identify = "volatility"))$identified
  }, NA)
}

# The second shock is transitory, which identifies both. The first has no impact on the first
# series, which is the surplus zero.
surplus_statistic <- function(walks) {
  model <- vecm.model(c(-0.2, 0.1), c(1, -1), Gamma = diag(0.2, 2))
  fit <- vecm.johansen(with_shocks(walks, model, cbind(c(0, 1), c(1, -0.5))), 1, det = "rconst")
  zeros <- list(impact = rbind(c(0, NA), NA), long.run = cbind(NA, c(0, 0)))
  test <- vecm.structural(fit, zeros$impact, zeros$long.run, B = 99)$test
  c(p.bootstrap = test$p.value, p.asymptotic = test$p.asymptotic, failed = test$failed)
}

structural_studies <- function() {
  one_break <- shock_model(err.path(function(s) c(if (s < 0.6) 1 / 2.2 else 4 / 2.2, 1)))
  clusters <- shock_model(err.garch(0.05, c(0.10, 0.15), c(0.85, 0.80)))
  common <- shock_model(err.path(function(s) if (s < 0.6) 1 else 9))
  list(
    study("kernel: a break in one shock", one_break, 1000, 1000, volatility_statistic(vecm.nsvol)),
    study("GARCH: GARCH shocks", clusters, 1000, 1000, volatility_statistic(vecm.garch)),
    study("kernel: GARCH shocks", clusters, 1000, 1000, volatility_statistic(vecm.nsvol)),
    study("unidentified: normal", shock_model(err.iid()), 1000, 1000, strength_statistic),
    study("unidentified: t(4)", shock_model(err.iid(df = 4)), 1000, 1000, strength_statistic),
    study("unidentified: a common break", common, 1000, 1000, strength_statistic),
    study("surplus: constant variance", shock_model(err.iid()), 200, 1000, surplus_statistic),
    study("surplus: a common break", common, 200, 1000, surplus_statistic),
    study("surplus: GARCH shocks", clusters, 200, 1000, surplus_statistic)
  )
}
