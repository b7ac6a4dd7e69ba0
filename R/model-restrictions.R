# The restrictions that a setup or a fit holds. They have one form, fit_equations(), although an
# object stores a beta that the user gave in full as `settings$beta`, and all else as
# `settings$restrictions`.

known_beta <- function(setup) setup$settings$beta

is_restricted <- function(setup) {
  !is.null(setup$settings$restrictions) || !is.null(known_beta(setup))
}

# The leading rows of beta that the user gave as a matrix, if any.
given_beta <- function(setup) {
  if (is.null(known_beta(setup))) setup$settings$restrictions$given else known_beta(setup)
}

# The same setup under other `restrictions`, or with a `known` beta, or under neither.
restricted_to <- function(setup, restrictions = NULL, known = NULL) {
  setup$settings["beta"] <- list(known)
  setup$settings$restrictions <- restrictions
  setup
}

fit_equations <- function(fit, shape = model_shape(fit)) {
  if (!is.null(fit$settings$restrictions)) {
    return(fit$settings$restrictions$equations)
  }
  known <- known_beta(fit)
  fixed_cells(shape, "beta", seq_along(known), if (!is.null(known)) t(known))
}

# Restrictions may leave the scale of a relation open, or allow relations to be mixed. A
# normalisation then fixes further cells of beta, as an identity block does in a free fit.
normalised_cells <- function(fit) {
  if (is_restricted(fit)) {
    fit$settings$restrictions$normalised
  } else {
    beta_cells(fit, normalised_rows(fit, fit$rank))
  }
}

# A fit's equations, and one more for each normalised cell that holds it at its value. A test of one
# coefficient needs them all, since without a normalisation it could take any value.
normalised_equations <- function(fit, shape) {
  with_normalisation(fit_equations(fit, shape), shape, fit$beta, normalised_cells(fit))
}

# The cells of beta, counted row by row, that are estimated.
free_cells <- function(fit) {
  status <- fit[["status"]]$beta
  if (!is.null(status)) {
    return(which(t(status) != "fixed"))
  }
  which(!seq_along(fit$beta) %in% c(seq_along(known_beta(fit)), normalised_cells(fit)))
}

# The setting `restrictions` of a fit: the `text` and the `equations`, held and added, with
# count_parameters() of them.
check_restrictions <- function(added, shape, held = new_equations(shape), text = character()) {
  equations <- joined_equations(held, added$equations)
  count <- count_parameters(equations, shape)
  if (is.null(count$fault)) {
    return(c(list(text = c(text, added$text), equations = equations), count))
  }
  # The first equation with which the fault appears.
  so_far <- lapply(seq_along(added$each), function(k) {
    Reduce(joined_equations, added$each[seq_len(k)], held)
  })
  first <- Position(function(part) identical(count_parameters(part, shape), count), so_far)
  cause <- if (count$fault == "contradiction") {
    paste0("contradicts those before it", if (length(text) > 0) ", or those of the fit", ".")
  } else {
    paste0(
      "leaves ", count$fault, " with a rank below r = ", shape$rank, ": a relation would be ",
      if (count$fault == "beta") "empty" else "without effect",
      ", or repeat the others. For fewer relations, lower the rank."
    )
  }
  refuse_restriction(paste(added$text[if (is.na(first)) TRUE else first], collapse = "; "), cause)
}

with_normalisation <- function(equations, shape, beta, cells) {
  joined_equations(equations, fixed_cells(shape, "beta", cells, t(beta)[cells]))
}

normalised_rows <- function(setup, rank) {
  chosen <- setup$settings$normalize
  if (is.null(chosen)) seq_len(rank) else match(chosen, variable_names(setup))
}

restricts_short_run <- function(setup) {
  length(setup$settings$restrictions$equations$short_run$values) > 0
}

# Beside a drift, the constant outside the relations is only what their means leave over.
refuse_outer_constant <- function(setup, added, shape) {
  cells <- short_run_cells(shape, seq_along(shape$series), 1)
  if (keeps_drift(setup) && any(added$equations$short_run$weights[, cells] != 0)) {
    abort(
      c("restriction", "argument"), "Beside a drift, the constant outside the relations cannot be ",
      "restricted. Fit with det = \"const\"."
    )
  }
}

# Whether each cell of Psi is "free" or "fixed".
short_run_status <- function(fit) {
  status <- fit[["status"]]$short.run
  if (is.null(status)) array("free", dim(short_run_matrix(fit))) else status
}
