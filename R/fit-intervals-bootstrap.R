# Intervals that invert a bootstrap test: the values that it does not reject.

# The rows that confint(method = "bootstrap") offers: the `name` and the `block` of each, and its
# `cell` in that block. They begin as coef() does.
invertible_parameters <- function(fit) {
  sizes <- c(
    beta = length(free_cells(fit)), short_run = length(short_run_matrix(fit)),
    alpha = length(fit$alpha), variance = NROW(variance_estimates(fit)), half_life = fit$rank
  )
  new_frame(list(
    name = c(names(coef(fit)), sprintf("half.life:%s", colnames(fit$beta))),
    block = rep(names(sizes), sizes), cell = c(free_cells(fit), sequence(sizes[-1]))
  ))
}

# `parm` is NULL for beta, alpha and the half-lives.
bootstrap_intervals <- function(fit, parm, level, plan) {
  refuse_one_step(fit, "the bootstrap interval")
  table <- invertible_parameters(fit)
  rows <- interval_rows(parm, table)
  is_constant <- table$block == "short_run" & table$cell <= nrow(fit$alpha)
  if (keeps_drift(fit) && any(is_constant[rows])) {
    abort(
      "argument", "Beside a drift, the constant outside the relations has no bootstrap interval. ",
      "Use method = \"wald\", or fit with det = \"const\"."
    )
  }
  if ((1 - level) / 2 * (plan$draws + 1) < 1) {
    reject("B", paste("at least", ceiling(2 / (1 - level) - 1), "for this `level`"), plan$draws)
  }
  estimates <- c(coef(fit), half.life(fit))
  errors <- standard_errors(fit, "sandwich")
  status <- mean_status(fit)
  interval <- function(row) {
    if (table$block[row] == "half_life") {
      return(half_life_interval(fit, table$cell[row], level, plan))
    }
    switch(status[row],
      fixed = rep(estimates[[row]], 2),
      unidentified = c(NA_real_, NA_real_),
      inverted_test(fit, table[row, ], estimates[[row]], errors[[row]], level, plan)
    )
  }
  bounds <- vapply(rows, function(row) {
    tryCatch(interval(row), volcoint_error_singular = function(error) {
      warn("draws", "There is no interval for ", table$name[row], ". ", conditionMessage(error))
      c(NA_real_, NA_real_)
    })
  }, numeric(2))
  open <- table$name[rows][table$block[rows] == "beta" & colSums(is.infinite(bounds)) > 0]
  if (length(open) > 0) {
    inform(
      "interval", "The interval for ", listed(open), " is infinite, because the data do not show ",
      "that the series on which beta is normalised is in the relation. Try another `normalize`."
    )
  }
  matrix(bounds, ncol = 2, byrow = TRUE, dimnames = list(table$name[rows], NULL))
}

interval_rows <- function(parm, table) {
  if (is.null(parm)) {
    return(which(table$block %in% c("beta", "alpha", "half_life")))
  }
  rows <- unlist(lapply(parm, function(one) {
    if (identical(one, "half.life")) {
      which(table$block == "half_life")
    } else {
      name_positions(one, table$name)
    }
  }))
  if (!all(rows %in% seq_len(nrow(table)))) {
    reject("parm", "names or numbers from coef(), or \"half.life\"", parm)
  }
  if (any(table$block[rows] == "variance")) {
    abort("argument", "The variance parameters have no bootstrap interval. Use method = \"wald\".")
  }
  rows
}

# Warns as a test does if many of the `draws` failed, and returns the others.
valid_draws <- function(draws) {
  if (anyNA(draws)) failed_draws_note(sum(is.na(draws)), length(draws))
  if (all(is.na(draws))) abort("singular", "Every bootstrap draw failed.")
  draws[!is.na(draws)]
}

# The least and the greatest v with LR(v) <= c(v), for the likelihood ratio of "coefficient = v" and
# its bootstrap critical value. c changes slowly, so each end alternates between solving
# LR(v) = c and drawing c at that v, always with the same signs.
inverted_test <- function(fit, parameter, estimate, error, level, plan) {
  shape <- model_shape(fit)
  held <- fit_equations(fit, shape)
  normalised <- normalised_equations(fit, shape)
  options <- family_options(fit)
  plan <- plan_for(plan, fit, shape, fixed_cells(shape, parameter$block, parameter$cell))
  test_at <- function(value, plan) {
    null <- joined_equations(normalised, fixed_cells(shape, parameter$block, parameter$cell, value))
    fit_nested(fit, list(null), held, plan, options)
  }
  ratio_at <- function(value) test_at(value, no_draws)$nulls[[1]]$statistic
  critical_at <- function(value) {
    draws <- sort(valid_draws(test_at(value, plan)$draws), decreasing = TRUE)
    draws[max(1, floor((1 - level) * (length(draws) + 1) + 1e-9))]
  }
  if (!isTRUE(error > 0)) error <- max(abs(estimate), 1) / 100
  first <- critical_at(estimate)
  vapply(c(-1, 1), function(side) {
    value_at <- function(distance) estimate + side * error * distance
    distance <- accepted_distance(
      function(distance) ratio_at(value_at(distance)),
      function(distance) critical_at(value_at(distance)), first, parameter$block == "beta"
    )
    value_at(if (distance < farthest) distance else Inf)
  }, 0)
}

# In standard errors: a value that is still accepted here stands for infinity.
farthest <- 1e4

# An entry of beta is a ratio to the normalised one, so its LR levels off, and `may_return` below
# the critical value far away. Each round narrows a bracket from an accepted distance to a rejected
# one, and a guess outside it gives way to its middle.
accepted_distance <- function(ratio_at, critical_at, critical, may_return) {
  limit <- if (may_return) ratio_at(farthest) else Inf
  if (limit < 4 * critical && limit <= critical_at(farthest)) {
    return(farthest)
  }
  bracket <- c(accepted = 0, rejected = farthest)
  distance <- min(crossing(ratio_at, critical), 100)
  for (round in 1:12) {
    critical <- critical_at(distance)
    guess <- crossing(ratio_at, critical)
    if (abs(guess - distance) <= 0.02 * distance) {
      return(guess)
    }
    bracket[[if (ratio_at(distance) <= critical) "accepted" else "rejected"]] <- distance
    if (bracket[["rejected"]] <= 1.02 * bracket[["accepted"]]) break
    is_inside <- guess > bracket[["accepted"]] && guess < bracket[["rejected"]]
    distance <- if (is_inside) guess else sqrt(prod(pmax(bracket, 0.1)))
  }
  bracket[["rejected"]]
}

# Where the root of the ratio, which is nearly linear, first reaches that of the critical value.
crossing <- function(ratio_at, critical) {
  gap <- function(distance) sqrt(max(ratio_at(distance), 0)) - sqrt(critical)
  inner <- c(0, -sqrt(critical))
  distance <- 1.2 * sqrt(critical)
  while ((beyond <- gap(distance)) < 0) {
    if (distance >= farthest) {
      return(farthest)
    }
    inner <- c(distance, beyond)
    distance <- min(2 * distance, farthest)
  }
  uniroot(
    gap, c(inner[1], distance), f.lower = inner[2], f.upper = beyond, tol = 1e-3 * distance
  )$root
}
