# A limit distribution is kept as its quantiles at fixed normal scores. Between and beyond them it
# is a gamma distribution whose own normal scores are bent piecewise linearly to match. So the
# distribution function is smooth, strictly monotone to the far tail, and has an exact inverse.

law_scores <- seq(-3.5, 3.5, by = 0.25)

gamma_score <- function(q, law) {
  upper <- pgamma(q, law$shape, scale = law$scale, lower.tail = FALSE, log.p = TRUE)
  qnorm(upper, lower.tail = FALSE, log.p = TRUE)
}

new_law <- function(quantiles) {
  weights <- dnorm(law_scores) / sum(dnorm(law_scores))
  centre <- sum(weights * quantiles)
  spread <- sum(weights * (quantiles - centre)^2)
  law <- list(shape = centre^2 / spread, scale = spread / centre)
  law$scores <- cummax(gamma_score(quantiles, law)) + 1e-9 * law_scores
  with_critical_values(law)
}

chisq_law <- function(df) {
  with_critical_values(list(shape = df / 2, scale = 2, scores = law_scores))
}

# Linear interpolation. Beyond the ends the slope is that of the last six intervals.
interpolate <- function(x, from, to) {
  size <- length(from)
  place <- findInterval(x, from)
  anchor <- pmax.int(place, 1L)
  left <- c(1, seq_len(size - 1), size - 6)[place + 1]
  right <- c(7, 2:size, size)[place + 1]
  to[anchor] + (x - from[anchor]) * (to[right] - to[left]) / (from[right] - from[left])
}

law_probability <- function(law, q, lower_tail = TRUE) {
  pnorm(interpolate(gamma_score(q, law), law$scores, law_scores), lower.tail = lower_tail)
}

law_quantile <- function(law, p, lower_tail = TRUE) {
  score <- interpolate(qnorm(p, lower.tail = lower_tail), law_scores, law$scores)
  upper <- pnorm(score, lower.tail = FALSE, log.p = TRUE)
  qgamma(upper, law$shape, scale = law$scale, lower.tail = FALSE, log.p = TRUE)
}

critical_levels <- c(cv.10 = 0.10, cv.5 = 0.05, cv.1 = 0.01)

with_critical_values <- function(law) {
  c(law, list(critical = law_quantile(law, critical_levels, FALSE)))
}

# The asymptotic columns of one row of a test.
law_row <- function(law, statistic) {
  c(p.asymptotic = max(law_probability(law, statistic, FALSE), .Machine$double.xmin), law$critical)
}
