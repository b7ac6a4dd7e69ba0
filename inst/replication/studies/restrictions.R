# Size of the bootstrap tests of restrictions, causality and constancy, and coverage of the
# bootstrap intervals in a short sample.

restriction_errors <- function() {
  list(
    "constant variance" = err.iid(), "GARCH (0.30 0.65)" = err.garch(0.05, 0.30, 0.65),
    "variance break" = err.path(function(s) if (s < 0.8) 0.5 else 3)
  )
}

# In spread_model() the relation is the spread, and the first series does not cause the second.
restriction_statistic <- function(fitter) {
  function(x) {
    fit <- fitter(x, 1, det = "rconst")
    test <- function(restrictions) vecm.restrict(fit, restrictions, B = 39)$test
    beta <- test("b1[x1] = 1; b1[x2] = -1")
    causality <- test.granger(fit, "x1", B = 39)
    c(
      beta$statistic, p.beta = beta$p.value, p.alpha = test("a1[x2] = 0")$p.value,
      p.both = test("b1[x1] = 1; b1[x2] = -1; a1[x2] = 0")$p.value,
      stats::setNames(causality$p.value, c("p.short", "p.long", "p.joint")),
      p.beta.limit = beta$p.asymptotic, p.joint.limit = causality$p.asymptotic[3]
    )
  }
}

constancy_statistic <- function(x) {
  test <- vecm.recursive(vecm.johansen(x, 1, det = "rconst"), nrow(x), B = 39)$test
  c(Q = test$statistic[[1]], p.constancy = test$p.value)
}

# x2 is a random walk, and x1 - x2 an autoregression with the coefficient 0.5 and its own shocks.
# So its half-life is 1.
short_model <- function() vecm.model(c(-0.5, 0), c(1, -1), errors = err.iid(rbind(2:1, 1)))

short_statistic <- function(x) {
  fit <- vecm.johansen(x, 1, det = "rconst")
  truth <- c("ect1:x2" = -1, "x1:ect1" = -0.5, "half.life:ect1" = 1)
  inverted <- stats::confint(fit, names(truth), method = "bootstrap", B = 199)
  wald <- suppressWarnings(
    stats::confint(fit, names(truth)[1:2]), classes = "volcoint_warning_short"
  )
  inside <- function(bounds) {
    values <- truth[rownames(bounds)]
    stats::setNames(
      bounds[, 1] <= values & values <= bounds[, 2], c("beta", "alpha", "life")[seq_along(values)]
    )
  }
  c(bootstrap = inside(inverted), wald = inside(wald), unbounded = any(is.infinite(inverted[1, ])))
}

restriction_studies <- function() {
  fitters <- list(Johansen = vecm.johansen, GARCH = vecm.garch, kernel = vecm.nsvol)
  models <- lapply(restriction_errors(), spread_model)
  cells <- expand.grid(
    n = c(100, 500), errors = names(models), fit = c(names(fitters), "constancy"),
    stringsAsFactors = FALSE
  )
  statistics <- c(lapply(fitters, restriction_statistic), constancy = constancy_statistic)
  cells$reps <- ifelse(cells$fit == "GARCH" & cells$n == 500, 1000, 2000)
  c(
    Map(function(n, errors, fit, reps) {
      study(paste0(fit, ": ", errors), models[[errors]], n, reps, statistics[[fit]])
    }, cells$n, cells$errors, cells$fit, cells$reps),
    lapply(c(27, 55, 100), function(n) study("short", short_model(), n, 1000, short_statistic))
  )
}
