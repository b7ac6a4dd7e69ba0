# Size and power of the adaptive test. Boswijk and Zu's paper has no simulations.

# A path that is constant within each fifth of the sample.
by_fifths <- function(...) err.path(simplify2array(list(...)))

volatility_designs <- function(p) {
  calm <- diag(p)
  linked <- 0.2 * calm + 0.8
  list(
    "constant" = err.iid(),
    "early break" = by_fifths(9 * calm, calm, calm, calm, calm),
    "late break" = by_fifths(calm, calm, calm, calm, 9 * calm),
    "correlation break" = by_fifths(calm, calm, linked, linked, linked),
    "stochastic" = err.path(1, vov = 2, reversion = 1),
    "t5" = err.iid(df = 5)
  )
}

# With rank 1, the first two series have a stationary spread.
walks_model <- function(p, rank, errors, ...) {
  columns <- function(values) matrix(values[seq_len(p)], p)[, seq_len(rank), drop = FALSE]
  vecm.model(columns(c(-0.2, 0.1, 0)), columns(c(1, -1, 0)), errors = errors, ...)
}

# Two series without a relation, or with one root of 1 - distance / n.
near_walks <- function(errors = err.iid(), distance = 0) {
  walks_model(2, 0, errors, local = list(alpha = c(-distance, 0), beta = c(1, 0)))
}

adaptive_statistic <- function(rank, draws, limit_draws) {
  function(x) {
    adaptive <- ca.nsvol(x, K = 1, r = rank, B = draws, nsim = limit_draws)
    classical <- ca.johansen(adaptive, r = rank, B = draws)$table
    c(
      p.default = adaptive$table$p.bootstrap, p.asymptotic = adaptive$table$p.asymptotic,
      p.johansen = classical$p.bootstrap, p.classical = classical$p.asymptotic,
      statistic = adaptive$table$statistic, window = adaptive$window,
      failed = sum(adaptive$failed) / draws
    )
  }
}

boswijk_zu_studies <- function() {
  designs <- names(volatility_designs(2))
  grid <- expand.grid(
    n = c(250, 500), rank = 0:1, p = 2:3, name = designs, stringsAsFactors = FALSE
  )
  sizes <- Map(function(n, rank, p, name) {
    model <- walks_model(p, rank, volatility_designs(p)[[name]])
    study(
      paste0("size ", name, " p", p, " r", rank), model, n, 2000, adaptive_statistic(rank, 39, 39)
    )
  }, grid$n, grid$rank, grid$p, grid$name)
  powers <- lapply(designs, function(name) {
    model <- near_walks(volatility_designs(2)[[name]], 20)
    study(paste("power", name), model, 500, 2000, adaptive_statistic(0, 199, 0))
  })
  c(sizes, powers)
}
