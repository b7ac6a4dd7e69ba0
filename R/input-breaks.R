# The dates of breaks: from what the user gave to rows of the data, and back into words.
#
# `settings$breaks` holds the first row of each new regime, counted in the data as read, and named
# "break1", "break2" and so on.

# `breaks` is the user's, or the time of the breaks that carried_settings() gives.
read_breaks <- function(breaks, time, settings) {
  if (length(breaks) == 0) {
    return(NULL)
  }
  refuse_breaks_without_terms(settings$det)
  rows <- if (inherits(breaks, "volcoint_carried")) {
    carried_breaks(unclass(breaks), time)
  } else if (is.list(breaks) && !inherits(breaks, "POSIXlt")) {
    unlist(lapply(breaks, break_rows, time))
  } else {
    break_rows(breaks, time)
  }
  setNames(sort(rows), paste0("break", seq_along(rows)))
}

# Data without dates, such as a simulated sample, stand in for the rows of the old data.
carried_breaks <- function(old, time) {
  if (is_calendar_time(old) && is_calendar_time(time)) {
    return(rows_from_dates(old, time))
  }
  if (is_dated(old) && identical(old$frequency, time$frequency) && is.double(time$index)) {
    return(rows_from_times(as.double(old$index), time))
  }
  if (old$kept == length(time$rows)) {
    return(old$breaks)
  }
  if (old$given != time$given) {
    abort(
      "breaks", "The fit's breaks belong to ", counted(old$given, "row"), ", but `x` has ",
      whole(time$given), ", and no dates to match them by. Give `breaks =` again."
    )
  }
  rows_from_numbers(old$rows, time)
}

# Restrictions name a break by its number, which must still stand for the same date.
refuse_moved_breaks <- function(restrictions, setup) {
  old <- restrictions$breaks
  named <- which(vapply(seq_along(old$rows), function(j) {
    any(grepl(paste0("[.]break", j, "\\b"), restrictions$text))
  }, NA))
  now <- break_time(setup)
  if (length(named) > 0 && length(now$rows) != length(old$rows)) {
    abort(
      c("breaks", "restriction"), "The fit's restrictions name break", named[1],
      ", and the number ",
      "of breaks has changed. Remove them with `beta = NULL`, and state them again."
    )
  }
}

break_rows <- function(breaks, time) {
  is_vector <- is.atomic(breaks) || inherits(breaks, "POSIXlt")
  if (!is_vector || anyNA(breaks) || length(breaks) == 0) {
    reject("breaks", "dates or row numbers", breaks)
  }
  declared <- declared_index(breaks, "`breaks`")
  if (identical(declared$role, "date")) {
    dates <- new_time(length(breaks), declared$index, declared$frequency)
    return(rows_from_dates(dates, time))
  }
  if (is.character(breaks) || is.factor(breaks)) {
    return(vapply(clean_text(breaks), row_from_text, 0L, time, USE.NAMES = FALSE))
  }
  if (!is.numeric(breaks) || !all(is.finite(breaks))) {
    reject("breaks", "dates or row numbers", breaks)
  }
  if (inherits(breaks, "AsIs")) rows_from_numbers(breaks, time) else numeric_breaks(breaks, time)
}

# A number is a row if it can be, and otherwise a time. One that can be both is refused.
numeric_breaks <- function(breaks, time) {
  if (!is_dated(time)) {
    return(rows_from_numbers(breaks, time))
  }
  span <- range(time_numbers(time))
  is_time <- breaks > floor(span[1]) & breaks <= span[2] + 1e-6
  is_row <- breaks %in% seq_len(time$given)
  if (is_year_and_period(breaks, time) && breaks[1] >= floor(span[1]) && breaks[1] <= span[2]) {
    return(row_from_year_and_period(breaks, time))
  }
  # The years of a ts that starts in year 1 are not meant.
  if (all(is_row) && (!all(is_time) || (!is_calendar_time(time) && !is.null(time$frequency)))) {
    return(rows_from_numbers(breaks, time))
  }
  if (!all(is_time)) {
    abort(
      c("breaks", "argument"), "`breaks` must be all rows, from 1 to ", whole(time$given),
      ", or all times within ", span_words(time), ", not ", described(breaks), "."
    )
  }
  if (all(is_row)) refuse_row_or_time(breaks, time)
  rows_from_times(breaks, time)
}

# As in ts(start = c(1983, 1)).
is_year_and_period <- function(breaks, time) {
  periods <- if (is.object(time$index)) 12 else c(time$frequency, 0)[1]
  length(breaks) == 2 && is_whole(breaks) && breaks[2] %in% seq_len(periods)
}

row_from_year_and_period <- function(breaks, time) {
  may_be_rows <- all(breaks <= time$given) && !is_calendar_time(time)
  if (is.null(time$frequency) || may_be_rows) {
    abort(
      c("ambiguous", "breaks"), "The breaks ", described(breaks), " could be two rows, or a year ",
      "and a period. Write I(", described(breaks), ") for the rows, or give a date or a time."
    )
  }
  rows_from_times(breaks[1] + (breaks[2] - 1) / time$frequency, time)
}

refuse_row_or_time <- function(breaks, time) {
  if (!identical(match(breaks, time$rows), match(breaks, time_numbers(time)))) {
    abort(
      c("ambiguous", "breaks"), "The break ", breaks[1], " could be a row or a time. Write I(",
      breaks[1], ") for the row, or ", quoted(breaks[1]), " for the time."
    )
  }
}

# Times as numbers, and dates as years.
time_numbers <- function(time) {
  if (!is.object(time$index)) {
    return(time$index)
  }
  days <- .Date(day_numbers(time$index))
  parts <- as.POSIXlt(days)
  1900 + parts$year + (parts$mon + (parts$mday - 1) / 31) / 12
}

row_from_text <- function(text, time) {
  if (!is_dated(time)) refuse_undated_breaks()
  labelled <- which(time_words(time) == text | time_labels(time) == text)
  if (length(labelled) == 1) {
    return(labelled)
  }
  number <- suppressWarnings(as.double(text))
  if (is.finite(number)) {
    return(rows_from_times(number, time))
  }
  found <- read_dates(period_text(text, calendar_of(time)), "`breaks`")
  if (!identical(found$role, "date")) {
    reject("breaks", "dates such as \"2008-09-15\", \"2008-09\" or \"2008 Q3\", or rows", text)
  }
  dates <- new_time(1, found$index, found$frequency)
  dates$offset <- found$offset
  rows_from_dates(dates, time)
}

# "1983:2" is a quarter in quarterly data, and otherwise a month. "1983-02" could there be either.
period_text <- function(text, calendar) {
  if (calendar$unit != "month" || calendar$step != 3) {
    return(sub("^([0-9]{4}):", "\\1-", text))
  }
  if (grepl("^[0-9]{4}[-/]0?[2-4]$", text)) {
    abort(
      c("ambiguous", "breaks"), "The break ", quoted(text), " could name a month or a quarter. ",
      "Write it like \"1983 Q2\"."
    )
  }
  text
}

refuse_undated_breaks <- function() {
  abort(c("breaks", "dates"), "`x` has no dates, so `breaks` must be row numbers.")
}

# Rows are those of the user's table. For one that was dropped, the next that was kept stands in.
rows_from_numbers <- function(numbers, time) {
  numbers <- check_count(unclass(numbers), "breaks", 1, time$given, length = NULL)
  rows <- match(numbers, time$rows)
  if (!anyNA(rows)) {
    return(rows)
  }
  if (is.unsorted(time$rows)) {
    abort("breaks", "Row ", numbers[is.na(rows)][1], " was dropped. Give that break as a date.")
  }
  first_rows_from(numbers, time$rows, paste("row", numbers), time)
}

rows_from_times <- function(times, time) {
  first_rows_from(round(times, 5), round(time_numbers(time), 5), times, time)
}

# Months, quarters and years meet on the period, days on the day, and times of day on the clock.
rows_from_dates <- function(dates, time) {
  if (!is_calendar_time(time)) refuse_undated_breaks()
  calendar <- calendar_of(time)
  key <- if (calendar$unit == "month") {
    function(one) floor(12 * time_numbers(one) + 1e-6) %/% calendar$step
  } else if (!is.object(time$index) || !is.object(dates$index)) {
    function(one) round(time_numbers(one), 5)
  } else if (calendar$unit == "second" && inherits(dates$index, "POSIXct")) {
    local <- anyNA(c(time$offset, dates$offset))
    function(one) if (local) wall_clock(one$index, one$offset) else as.double(one$index)
  } else {
    function(one) day_numbers(one$index)
  }
  first_rows_from(key(dates), key(time), time_words(dates), time)
}

# For each of the `wanted` keys, the first row whose own is at least as large.
first_rows_from <- function(wanted, keys, labels, time) {
  keys <- cummax(keys)
  outside <- wanted < keys[1] | wanted > last_of(keys)
  if (any(outside)) {
    abort(
      "breaks", "The break at ", labels[outside][1], " is outside the sample, which runs from ",
      span_words(time), ". Leave it out of `breaks`."
    )
  }
  rows <- findInterval(wanted, keys, left.open = TRUE) + 1L
  for (j in which(keys[rows] != wanted)) {
    inform(
      "breaks", "There is no row for the break at ", labels[j], ". The new regime starts at ",
      row_words(time, rows[j]), "."
    )
  }
  rows
}

# A regime loses its first rows to the lags, and one more for each of its deterministic terms.
shortest_regime <- function(settings) {
  presample(settings) + length(unlist(deterministic_case(regime_det(settings$det)))) + 2
}

regime_lengths <- function(setup) diff(c(1, setup$settings$breaks, nrow(setup$data$values) + 1))

# The rows that the shortest regime has beyond those.
spare_rows <- function(setup) min(regime_lengths(setup)) - shortest_regime(setup$settings)

check_regimes <- function(setup) {
  breaks <- setup$settings$breaks
  if (is.null(breaks) || spare_rows(setup) >= 0) {
    return(invisible())
  }
  time <- setup$data$time
  lengths <- regime_lengths(setup)
  short <- which.min(lengths)
  fault <- if (short == 1 || short == length(lengths)) {
    paste(
      "break at", row_words(time, breaks[max(1, short - 1)]), "is too close to the",
      if (short == 1) "start" else "end", "of the sample"
    )
  } else {
    paste(
      "breaks at", row_words(time, breaks[short - 1]), "and", row_words(time, breaks[short]),
      "are too close to each other"
    )
  }
  abort(
    c("breaks", "short"), "The ", fault, ": that regime has ", counted(lengths[short], "row"),
    ", and with K = ", setup$settings$K, " and these terms it needs ",
    shortest_regime(setup$settings), ". For a shock of a few periods, put a dummy in `exog`."
  )
}

break_time <- function(setup) subset_time(setup$data$time, as.integer(setup$settings$breaks))

break_fractions <- function(setup) (setup$settings$breaks - 1) / nrow(setup$data$values)

break_words <- function(setup) {
  breaks <- setup$settings$breaks
  if (!is.null(breaks)) {
    time <- break_time(setup)
    places <- paste0(if (is.null(time$index)) "row ", time_words(time), " (", names(breaks), ")")
    paste("new regimes from", listed(places, most = 20))
  }
}
