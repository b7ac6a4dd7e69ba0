# The time of each row, kept in base classes so that stored objects need no other package.
#   index      NULL, Date, POSIXct, or numbers (years when there is a `frequency`)
#   rows       the row numbers in the user's table, which had `given` rows
#   position   the place in time order before any row was dropped
#   container  "ts", "zoo", "xts" or NA; `class` is zoo's class of the index, if it had one

new_time <- function(rows, index = NULL, frequency = NULL, container = NA, class = NULL) {
  list(
    index = index, frequency = frequency, container = container, class = class,
    rows = seq_len(rows), position = seq_len(rows), given = rows
  )
}

subset_time <- function(time, keep) {
  for (field in c("index", "rows", "position")) {
    if (!is.null(time[[field]])) time[[field]] <- time[[field]][keep]
  }
  time
}

time_labels <- function(time, rows = seq_along(time$rows)) {
  index <- time$index[rows]
  if (is.null(index)) {
    return(as.character(time$rows[rows]))
  }
  if (is.object(index)) {
    return(format(index))
  }
  if (!isTRUE(time$frequency %in% c(4, 12))) {
    return(formatC(index, digits = 10, format = "fg", width = 1))
  }
  periods <- round(index * time$frequency)
  pattern <- if (time$frequency == 4) "%d Q%d" else "%d-%02d"
  sprintf(pattern, periods %/% time$frequency, periods %% time$frequency + 1)
}

row_words <- function(time, row) {
  number <- paste("row", time$rows[row])
  if (is.null(time$index)) number else paste0(time_labels(time, row), " (", number, ")")
}

span_words <- function(time) {
  ends <- time_labels(time, c(1, length(time$rows)))
  paste0(if (is.null(time$index)) "rows ", ends[1], " to ", ends[2])
}

# For an axis or a column of a data frame.
time_values <- function(time) if (is.null(time$index)) time$rows else time$index

# The index as dates, if it has at most one row a day.
as_days <- function(index) {
  if (inherits(index, "POSIXct")) index <- as.Date(as.POSIXlt(index))
  if (inherits(index, "Date") && !anyDuplicated(index)) index
}

# The spacing of sorted dates: each date's number in `unit`s, and the units to a period.
date_grid <- function(dates) {
  days <- as.double(dates)
  gaps <- diff(days)
  if (median(gaps) >= 28) {
    parts <- as.POSIXlt(dates)
    months <- 12 * (parts$year + 1900) + parts$mon
    step <- min(diff(months))
    if (step > 0 && all(diff(months) %% step == 0)) {
      return(list(unit = "month", number = months, step = step))
    }
  }
  # Day 4 of R's calendar is a Monday.
  weekday <- (days - 4) %% 7
  if (median(gaps) == 7) {
    list(unit = "week", number = round((days - days[1]) / 7), step = 1)
  } else if (all(weekday < 5)) {
    list(unit = "weekday", number = 5 * ((days - 4) %/% 7) + weekday, step = 1)
  } else {
    list(unit = "day", number = days - 4, step = 1)
  }
}

is_regular <- function(dates) {
  if (length(dates) < 3 || anyDuplicated(dates)) {
    return(FALSE)
  }
  grid <- date_grid(dates)
  all(diff(grid$number) == grid$step)
}

# Each row's period on the calendar. Seasons count from here, so dropped rows never shift them;
# season 1 is January, the first quarter, Monday, or else the first row.
calendar_position <- function(time) {
  if (!is.null(time$frequency)) {
    periods <- time$index * time$frequency
    return(round(periods[1]) + round(periods - periods[1]))
  }
  days <- as_days(time$index)
  if (is.null(days)) {
    return(time$position - 1)
  }
  grid <- date_grid(days)
  grid$number %/% grid$step
}

# The rows after which whole months, quarters or years are absent. Daily data have holidays.
skipped_periods <- function(time) {
  days <- as_days(time$index)
  monthly <- length(days) > 2 && median(diff(as.double(days))) >= 28 &&
    date_grid(days)$unit == "month"
  if (monthly || !is.null(time$frequency)) which(diff(calendar_position(time)) > 1)
}

# The time with `count` more rows. Daily data go on over weekends only if they had weekends.
extend_time <- function(time, count) {
  ahead <- seq_len(count)
  last <- length(time$rows)
  index <- time$index
  days <- as_days(index)
  if (!is.null(time$frequency)) {
    time$index <- c(index, index[last] + ahead / time$frequency)
  } else if (!is.null(days)) {
    future <- future_days(days, ahead)
    if (inherits(index, "POSIXct")) {
      clock <- format(index[last], "%H:%M:%S")
      future <- as.POSIXct(paste(format(future), clock), tz = c(attr(index, "tzone"), "")[1])
    }
    time$index[last + ahead] <- future
  } else if (!is.null(index)) {
    time$index[last + ahead] <- index[last] + ahead * median(diff(as.double(index)))
  }
  time$rows <- c(time$rows, max(time$rows) + ahead)
  time$position <- c(time$position, time$position[last] + ahead)
  time
}

future_days <- function(days, ahead) {
  grid <- date_grid(days)
  last <- days[length(days)]
  number <- grid$number[length(days)] + grid$step * ahead
  if (grid$unit == "month") {
    month_end <- calendar_date((number + 1) %/% 12, (number + 1) %% 12 + 1, 1) - 1
    day <- as.POSIXlt(days)$mday
    wanted <- if (median(day) >= 28 && any(day != day[1])) 31 else round(median(day))
    return(month_end - pmax(as.POSIXlt(month_end)$mday - wanted, 0))
  }
  switch(grid$unit,
    week = last + 7 * ahead,
    weekday = .Date(4 + 7 * (number %/% 5) + number %% 5),
    day = last + ahead
  )
}

comparable_times <- function(one, other) {
  !is.null(one$index) && identical(class(one$index), class(other$index)) &&
    isTRUE(all.equal(one$frequency, other$frequency))
}

time_keys <- function(time) {
  if (is.null(time$frequency)) as.double(time$index) else round(time$index * time$frequency, 3)
}

# A matrix with a row for each row of `time`, in the class that the user's data had. A ts has no
# gaps, so rows that were dropped come back as NA.
in_time_class <- function(values, time) {
  if (time$container %in% "ts") {
    position <- calendar_position(time)
    full <- values[match(position[1]:position[length(position)], position), , drop = FALSE]
    return(ts(full, start = time$index[1], frequency = time$frequency))
  }
  if (is.na(time$container) || !requireNamespace(time$container, quietly = TRUE)) {
    if (!is.null(time$index)) rownames(values) <- time_labels(time)
    return(values)
  }
  index <- time$index
  if (!is.null(time$class)) index <- getExportedValue("zoo", time$class)(index)
  if (time$container == "xts") xts::xts(values, index) else zoo::zoo(values, index)
}
