# The two designs of Wong, Li and Ling's section 6.

wong_li_ling_models <- function() {
  model <- function(speed, omega, arch, garch) {
    errors <- err.garch(omega, matrix(arch, 2, byrow = TRUE), garch)
    vecm.model(c(-speed, speed), c(1, -1), errors = errors)
  }
  list(
    "model 1" = model(0.25, c(0.15, 0.1), c(0.2, 0.1, 0.15, 0.1), c(0.6, 0.7)),
    "model 2" = model(0.1, c(0.04, 0.01), c(0.6, 0.1, 0.2, 0.5), c(0.2, 0.1))
  )
}

their_fit <- function(x, r) {
  vecm.garch(x, r, K = 1, det = "none", spillover = TRUE, correlation = FALSE)
}

# In the order and under the names of their tables.
their_parameters <- function(fit) {
  variance <- rbind(fit$garch$omega, t(fit$garch$A[[1]]), diag(fit$garch$B[[1]]))
  variance <- stats::setNames(c(variance), c("w1", "a11", "a12", "b1", "w2", "a21", "a22", "b2"))
  if (fit$rank == 1) {
    c(alpha1 = fit$alpha[1], alpha2 = fit$alpha[2], beta2 = fit$beta[2], variance)
  } else {
    c(autoregression(fit), variance)
  }
}

autoregression <- function(fit) {
  stats::setNames(c(diag(2) + fit$Pi), c("phi11", "phi21", "phi12", "phi22"))
}

wong_li_ling_statistic <- function(x) {
  x <- rbind(0, x)
  full <- their_fit(x, 2)
  reduced <- their_fit(x, 1)
  c(
    ls = autoregression(vecm.johansen(x, 2, K = 1, det = "none")), full = their_parameters(full),
    reduced = their_parameters(reduced), converged = full$converged && reduced$converged,
    bound = any(full$variance.parameters$bound)
  )
}

wong_li_ling_studies <- function() {
  models <- wong_li_ling_models()
  grid <- expand.grid(n = c(300, 500, 800), name = names(models), stringsAsFactors = FALSE)
  unname(Map(function(name, n) study(name, models[[name]], n, 1000, wong_li_ling_statistic), grid$name, grid$n))
}
