# Coverage of confidence and forecast intervals, and size of the restriction tests.

# The second series is weakly exogenous.
spread_model <- function(errors) {
  vecm.model(c(-0.2, 0), c(1, -1), Gamma = matrix(c(0.2, 0, 0.1, 0.3), 2), errors = errors)
}

covers <- function(fit, type) {
  truth <- c("ect1:x2" = -1, "x1:ect1" = -0.2, "x2:ect1" = 0)
  intervals <- stats::confint(fit, names(truth), type = type)
  stats::setNames(intervals[, 1] <= truth & truth <= intervals[, 2], c("beta", "alpha1", "alpha2"))
}

restriction_p_values <- function(fit, robust) {
  c(
    beta = test.beta(fit, c(1, -1), robust)$p.value,
    alpha = test.alpha(fit, c(1, 0), robust)$p.value
  )
}

inference_statistic <- function(x) {
  classical <- vecm.johansen(x, 1, det = "rconst")
  fits <- list(johansen = classical, garch = vecm.garch(classical), nsvol = vecm.nsvol(classical))
  c(
    cover.classical = covers(classical, "hessian"),
    cover = unlist(lapply(fits, covers, "sandwich")),
    p.classical = restriction_p_values(classical, FALSE),
    p = unlist(lapply(fits, restriction_p_values, TRUE))
  )
}

# The last row is held out. A series' day is calm or turbulent if its true conditional variance is
# in the lowest or highest quarter of those of its sample.
forecast_statistic <- function(x) {
  n <- nrow(x)
  changes <- diff(x)
  shocks <- changes[-1, ] - tcrossprod(x[2:(n - 1), 1] - x[2:(n - 1), 2], c(-0.2, 0)) -
    tcrossprod(changes[-(n - 1), ], spread_model(err.iid())$Gamma[[1]])
  variances <- stats::filter(
    0.05 + 0.10 * shocks[-(n - 2), ]^2, 0.85, "recursive", init = cbind(1, 1)
  )
  share <- colMeans(sweep(variances, 2, variances[n - 3, ], `<`))
  fitters <- list(johansen = vecm.johansen, garch = vecm.garch, nsvol = vecm.nsvol)
  unlist(lapply(fitters, function(fitter) {
    forecast <- stats::predict(fitter(x[-n, ], 1, det = "rconst"), 1)
    inside <- c(forecast$lower <= x[n, ] & x[n, ] <= forecast$upper)
    c(calm = mean(inside[share < 0.25]), turbulent = mean(inside[share > 0.75]))
  }))
}

# The responses of the first series to the first orthogonal shock, at horizons 0 and 4. The shock
# has variance one, on average over the sample.
band_statistic <- function(fitter) {
  function(x) {
    truth <- vecm.represent(spread_model(err.iid()), 4)$ma
    truth <- c(impact = 1, later = Reduce(`+`, truth)[1, 1])
    bands <- vecm.irf(fitter(x, 1, det = "rconst"), 4, B = 199)
    c(cover = truth >= bands$lower[c(1, 5), 1, 1] & truth <= bands$upper[c(1, 5), 1, 1])
  }
}

inference_studies <- function() {
  normal <- spread_model(err.iid())
  mild <- spread_model(err.garch(0.05, 0.10, 0.85))
  broken <- spread_model(err.path(function(s) if (s < 0.8) 0.5 else 3))
  list(
    study("constant variance", normal, 500, 2000, inference_statistic),
    study("GARCH (0.10 0.85)", mild, 500, 2000, inference_statistic),
    study(
      "GARCH (0.30 0.65)", spread_model(err.garch(0.05, 0.30, 0.65)), 500, 2000, inference_statistic
    ),
    study("forecasts", mild, 501, 4000, forecast_statistic),
    study("bands Johansen: constant variance", normal, 500, 1000, band_statistic(vecm.johansen)),
    study("bands Johansen: GARCH (0.10 0.85)", mild, 500, 1000, band_statistic(vecm.johansen)),
    study("bands GARCH: GARCH (0.10 0.85)", mild, 500, 1000, band_statistic(vecm.garch)),
    study("bands kernel: variance break", broken, 500, 1000, band_statistic(vecm.nsvol))
  )
}
