# A fit's arguments on the relations: their number, their normalisation, and those that are given.

# The settings `r`, `beta` and `normalize`.
check_relations <- function(arguments, rows, setup) {
  p <- ncol(setup$data$values)
  beta <- given_relations(arguments$beta, rows, setup)
  if (is.null(arguments$r) && inherits(arguments$beta, "volcoint_restrictions")) {
    arguments$r <- arguments$beta$rank
  }
  if (is.null(arguments$r) && is.null(beta)) {
    abort("argument", "`r`, the rank, is missing. A test such as ca.johansen() chooses it.")
  }
  if (identical(arguments$r, NA_integer_)) abort("argument", "The test chose no rank. Give `r`.")
  rank <- if (is.null(arguments$r)) ncol(beta) else check_count(arguments$r, "r", 0, p)
  if (!is.null(beta) && (ncol(beta) != rank || rank > p)) {
    reject("beta", paste("a matrix with a column for each of the", min(rank, p), "relations"), beta)
  }
  normalize <- arguments$normalize
  if (!is.null(normalize)) {
    variables <- variable_names(setup)
    normalize <- variables[check_series(normalize, "normalize", variables)]
    if (length(normalize) != rank || !is.null(beta)) {
      if (!"normalize" %in% arguments$reused) {
        reject("normalize", "one series for each relation that is estimated", arguments$normalize)
      }
      normalize <- NULL
    }
  }
  list(r = rank, beta = beta, normalize = normalize)
}

given_relations <- function(beta, rows, setup) {
  if (is.null(beta) || inherits(beta, "volcoint_restrictions")) {
    return(NULL)
  }
  series <- variable_names(setup)
  refuse_unnamed_rows(beta, "beta", setup)
  # Relations that come from a fit pass on to other series by position, but not to another term.
  if (inherits(beta, "volcoint_carried")) {
    beta <- unclass(beta)
    rownames(beta)[seq_len(nrow(beta)) <= length(series) & !rownames(beta) %in% series] <- ""
  }
  check_restriction(beta, "beta", if (NROW(beta) == length(series)) series else rows)
}

# A matrix of full column rank with the given rows, which row names may put in another order.
check_restriction <- function(value, name, rows) {
  value <- check_matrix(value, name)
  if (nrow(value) != length(rows)) {
    reject(name, paste0("a matrix with a row for each of ", listed(quoted(rows))), value)
  }
  value <- rows_by_name(value, rows, name)
  scaled <- value / pmax(apply(abs(value), 1, max, 0), .Machine$double.xmin)
  if (ncol(value) == 0 || qr(scaled)$rank < ncol(value)) {
    reject(name, "a matrix with linearly independent columns", value)
  }
  unname(value)
}

# Adds the setting `restrictions`: for given relations that leave out the restricted term or stand
# beside a drift, or for the restrictions that a fit hands on as `beta`.
with_restrictions <- function(setup, rank, beta) {
  given <- known_beta(setup)
  lacks_terms <- isTRUE(nrow(given) < length(column_names(setup, "long_run")))
  if (inherits(beta, "volcoint_restrictions")) {
    if (rank != beta$rank) {
      inform("restriction", "The restrictions were for rank ", beta$rank, ", and are left out.")
      return(setup)
    }
    refuse_one_step(setup, "a restricted fit")
    refuse_moved_breaks(beta, setup)
    shape <- model_shape(setup, rank)
    added <- parse_restrictions(beta$text, shape)
    refuse_outer_constant(setup, added, shape)
    setup$settings$restrictions <- check_restrictions(added, shape)
  } else if (lacks_terms || (!is.null(given) && keeps_drift(setup))) {
    refuse_one_step(setup, "a `beta` without its constant or trend")
    shape <- model_shape(setup, rank)
    equations <- fixed_cells(shape, "beta", seq_along(given), t(given))
    added <- list(text = equation_text(equations, shape), equations = equations)
    setup <- restricted_to(setup, c(check_restrictions(added, shape), list(given = given)))
  }
  setup
}
