# The regressors of `exog`, for the sample and for forecasts.
#
# A test or a fit keeps two things. `settings$exog` has a row for each row of the data, and a
# column for each coefficient. `settings$dated.exog` is the table that it came from:
#   values, time, levels   as read_table() gives them, in time order if it has dates
#   rows                   its row for each row of the data
#   dummies                for each factor, the levels that the sample holds

# Returns those two settings. `exog` is the user's, or the table that carried_settings() gives.
read_exog <- function(exog, data, settings) {
  unused <- presample(settings)
  table <- if (inherits(exog, "volcoint_carried")) {
    suppressMessages(align_carried(unclass(exog), data$time))
  } else {
    align_exog(read_table(exog, "exog", exog_index(settings$index, data$time)), data$time)
  }
  # The first rows only start the recursion, so a lagged regressor may be missing there.
  needed <- seq_along(table$rows) > unused
  refuse_uncovered(table$rows, data$time, table$time, "exog", needed)
  values <- table$values[table$rows, , drop = FALSE]
  refuse_missing_exog(values[needed, , drop = FALSE], subset_time(data$time, needed))
  table$dummies <- lapply(seq_len(ncol(values)), function(j) {
    if (!is.null(table$levels[[j]])) table$levels[[j]][sort(unique(values[needed, j]))]
  })
  values <- with_dummies(values, table$levels, table$dummies)
  taken <- c(colnames(data$values), power_names(0:most_degree))
  colnames(values) <- make.unique(c(taken, colnames(values)))[-seq_along(taken)]
  list(exog = values, dated.exog = table[c("values", "time", "levels", "rows", "dummies")])
}

# A column of `exog` that has the name of the index of `x` is an index too.
exog_index <- function(index, time) if (is.null(index) || is.numeric(index)) time$column else index

align_exog <- function(table, time) {
  sorted <- if (is_dated(time) && is_dated(table$time)) exog_in_time_order(table)
  rows <- if (!is.null(sorted)) join_times(time, sorted$time, "exog")
  if (!is.null(rows)) {
    return(c(sorted, list(rows = rows)))
  }
  rows <- matching_rows(nrow(table$values), time)
  if (is.null(rows) || (is_dated(table$time) && !isFALSE(is.unsorted(table$time$index[rows])))) {
    abort(
      "exog", "Unless both have dates, `exog` must have a row for each of the ", whole(time$given),
      " rows of `x`, in the same order, oldest first. It has ",
      counted(nrow(table$values), "row"), "."
    )
  }
  if (is_calendar_time(table$time)) inform("exog", "Matched `exog` by row, since `x` has no dates.")
  if (!is_dated(time)) {
    return(c(table, list(rows = rows)))
  }
  # From here on these rows have the dates of the data.
  table$values <- table$values[rows, , drop = FALSE]
  table$time <- time
  c(table, list(rows = seq_along(rows)))
}

exog_in_time_order <- function(table) {
  table$index_name <- paste(table$index_name, "of `exog`")
  c(suppressMessages(in_time_order(table)), table["levels"])
}

# Which of `count` rows go with the rows kept: they follow `x` as given, or as cleaned.
matching_rows <- function(count, time) {
  if (count == time$given) time$rows else if (count == length(time$rows)) seq_len(count)
}

# Data without dates, such as a simulated sample, stand in for the rows of the old data.
align_carried <- function(table, time) {
  rows <- join_times(time, table$time, "exog")
  if (is.null(rows) && !is_dated(table$time) && nrow(table$values) == time$given) rows <- time$rows
  if (is.null(rows)) rows <- table$rows[matching_rows(length(table$rows), time)]
  if (length(rows) == 0) {
    abort(
      "exog", "The fit's `exog` belongs to ", counted(length(table$rows), "row"), ", but `x` has ",
      whole(time$given), " rows, and no dates to match it by. Give `exog =` again."
    )
  }
  table$rows <- rows
  table
}

refuse_missing_exog <- function(values, time) {
  bad <- !is.finite(values)
  if (any(bad)) {
    cell <- first_cell(list(values = values, time = time), bad)
    abort(
      "missing", cell$name, " of `exog` is missing or not finite at ", cell$place, ". Fill it in, ",
      "or leave that period out."
    )
  }
  if (length(values) > 0) refuse_extremes(values)
}

# A factor becomes a dummy for each of its `dummies` levels but the first. The columns of `values`
# hold the numbers of the `levels`.
with_dummies <- function(values, levels, dummies) {
  if (sum(lengths(dummies)) == 0) {
    return(values)
  }
  check_table_size(matrix(0, 0, sum(pmax(lengths(dummies) - 1, 1))), "exog")
  do.call(cbind, lapply(seq_len(ncol(values)), function(j) {
    name <- colnames(values)[j]
    kept <- dummies[[j]]
    if (length(kept) == 1) {
      abort("constant", "The factor ", quoted(name), " of `exog` has one level in the sample.")
    }
    if (is.null(kept)) {
      return(values[, j, drop = FALSE])
    }
    columns <- outer(levels[[j]][values[, j]], kept[-1], `==`) + 0
    colnames(columns) <- if (identical(kept, c("0", "1"))) name else paste0(name, ".", kept[-1])
    columns
  }))
}
