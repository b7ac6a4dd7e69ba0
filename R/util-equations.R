# Systems of linear equations, `weights` x = `values`.

linear_equations <- function(weights, values = numeric(nrow(weights))) {
  list(weights = weights, values = as.double(values))
}

# Equations that fix these cells of a vector of that size.
fixing <- function(cells, size, values = numeric(length(cells))) {
  weights <- matrix(0, length(cells), size)
  weights[cbind(seq_along(cells), cells)] <- 1
  linear_equations(weights, values)
}

stacked_equations <- function(first, second) {
  linear_equations(rbind(first$weights, second$weights), c(first$values, second$values))
}

# What the equations say about the other unknowns, whatever values those marked `dropped` take.
without_unknowns <- function(equations, dropped) {
  if (!any(dropped) || length(equations$values) == 0) {
    return(linear_equations(equations$weights[, !dropped, drop = FALSE], equations$values))
  }
  sums <- t(null_space(t(equations$weights[, dropped, drop = FALSE])))
  linear_equations(sums %*% equations$weights[, !dropped, drop = FALSE], sums %*% equations$values)
}

# The share of its terms below which a difference counts as zero.
cancellation <- 1e-10

# The solutions x = `offset` + `basis` x[`free`], by Gauss-Jordan elimination; NULL if there are
# none. A number counts as zero only where larger ones cancelled, and `sizes` bounds those. So the
# result does not depend on units, which only guide the pivots, and its zeros are exact.
solve_equations <- function(equations, units = 1, sizes = abs(equations$weights)) {
  size <- ncol(equations$weights)
  rows <- cbind(equations$weights, equations$values)
  sizes <- cbind(sizes, abs(equations$values))
  rows[abs(rows) <= cancellation * sizes] <- 0
  pivots <- integer(nrow(rows))
  for (i in seq_len(nrow(rows))) {
    candidates <- abs(rows[i, seq_len(size)]) / units
    if (!any(candidates > 0)) next
    pivot <- pivots[i] <- which.max(candidates)
    sizes[i, ] <- sizes[i, ] / abs(rows[i, pivot])
    rows[i, ] <- rows[i, ] / rows[i, pivot]
    others <- setdiff(which(rows[, pivot] != 0), i)
    factors <- rows[others, pivot]
    bounds <- pmax(sizes[others, , drop = FALSE], outer(abs(factors), sizes[i, ]))
    left <- rows[others, , drop = FALSE] - outer(factors, rows[i, ])
    rows[others, ] <- left * (abs(left) > cancellation * bounds)
    sizes[others, ] <- bounds
  }
  if (!all(is.finite(rows)) || any(rows[pivots == 0, size + 1] != 0)) {
    return(NULL)
  }
  free <- setdiff(seq_len(size), pivots)
  offset <- numeric(size)
  offset[pivots] <- rows[pivots > 0, size + 1]
  basis <- t(fixing(free, size)$weights)
  basis[pivots, ] <- -rows[pivots > 0, free]
  list(offset = offset, basis = basis, free = free)
}

# A basis of the x with a x = 0.
null_space <- function(a) solve_equations(linear_equations(a))$basis

# The solution that shares its free cells with x.
nearest_solution <- function(solutions, x) {
  drop(solutions$offset + solutions$basis %*% x[solutions$free])
}

# Does x solve the equations, but for rounding error?
solves <- function(x, equations) {
  gaps <- equations$weights %*% x - equations$values
  all(abs(gaps) <= 1e-8 * (abs(equations$weights) %*% abs(x) + abs(equations$values)))
}

# The same system without the equations that follow from the others; NULL if it has no solution.
independent_equations <- function(equations) {
  used <- which(colSums(equations$weights != 0) > 0)
  weights <- equations$weights[, used, drop = FALSE]
  solutions <- solve_equations(linear_equations(weights, equations$values))
  if (is.null(solutions)) {
    return(NULL)
  }
  pivots <- setdiff(seq_along(used), solutions$free)
  if (length(pivots) == length(equations$values)) {
    return(equations)
  }
  reduced <- fixing(used[pivots], ncol(equations$weights), solutions$offset[pivots])
  reduced$weights[, used[solutions$free]] <- -solutions$basis[pivots, , drop = FALSE]
  reduced
}
