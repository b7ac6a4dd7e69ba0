# The coverage of every kind of coefficient that confint() reports, over the cross of family,
# deterministic case, and further terms or restrictions.

# Each family has the errors that it is made for, and the loadings of Sin and Ling's design 1a.
# "slow" repeats Johansen's fit with weaker loadings, for which 400 rows are a shorter sample.
calibration_family <- function(name) {
  linked <- 0.7 * diag(2) + 0.3
  family <- switch(name,
    garch = list(fitter = vecm.garch, errors = err.garch(0.05, 0.10, 0.85, R = 0.3)),
    t = list(
      fitter = function(...) vecm.garch(..., dist = "t"),
      errors = err.garch(0.05, 0.10, 0.85, R = 0.3, df = 6, joint = TRUE)
    ),
    nsvol = list(
      fitter = vecm.nsvol, errors = err.path(function(s) linked * if (s < 0.8) 0.5 else 3)
    ),
    list(fitter = vecm.johansen, errors = err.iid(linked))
  )
  c(family, list(alpha = if (name == "slow") c(-0.2, 0.1) else c(-0.4, 0.12)))
}

# The restricted term's entry in the relation, and the coefficients of the unrestricted ones.
# The default, "robust", gets a drift that it finds and keeps.
calibration_cases <- list(
  none = list(),
  rconst = list(restricted = c(const = 2)),
  const = list(mu = cbind(const = c(0.1, 0.2))),
  rtrend = list(restricted = c(trend = 0.02), mu = cbind(const = c(0.1, 0.2))),
  trend = list(mu = cbind(const = c(0.1, 0.2), trend = c(0.001, 0.002))),
  robust = list(mu = cbind(const = c(0.2, 0.4)))
)

# A design has regressors of some `kind` that stand `outside` the relation, one `inside` it with the
# coefficient `entry`, and the `arguments` that ask for them. It may add `weak` series to the data,
# or `restrictions` to the fit.
exog_design <- function(z, ...) {
  list(kind = "exog", outside = cbind(z), arguments = list(exog = cbind(z)), ...)
}

lagged <- function(values) c(0, values[-length(values)])

weak_design <- function(steps) {
  z <- cumsum(steps)
  list(
    kind = "weak", outside = cbind(d.z.l0 = steps, d.z.l1 = lagged(steps)),
    inside = lagged(z), entry = c(z = 0.5), weak = cbind(z), arguments = list(weak.exog = "z")
  )
}

break_design <- function(rows, det) {
  impulses <- cbind(impulse.break1.l0 = rows == 200, impulse.break1.l1 = rows == 201)
  c(list(kind = "break", arguments = list(breaks = 200)), if (det == "rconst") {
    list(outside = impulses + 0, inside = rows > 200, entry = c(const.break1 = 2))
  } else {
    list(
      outside = cbind(const.break1 = rows >= 200, impulses) + 0,
      inside = pmax(rows - 200, 0), entry = c(trend.break1 = 0.02)
    )
  })
}

# Each makes the design of a sample with these rows. All its regressors have an effect.
calibration_designs <- list(
  plain = function(rows, det) list(),
  mean = function(rows, det) exog_design(5 + stats::rnorm(length(rows))),
  step = function(rows, det) exog_design(as.double(rows > 200)),
  blip = function(rows, det) exog_design(as.double(rows == 240)),
  seasons = function(rows, det) {
    seasons <- `colnames<-`(outer((rows - 1) %% 4, 0:2, `==`) - 1 / 4, paste0("season", 1:3))
    list(kind = "season", outside = seasons, arguments = list(season = 4))
  },
  "break" = break_design,
  weak = function(rows, det) weak_design(stats::rnorm(length(rows))),
  weak.drift = function(rows, det) weak_design(1 + stats::rnorm(length(rows))),
  inside = function(rows, det) {
    z <- 5 + stats::rnorm(length(rows))
    list(inside = lagged(z), entry = c(z = 0.5), arguments = list(exog.restricted = cbind(z)))
  },
  given.beta = function(rows, det) {
    exog_design(5 + stats::rnorm(length(rows)), restrictions = "b[x1] = 1; b[x2] = -1")
  },
  tied.alpha = function(rows, det) list(restrictions = "b[x1] = 1; a[x2] = -0.3 * a[x1]")
)

# True values of one kind, named as coef() names them.
true_cells <- function(kind, values, columns = colnames(values)) {
  names <- c(outer(c("x1", "x2"), columns, paste, sep = ":"))
  if (length(values) > 0) data.frame(kind, name = names, value = c(values))
}

true_variance <- function(errors) {
  if (errors$kind == "garch") {
    truth <- data.frame(
      kind = c("R", rep(c("omega", "A", "B"), each = 2)),
      name = c("R:x2:x1", "omega:x1", "omega:x2", "A1:x1:x1", "A1:x2:x2", "B1:x1", "B1:x2"),
      value = c(errors$R, rep(c(errors$omega, errors$A[[1]], errors$B[[1]]), each = 2))
    )
    rbind(truth, if (is.finite(errors$df)) list("df", "df", errors$df))
  }
}

# A fit that keeps a drift splits its constant mu as alpha c + rest, where -c is the relation's
# mean. With the mean change g of both series, (I - Gamma) g + alpha c is mu plus the regressors'
# mean `effect`.
split_constant <- function(case, alpha, gamma, effect) {
  constant <- solve(cbind(rowSums(diag(2) - gamma), alpha), case$mu + effect)[2]
  list(restricted = c(const = constant), mu = case$mu - alpha * constant)
}

# The study's own sample is two random walks, whose steps are the errors. An interval that does
# not exist, as for a drift that the fit did not find, counts as a miss. An entry that a restriction
# fixes does not count.
calibration_statistic <- function(family, det, design_name) {
  case <- calibration_cases[[det]]
  alpha <- family$alpha
  gamma <- matrix(c(0.2, 0, 0.1, 0.3), 2)
  model <- vecm.model(alpha, c(x1 = 1, x2 = -1, case$restricted), gamma, case$mu)
  function(walks) {
    n <- nrow(walks)
    design <- calibration_designs[[design_name]](seq_len(n), det)
    z <- cbind(matrix(0, n, 0), design$outside)
    effects <- matrix(c(0.5, -0.3, -0.4, 0.2, 0.1, 0.3)[seq_len(2 * ncol(z))], 2)
    shifts <- tcrossprod(z, effects)
    if (!is.null(design$inside)) shifts <- shifts + outer(design$inside, design$entry * alpha)
    x <- stats::simulate(model, n = n, innovations = diff(rbind(0, walks)) + shifts)
    fit <- do.call(family$fitter, c(list(cbind(x, design$weak), 1, det = det), design$arguments))
    if (!is.null(design$restrictions)) fit <- vecm.restrict(fit, design$restrictions, B = 0)

    if (det == "robust") case <- split_constant(case, alpha, gamma, colMeans(shifts[-(1:2), ]))
    relation <- c(x2 = -1, case$restricted, design$entry)
    kind <- rep(c("beta", "restricted", "inside"), lengths(list(1, case$restricted, design$entry)))
    truth <- rbind(
      data.frame(kind, name = paste0("ect1:", names(relation)), value = relation),
      true_cells("alpha", alpha, "ect1"), true_cells("Gamma", gamma, c("d.x1.l1", "d.x2.l1")),
      true_cells(rep(colnames(case$mu), each = 2), case$mu),
      true_cells(design$kind, effects, colnames(z)), true_variance(family$errors)
    )
    if (identical(fit$status$beta[2], "fixed")) truth <- truth[-1, ]
    intervals <- stats::confint(fit)
    stopifnot(rownames(intervals) %in% truth$name)
    intervals <- intervals[match(truth$name, rownames(intervals)), ]
    covered <- intervals[, 1] <= truth$value & truth$value <= intervals[, 2]
    c(tapply(covered %in% TRUE, factor(truth$kind, unique(truth$kind)), mean))
  }
}

calibration_studies <- function() {
  cross <- function(design, det, name) expand.grid(design, det, name, stringsAsFactors = FALSE)
  designs <- names(calibration_designs)
  families <- c("johansen", "garch", "nsvol")
  grid <- rbind(
    cross(designs[1:5], setdiff(names(calibration_cases), "robust"), c(families, "slow")),
    cross(designs[-(1:5)], c("rconst", "rtrend"), families),
    cross(c("plain", "mean"), "robust", families),
    cross(c("plain", "blip", "break"), c("rconst", "rtrend"), "t")
  )
  unname(Map(function(design, det, name) {
    family <- calibration_family(name)
    study(
      paste(name, det, design), walks_model(2, 0, family$errors), 400, 1000,
      calibration_statistic(family, det, design), shares = TRUE
    )
  }, grid[[1]], grid[[2]], grid[[3]]))
}
