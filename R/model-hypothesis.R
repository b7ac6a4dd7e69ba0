# Hypotheses: linear equations on the coefficients of a model, and what they leave free.
#
# A list of `equations` has a system for each block: `beta` on beta row by row, `alpha` on
# vec(alpha), and `short_run` on vec(Psi).

# What equations need to know of a model: its `rank`, its `series`, the `rows` of beta, the
# `columns` of Psi, the `sizes` of the blocks, and `units` in which the cells of each are
# comparable.
model_shape <- function(setup, rank = setup$rank) {
  model <- model_of(setup)
  series <- series_names(setup)
  list(
    rank = rank, series = series, rows = model$columns$long_run$name,
    columns = model$columns$short_run$name,
    sizes = c(
      beta = length(model$units) * rank, alpha = length(series) * rank,
      short_run = length(series) * length(model$columns$short_run$name)
    ),
    units = list(
      beta = rep(model$units, each = rank), alpha = rep(1 / model$units[seq_along(series)], rank)
    )
  )
}

# The positions of beta[rows, relations], alpha[series, relations] and Psi[series, columns] in
# their blocks.
beta_cells <- function(shape, rows, relations = seq_len(shape$rank)) {
  c(outer(relations, (rows - 1) * shape$rank, `+`))
}

alpha_cells <- function(shape, series, relations = seq_len(shape$rank)) {
  c(outer(series, (relations - 1) * length(shape$series), `+`))
}

short_run_cells <- function(shape, series, columns) alpha_cells(shape, series, columns)

# Equations on a Psi with the columns `from`, for one with those of the `shape`. A column that only
# the first has is taken to be zero or, if it `is_free`, to be whatever the equations need.
on_columns <- function(equations, from, shape, is_free = FALSE) {
  series <- seq_along(shape$series)
  places <- match(from, shape$columns)
  dropped <- rep(is.na(places), each = length(series))
  if (!is_free) equations$weights[, dropped] <- 0
  equations <- without_unknowns(equations, dropped)
  weights <- matrix(0, length(equations$values), shape$sizes[["short_run"]])
  weights[, short_run_cells(shape, series, places[!is.na(places)])] <- equations$weights
  linear_equations(weights, equations$values)
}

# Equations from the systems of some blocks.
new_equations <- function(shape, ...) {
  given <- list(...)
  replace(lapply(shape$sizes, fixing, cells = integer()), names(given), given)
}

# Equations that fix cells of one block.
fixed_cells <- function(shape, block, cells, values = numeric(length(cells))) {
  equations <- new_equations(shape)
  equations[[block]] <- fixing(cells, shape$sizes[[block]], values)
  equations
}

joined_equations <- function(first, second) Map(stacked_equations, first, second)

# The solutions for `beta` and for `alpha`; NULL for a block that has none.
solve_blocks <- function(equations, shape) {
  Map(solve_equations, equations[c("beta", "alpha")], sized_units(equations, shape))
}

# See Hypothesis in src/model/hypothesis.h.
core_hypothesis <- function(equations, shape) {
  if (all(vapply(equations, function(block) length(block$values) == 0, NA))) {
    return(list(rank = shape$rank))
  }
  solutions <- solve_blocks(equations, shape)
  list(rank = shape$rank, restrictions = list(
    relations = solutions$beta, loadings = solutions$alpha,
    short_run = independent_equations(equations$short_run), sizes = relation_sizes(equations, shape)
  ))
}

# The changes (beta Q, -alpha Q') leave Pi as it is. This is a basis of the vec(Q') for which they
# also keep the equations true. A model is identified if there are none.
invariant_rotations <- function(equations, alpha, beta) {
  derivatives <- rotation_derivatives(alpha, beta)
  rows <- function(transform) {
    do.call(rbind, Map(function(block, derivative) {
      transform(block$weights) %*% transform(derivative)
    }, equations[names(derivatives)], derivatives))
  }
  solve_equations(linear_equations(rows(identity)), sizes = rows(abs))$basis
}

rotation_derivatives <- function(alpha, beta) {
  list(beta = beta %x% diag(ncol(beta)), alpha = -diag(ncol(beta)) %x% alpha)
}

# The changes of `beta` and of `alpha` under those rotations, a column each.
invariances <- function(equations, alpha, beta) {
  rotations <- invariant_rotations(equations, alpha, beta)
  lapply(rotation_derivatives(alpha, beta), function(derivative) {
    moves <- unname(derivative %*% rotations)
    moves * (abs(moves) > cancellation * abs(derivative) %*% abs(rotations))
  })
}

# An `alpha` and a `beta` that meet the equations, and have no other property. The free cells come
# from a fixed irregular sequence, so that R's random state is not touched.
generic_point <- function(solutions, shape, units) {
  cells <- Map(function(block, units, phase) {
    size <- max(abs(block$offset * units))
    irregular <- sin(phase + 1000 * sqrt(seq_along(units) + phase))
    nearest_solution(block, irregular / units * if (size > 0) size else 1)
  }, solutions, units, c(1.1, 2.3))
  list(alpha = matrix(cells$alpha, ncol = shape$rank), beta = t(matrix(cells$beta, shape$rank)))
}

# What the equations leave: the number of free parameters in Pi and Psi, which is the rank of their
# Jacobian, and whether alpha and beta are `identified`. Or else a `fault`: "contradiction", or the
# block "alpha" or "beta" if that cannot have rank r.
count_parameters <- function(equations, shape) {
  short_run <- independent_equations(equations$short_run)
  if (is.null(short_run)) {
    return(list(fault = "contradiction"))
  }
  in_short_run <- shape$sizes[["short_run"]] - length(short_run$values)
  if (shape$rank == 0) {
    return(list(parameters = in_short_run, identified = TRUE))
  }
  solutions <- solve_blocks(equations, shape)
  if (any(lengths(solutions) == 0)) {
    return(list(fault = "contradiction"))
  }
  point <- generic_point(solutions, shape, sized_units(equations, shape))
  for (block in c("beta", "alpha")) {
    if (ncol(null_space(point[[block]][seq_along(shape$series), , drop = FALSE])) > 0) {
      return(list(fault = block))
    }
  }
  redundant <- ncol(invariant_rotations(equations, point$alpha, point$beta))
  free <- length(solutions$beta$free) + length(solutions$alpha$free)
  list(parameters = free - redundant + in_short_run, identified = redundant == 0)
}

# Bases of the changes of `beta` and of `alpha` that the equations allow at a fit. Those of beta
# leave out the invariances, so that every change moves Pi.
free_directions <- function(equations, shape, alpha, beta) {
  solutions <- solve_blocks(equations, shape)
  moves <- invariances(equations, alpha, beta)$beta
  free <- solutions$beta$free
  kept <- solve_equations(
    linear_equations(t(moves[free, , drop = FALSE])), 1 / sized_units(equations, shape)$beta[free]
  )$free
  list(beta = solutions$beta$basis[, kept, drop = FALSE], alpha = solutions$alpha$basis)
}
