# The regressors that are not formed from the series. Each has a kind, a name and a role: it is
# "restricted" to the relations, or "unrestricted".

# For each kind of term, in the order of the design:
#   names   (settings) -> the names of its columns, by role
#   values  (settings, rows) -> those columns, by role; called only if there are any
# `rows` has the `time` of each row, its `position` in the calendar, and its `exog`.
term_kinds <- list(
  # A restricted trend is dated t - 1, like the levels that it joins.
  power = list(
    names = function(settings) {
      case <- deterministic_case(settings$det)
      list(unrestricted = power_names(case$unrestricted), restricted = power_names(case$restricted))
    },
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
      count <- settings$season
      if (!is.null(count)) list(unrestricted = paste0("season", seq_len(count - 1)))
    },
    values = function(settings, rows) {
      count <- settings$season
      list(unrestricted = outer(rows$position %% count + 1, seq_len(count - 1), `==`) - 1 / count)
    }
  ),
  exog = list(
    names = function(settings) list(unrestricted = dimnames(settings$exog)[[2]]),
    values = function(settings, rows) list(unrestricted = rows$exog)
  )
)

power_names <- function(powers) {
  if (any(powers > 1)) {
    c("const", "trend", paste0("trend^", 2:max(powers)))[powers + 1]
  } else {
    c("const", "trend")[powers + 1]
  }
}

powers_of <- function(time, degrees) {
  values <- matrix(1, length(time), length(degrees))
  for (j in which(degrees > 0)) values[, j] <- time^degrees[j]
  values
}

term_count <- function(settings) {
  count <- 0
  for (kind in term_kinds) count <- count + sum(lengths(kind$names(settings)))
  count
}

# Where the terms of one kind stand among the unrestricted ones.
term_columns <- function(settings, kind) {
  before <- 0L
  for (name in names(term_kinds)) {
    count <- length(term_kinds[[name]]$names(settings)$unrestricted)
    if (name == kind) break
    before <- before + count
  }
  before + seq_len(count)
}

# The terms for rows `time` of the data, which lie `position` periods into the calendar: a matrix
# with named columns for each role.
deterministic_terms <- function(settings, time, position, exog) {
  rows <- list(time = time, position = position, exog = exog)
  none <- matrix(0, length(time), 0)
  terms <- list(restricted = none, unrestricted = none)
  for (kind in term_kinds) {
    names <- kind$names(settings)
    roles <- names(names)[lengths(names) > 0]
    values <- if (length(roles) > 0) kind$values(settings, rows)
    for (role in roles) {
      terms[[role]] <- cbind(terms[[role]], `dimnames<-`(values[[role]], list(NULL, names[[role]])))
    }
  }
  terms
}
