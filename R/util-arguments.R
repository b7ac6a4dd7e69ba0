# Checks of single arguments. Each returns the value in the form that the package uses.

reject <- function(name, wanted, value) {
  abort("argument", "`", name, "` must be ", wanted, ", not ", described(value), ".")
}

is_whole <- function(value) {
  is.numeric(value) && length(value) > 0 && all(is.finite(value)) && all(value == round(value))
}

check_count <- function(value, name, least = 0, most = .Machine$integer.max, length = 1) {
  fits <- is_whole(value) && (is.null(length) || length(value) == length)
  if (!fits || any(value < least | value > most)) {
    kind <- if (identical(length, 1)) {
      "a whole number"
    } else {
      paste(c(length, "whole numbers"), collapse = " ")
    }
    span <- if (most < .Machine$integer.max) {
      paste("from", whole(least), "to", whole(most))
    } else {
      paste("of at least", whole(least))
    }
    reject(name, paste(kind, span), value)
  }
  as.integer(value)
}

check_number <- function(value, name, wanted, holds) {
  if (!is.numeric(value) || length(value) != 1 || is.na(value) || !holds(value)) {
    reject(name, wanted, value)
  }
  as.double(value)
}

check_level <- function(value, name = "level") {
  check_number(value, name, "a number between 0 and 1", function(x) x > 0 && x < 1)
}

# The probabilities at the ends of an interval with this coverage.
interval_tails <- function(level) (1 + c(-1, 1) * level) / 2

check_levels <- function(value, name = "level") {
  if (!is.numeric(value) || length(value) < 2) {
    return(check_level(value, name))
  }
  if (anyDuplicated(value)) reject(name, "different numbers between 0 and 1", value)
  vapply(unname(value), check_level, 0, name)
}

check_flag <- function(value, name) {
  if (!is.logical(value) || length(value) != 1 || is.na(value)) reject(name, "TRUE or FALSE", value)
  value[[1]]
}

check_choice <- function(value, name, choices) {
  if (identical(value, choices)) {
    return(choices[1])
  }
  if (!is.character(value) || length(value) != 1 || !value %in% choices) {
    reject(name, listed(quoted(choices), "or"), value)
  }
  value[[1]]
}

# A vector counts as one column.
check_matrix <- function(value, name, rows = NULL, columns = NULL) {
  if (!is.numeric(value) || length(dim(value)) > 2 || !all(is.finite(value))) {
    reject(name, "a matrix of finite numbers", value)
  }
  result <- matrix(as.double(value), NROW(value), NCOL(value))
  if (is.matrix(value)) dimnames(result) <- dimnames(value) else rownames(result) <- names(value)
  if (!is.null(rows) && !nrow(result) %in% rows) {
    reject(name, paste("a matrix with", listed(rows, "or"), "rows"), result)
  }
  if (!is.null(columns) && ncol(result) != columns) {
    reject(name, paste("a matrix with", counted(columns, "column")), result)
  }
  result
}

name_positions <- function(value, names) {
  if (is.character(value)) match(valid_text(value), names) else if (is_whole(value)) value else NA
}

# Series chosen by name or by position.
check_series <- function(value, name, series) {
  positions <- name_positions(value, series)
  if (!all(positions %in% seq_along(series)) || anyDuplicated(positions)) {
    reject(name, paste("different series among", listed(quoted(series))), value)
  }
  as.integer(positions)
}

check_threads <- function(threads) check_count(threads, "threads", 1, 1024)

# Refuses the calling function's `...`, and names that R would complete by partial matching.
check_call <- function(...) refuse_unknown(sys.parent(), ...names(), ...length())

# For the call in that `frame`, whose `...` has `count` arguments and may have the `allowed` names.
refuse_unknown <- function(frame, extra, count, allowed = character()) {
  formal <- c(names(formals(sys.function(frame))), allowed)
  given <- c(extra, names(sys.call(frame)))
  unknown <- given[!given %in% c(formal, "", NA)]
  if (length(unknown) > 0) {
    formal <- formal[formal != "..."]
    distance <- utils::adist(unknown[1], formal, ignore.case = TRUE)[1, ]
    near <- distance <= nchar(unknown[1]) / 2 | startsWith(formal, unknown[1])
    hint <- if (any(near)) {
      paste0("Did you mean `", formal[near][which.min(distance[near])], "`?")
    } else {
      paste0("The arguments are ", listed(formal, most = Inf), ".")
    }
    abort("argument", "There is no argument `", unknown[1], "`. ", hint)
  }
  if (count > sum(extra %in% allowed)) {
    abort("argument", "There are too many unnamed arguments. Name them.")
  }
  invisible()
}

check_spread <- function(value, name) {
  check_matrix(value, name)
  square <- if (is.matrix(value)) value else diag(value, length(value))
  if (length(square) == 0 || nrow(square) != ncol(square) || !is_covariance(square)) {
    reject(name, "a symmetric, positive definite matrix, or positive variances", value)
  }
  value
}

# A number, a diagonal or a matrix as a p x p matrix.
as_square <- function(value, name, p) {
  if (length(value) == 1 || (!is.matrix(value) && length(value) == p)) {
    return(diag(as.double(value), p))
  }
  if (!identical(dim(value), as.integer(c(p, p)))) {
    reject(
      name,
      paste0(
        "one number, ", p, " numbers or a ", p, " x ", p, " matrix, to conform with ", p, " series"
      ),
      value
    )
  }
  unname(value) + 0
}

# What a user's statistic returned, with a different name for each number, and none that is `taken`.
named_numbers <- function(result, taken = character()) {
  values <- if (is.list(result)) unlist(result) else c(result)
  if (!(is.numeric(values) || is.logical(values)) || length(values) == 0) {
    abort("argument", "`statistic` must return named numbers, not ", described(result), ".")
  }
  names <- if (is.null(names(values))) character(length(values)) else names(values)
  absent <- is.na(names) | names == ""
  names[absent] <- paste0("value", which(absent))
  setNames(as.double(values), utils::tail(make.unique(c(taken, names)), length(names)))
}
