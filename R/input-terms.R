# The regressors that are not formed from the series. Each has a kind, a name and a role: it is
# "restricted" to the relations, or "unrestricted".

# For each kind of term, in the order of the design:
#   names   (settings) -> the names of its columns, by role
#   values  (settings, rows) -> those columns, by role
# `rows` has the `time` of each row, its `position` in the calendar, and its `exog`.
term_kinds <- list(
  # A restricted trend is dated t - 1, like the levels that it joins.
  power = list(
    names = function(settings) lapply(deterministic_case(settings$det), power_names),
    values = function(settings, rows) {
      case <- deterministic_case(settings$det)
      list(
        unrestricted = powers_of(rows$time, case$unrestricted),
        restricted = powers_of(rows$time - 1, case$restricted)
      )
    }
  ),
  # Centred dummies for all seasons but the last.
  season = list(
    names = function(settings) {
      list(unrestricted = sprintf("season%d", seq_len(max(settings$season - 1, 0))))
    },
    values = function(settings, rows) {
      count <- settings$season
      if (!is.null(count)) {
        list(unrestricted = outer(rows$position %% count + 1, seq_len(count - 1), `==`) - 1 / count)
      }
    }
  ),
  exog = list(
    names = function(settings) list(unrestricted = colnames(settings$exog)),
    values = function(settings, rows) list(unrestricted = rows$exog)
  )
)

power_names <- function(powers) {
  names <- c("const", "trend")[powers + 1]
  if (any(powers > 1)) names[powers > 1] <- paste0("trend^", powers[powers > 1])
  names
}

powers_of <- function(time, degrees) {
  values <- matrix(1, length(time), length(degrees))
  for (j in which(degrees > 0)) values[, j] <- time^degrees[j]
  values
}

# The names of the terms in one role, as a list by kind.
term_names <- function(settings, role) {
  lapply(term_kinds, function(kind) kind$names(settings)[[role]])
}

term_count <- function(settings) {
  length(unlist(lapply(term_kinds, function(kind) kind$names(settings)), use.names = FALSE))
}

# Where the terms of one kind stand among the unrestricted ones.
term_columns <- function(settings, kind) {
  counts <- lengths(term_names(settings, "unrestricted"))
  which(rep.int(names(counts), counts) == kind)
}

# The terms for rows `time` of the data, which lie `position` periods into the calendar: a matrix
# with named columns for each role.
deterministic_terms <- function(settings, time, position, exog) {
  rows <- list(time = time, position = position, exog = exog)
  parts <- lapply(term_kinds, function(kind) kind$values(settings, rows))
  lapply(c(restricted = "restricted", unrestricted = "unrestricted"), function(role) {
    columns <- do.call(cbind, lapply(parts, `[[`, role))
    dimnames(columns) <- list(NULL, unlist(term_names(settings, role), use.names = FALSE))
    columns
  })
}
