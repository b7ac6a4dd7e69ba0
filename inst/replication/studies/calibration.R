# The coverage of every kind of coefficient that confint() reports, over the cross of family,
# deterministic case and further regressors.

# Each family has the errors that it is made for, and the loadings of Sin and Ling's design 1a.
# "slow" repeats Johansen's fit with weaker loadings, for which 400 rows are a shorter sample.
calibration_family <- function(name) {
  linked <- 0.7 * diag(2) + 0.3
  family <- switch(name,
    garch = list(fitter = vecm.garch, errors = err.garch(0.05, 0.10, 0.85, R = 0.3)),
    nsvol = list(
      fitter = vecm.nsvol, errors = err.path(function(s) linked * if (s < 0.8) 0.5 else 3)
    ),
    list(fitter = vecm.johansen, errors = err.iid(linked))
  )
  c(family, list(alpha = if (name == "slow") c(-0.2, 0.1) else c(-0.4, 0.12)))
}

# The restricted term's entry in the relation, and the coefficients of the unrestricted ones.
calibration_cases <- list(
  none = list(),
  rconst = list(restricted = c(const = 2)),
  const = list(mu = cbind(const = c(0.1, 0.2))),
  rtrend = list(restricted = c(trend = 0.02), mu = cbind(const = c(0.1, 0.2))),
  trend = list(mu = cbind(const = c(0.1, 0.2), trend = c(0.001, 0.002)))
)

# Each makes the further regressors of a sample with these rows. All have an effect.
calibration_regressors <- list(
  plain = function(rows) matrix(0, length(rows), 0),
  mean = function(rows) cbind(z = 5 + stats::rnorm(length(rows))),
  step = function(rows) cbind(z = as.double(rows > 200)),
  blip = function(rows) cbind(z = as.double(rows == 240)),
  seasons = function(rows) {
    `colnames<-`(outer((rows - 1) %% 4, 0:2, `==`) - 1 / 4, paste0("season", 1:3))
  }
)

# True values of one kind, named as coef() names them.
true_cells <- function(kind, values, columns = colnames(values)) {
  names <- c(outer(c("x1", "x2"), columns, paste, sep = ":"))
  if (length(values) > 0) data.frame(kind, name = names, value = c(values))
}

true_variance <- function(errors) {
  if (errors$kind == "garch") {
    data.frame(
      kind = c("R", rep(c("omega", "A", "B"), each = 2)),
      name = c("R:x2:x1", "omega:x1", "omega:x2", "A1:x1:x1", "A1:x2:x2", "B1:x1", "B1:x2"),
      value = c(errors$R, rep(c(errors$omega, errors$A[[1]], errors$B[[1]]), each = 2))
    )
  }
}

# The study's own sample is two random walks, whose steps are the errors. An interval that does
# not exist, as for a parameter on a bound, counts as a miss.
calibration_statistic <- function(family, det, regressors) {
  case <- calibration_cases[[det]]
  alpha <- family$alpha
  gamma <- matrix(c(0.2, 0, 0.1, 0.3), 2)
  model <- vecm.model(alpha, c(x1 = 1, x2 = -1, case$restricted), gamma, case$mu)
  seasonal <- regressors == "seasons"
  function(walks) {
    z <- calibration_regressors[[regressors]](seq_len(nrow(walks)))
    effects <- matrix(c(0.5, -0.3, -0.4, 0.2, 0.1, 0.3)[seq_len(2 * ncol(z))], 2)
    x <- stats::simulate(
      model, n = nrow(walks), innovations = diff(rbind(0, walks)) + tcrossprod(z, effects)
    )
    fit <- family$fitter(
      x, 1, det = det, season = if (seasonal) 4, exog = if (!seasonal && ncol(z) > 0) z
    )
    relation <- c(x2 = -1, case$restricted)
    truth <- rbind(
      data.frame(
        kind = c("beta", "restricted")[seq_along(relation)],
        name = paste0("ect1:", names(relation)), value = relation
      ),
      true_cells("alpha", alpha, "ect1"), true_cells("Gamma", gamma, c("d.x1.l1", "d.x2.l1")),
      true_cells(rep(colnames(case$mu), each = 2), case$mu),
      true_cells(if (seasonal) "season" else "exog", effects, colnames(z)),
      true_variance(family$errors)
    )
    intervals <- stats::confint(fit)
    stopifnot(setequal(rownames(intervals), truth$name))
    covered <- intervals[truth$name, 1] <= truth$value & truth$value <= intervals[truth$name, 2]
    c(tapply(covered %in% TRUE, factor(truth$kind, unique(truth$kind)), mean))
  }
}

calibration_studies <- function() {
  grid <- expand.grid(
    regressors = names(calibration_regressors), det = names(calibration_cases),
    name = c("johansen", "garch", "nsvol", "slow"), stringsAsFactors = FALSE
  )
  unname(Map(function(regressors, det, name) {
    family <- calibration_family(name)
    study(
      paste(name, det, regressors), walks_model(2, 0, family$errors), 400, 1000,
      calibration_statistic(family, det, regressors)
    )
  }, grid$regressors, grid$det, grid$name))
}
