# Deterministic terms: their names, their words, and their values at given times.

# `degree` is that of the unrestricted polynomial, -1 for none; the next power may be restricted.
named_cases <- list(
  none = list(degree = -1, restricted = FALSE),
  rconst = list(degree = -1, restricted = TRUE),
  const = list(degree = 0, restricted = FALSE),
  rtrend = list(degree = 0, restricted = TRUE),
  trend = list(degree = 1, restricted = FALSE),
  robust = list(degree = 0, restricted = FALSE)
)

check_det <- function(det) {
  if (length(det) == 1 && is.character(det) && det %in% names(named_cases)) {
    return(det[[1]])
  }
  if (length(det) != 1 || !is_whole(det) || !det %in% 0:most_degree) {
    cases <- paste(quoted(names(named_cases)), collapse = ", ")
    reject("det", paste(cases, "or a whole number from 0 to", most_degree), det)
  }
  if (det < 2) c("const", "trend")[det + 1] else as.integer(det)
}

deterministic_case <- function(det) {
  if (is.character(det)) named_cases[[det]] else list(degree = det, restricted = FALSE)
}

# "robust" frees the constant only to test the rank. The model has it inside the relations.
fitted_det <- function(det) if (identical(det, "robust")) "rconst" else det

# The highest unrestricted power of time can reach the common trends, unless the next power is
# restricted. `assumed` says whether the model takes it to.
drift_term <- function(settings) {
  case <- deterministic_case(settings$det)
  if (case$degree >= 0 && !case$restricted) {
    list(column = case$degree + 1, assumed = settings$drift && !identical(settings$det, "robust"))
  }
}

assumes_drift <- function(settings) isTRUE(drift_term(settings)$assumed)

# The column of that power, where the model has no drift.
no_drift_column <- function(settings) if (!assumes_drift(settings)) drift_term(settings)$column

power_names <- function(powers) {
  names <- c("const", "trend")[powers + 1]
  if (any(powers > 1)) names[powers > 1] <- paste0("trend^", powers[powers > 1])
  names
}

deterministic_words <- function(settings) {
  det <- settings$det
  drift <- function(shape) {
    if (settings$drift) paste0(", with drift (", shape, " in the levels)") else ", without drift"
  }
  words <- switch(as.character(det),
    none = "none",
    rconst = "constant restricted to the relations",
    robust = "constant free in the test (robust to drift), and restricted in a fit",
    const = paste0("unrestricted constant", drift("linear trend")),
    rtrend = "unrestricted constant, trend restricted to the relations",
    trend = paste0("unrestricted constant and trend", drift("quadratic trend")),
    paste0("unrestricted polynomial of degree ", det, drift(paste("degree", det + 1)))
  )
  seasons <- if (!is.null(settings$season)) paste(settings$season, "seasons")
  exog <- if (!is.null(settings$exog)) paste("exogenous", listed(colnames(settings$exog)))
  paste(c(words, seasons, exog), collapse = "; ")
}

# The terms for rows `time` of the data, which lie `position` periods into the calendar. A
# restricted trend is dated t - 1, like the levels that it joins.
deterministic_terms <- function(settings, time, position, exog) {
  case <- deterministic_case(settings$det)
  powers <- function(time, degrees) {
    values <- matrix(1, length(time), length(degrees), dimnames = list(NULL, power_names(degrees)))
    for (j in which(degrees > 0)) values[, j] <- time^degrees[j]
    values
  }
  unrestricted <- powers(time, seq_len(case$degree + 1) - 1)
  if (!is.null(settings$season)) {
    seasons <- seq_len(settings$season - 1)
    dummies <- outer(position %% settings$season + 1, seasons, `==`) - 1 / settings$season
    colnames(dummies) <- paste0("season", seasons)
    unrestricted <- cbind(unrestricted, dummies)
  }
  list(
    restricted = powers(time - 1, if (case$restricted) case$degree + 1 else integer()),
    unrestricted = cbind(unrestricted, exog)
  )
}
