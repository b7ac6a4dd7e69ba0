# The normalisation of a restricted fit, and which of its entries are identified.

# The core's `alpha` and `beta`, meeting the restrictions exactly and `normalised` where those leave
# room, with the `status` of each entry. `normalised` are the cells of beta that this fixes.
normalise_restricted <- function(result, setup) {
  shape <- model_shape(setup, ncol(result$relations))
  equations <- setup$settings$restrictions$equations
  point <- list(alpha = result$loadings, beta = result$relations, normalised = integer())
  if (shape$rank == 0) {
    return(c(point, list(status = lapply(point[c("alpha", "beta")], `mode<-`, "character"))))
  }
  point <- exactly_under(point, equations, shape)
  if (!setup$settings$restrictions$identified) {
    usual <- with_identity_block(
      point, equations, shape, normalised_rows(setup, shape$rank),
      variable_sizes(shock_sizes(result), setup)
    )
    point <- if (is.null(usual)) with_unit_entries(point, equations, shape) else usual
  }
  equations <- with_normalisation(equations, shape, point$beta, point$normalised)
  point <- exactly_under(point, equations, shape)
  point$status <- entry_status(point, equations, shape)
  point
}

exactly_under <- function(point, equations, shape) {
  solutions <- solve_blocks(equations, shape)
  point$beta[] <- t(matrix(nearest_solution(solutions$beta, t(point$beta)), shape$rank))
  point$alpha[] <- nearest_solution(solutions$alpha, point$alpha)
  point
}

is_under <- function(point, equations) {
  solves(c(t(point$beta)), equations$beta) && solves(c(point$alpha), equations$alpha)
}

# NULL if the restrictions do not allow those rows of beta to be the identity matrix.
with_identity_block <- function(point, equations, shape, rows, spread) {
  usual <- identity_on(point$alpha, point$beta, rows, spread)
  if (!is.null(usual) && is_under(usual, equations)) {
    c(usual, list(normalised = beta_cells(shape, rows)))
  }
}

# Each relation whose scale is free gets a 1 for the first series that it holds.
with_unit_entries <- function(point, equations, shape) {
  for (j in seq_len(shape$rank)) {
    cells <- beta_cells(shape, seq_along(shape$series), j)
    sizes <- abs(t(point$beta)[cells]) * shape$units$beta[cells]
    row <- which(sizes > 1e-6 * max(sizes))[1]
    scaled <- function(factor) {
      point$beta[, j] <- point$beta[, j] / factor
      point$alpha[, j] <- point$alpha[, j] * factor
      point
    }
    if (is_under(scaled(2), equations)) {
      point <- scaled(point$beta[row, j])
      point$normalised <- c(point$normalised, cells[row])
    }
  }
  point
}

entry_status <- function(point, equations, shape) {
  status <- Map(function(solutions, moves) {
    moving <- function(directions) rowSums(directions != 0) > 0
    c("fixed", "free", "unidentified")[1 + moving(solutions$basis) + moving(moves)]
  }, solve_blocks(equations, shape), invariances(equations, point$alpha, point$beta))
  list(
    alpha = matrix(status$alpha, length(shape$series)),
    beta = matrix(status$beta, length(shape$rows), byrow = TRUE)
  )
}
