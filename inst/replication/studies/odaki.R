# The eight designs of Odaki's section 4, each with three kinds of deterministic term.

by_rows <- function(...) matrix(c(...), 4, byrow = TRUE)

odaki_rank_one <- function(case) {
  g <- list(c(1, -1, 0), c(1, 1, 0), c(0, -1, 1), c(-1, -1, 1))[[case]]
  list(
    alpha = c(-0.2, -0.2, -0.5, -0.2), beta = list(rep(1, 4), c(g[1], g[2], 1, g[3])),
    Gamma = list(
      by_rows(-0.4, 0.2, 0.2, -0.2, -0.4, 0, 0.2, 0, 0, 0.5, 0, -0.5, -0.2, 0.2, 0.2, -0.5)
    )
  )
}

odaki_rank_two <- function(case) {
  g <- list(c(1, 1, 1), c(0.6, 1, 1), c(1, 1, 0), c(0.6, 1.5, 0))[[case - 4]]
  top <- numeric(8)
  lags <- list(
    g[2] * by_rows(top, 0.25, 0.25, 0, 0, 0, -2, -0.2, -0.3),
    by_rows(top, 0.25, 0.25, 0, 0, -1, 1, 0, 0), by_rows(top, -0.25, 0.25, 0, 0, 0, 0, 0, 0)
  )
  list(
    alpha = cbind(c(-0.5, -0.5, 0, 0), c(0, 0, -0.1, 0)),
    beta = list(cbind(c(g[1], g[1], 0, 0), 0), cbind(c(1, 1, 0, 0), c(2.5, 2.5, 6, -6))),
    Gamma = if (g[3] == 1) lags else lags[1]
  )
}

odaki_model <- function(case, det = "none") {
  direction <- c(1, 0, 0.5, 1)
  mu <- switch(det,
    none = NULL,
    const = direction,
    trend = cbind(0, direction)
  )
  do.call(
    vecm.model, c(if (case <= 4) odaki_rank_one(case) else odaki_rank_two(case), list(mu = mu))
  )
}

# Does the sequence of trace tests stop at the true rank?
odaki_statistic <- function(model, det) {
  rank <- ncol(model$alpha)
  function(x) {
    table <- ca.johansen(x, K = length(model$Gamma) + 1, det = det, r = 0:rank, B = 0)$table
    correct <- function(level) identical(table$p.asymptotic > level, table$r == rank)
    c(correct.5 = correct(0.05), correct.1 = correct(0.01), statistic = table$statistic[rank + 1])
  }
}

# The paper takes its critical values from Johansen's (1996) tables. Tables of that kind come from
# walks of a few hundred steps, which leaves them about 1% below the limit. This judges the true
# rank by the critical values of such a walk.
with_tabled_values <- function(result, trends, det) {
  internal <- asNamespace("volcoint")
  job <- list(draws = 1e5, steps = 400, seed = base_seed, stream = 0, threads = 1)
  cases <- list(internal$limit_case(det, TRUE))
  draws <- internal$core_limit(trends, cases, job)$cases[[1]]$fine$trace
  result$tabled.5 <- result$correct.5 * (result$statistic <= stats::quantile(draws, 0.95))
  result$tabled.1 <- result$correct.1 * (result$statistic <= stats::quantile(draws, 0.99))
  result
}

odaki_studies <- function() {
  grid <- expand.grid(det = c("none", "const", "trend"), case = 1:8, stringsAsFactors = FALSE)
  Map(function(case, det) {
    model <- odaki_model(case, det)
    design <- study(paste("case", case, det), model, 200, 10000, odaki_statistic(model, det))
    c(
      design, list(derive = function(result) with_tabled_values(result, 4 - ncol(model$alpha), det))
    )
  }, grid$case, grid$det)
}
