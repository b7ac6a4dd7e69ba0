# Gaps in time, and the rows that they take out of the likelihood.
#
# `settings$restarts` holds the first row after each gap that is skipped. Like the first rows of the
# sample, it and the next few only serve as lags. `settings$absent` has the number of periods that
# each of those gaps lacks. A fit from before release 0.3.0 has none, and its trend counts rows.

# Is there an hour of the day in which no row ever falls?
closes_daily <- function(index, step) {
  width <- max(step, 900)
  slots <- tabulate(as.double(index) %% day_seconds %/% width + 1, ceiling(day_seconds / width))
  sum(slots == 0) * width >= 3600
}

# The rows that follow a gap. By default those are the closures of intraday data: steps of more than
# three usual ones that last an hour or, in a market that trades round the clock, a day and a half.
# "skip" adds every absent period.
rows_after_gaps <- function(time, gaps) {
  if (identical(gaps, "join")) {
    return(integer())
  }
  is_gap <- FALSE
  if (inherits(time$index, "POSIXct")) {
    steps <- diff(as.double(time$index))
    usual <- median(steps)
    if (isTRUE(usual < day_seconds / 2)) is_gap <- steps >= 3600 & steps > 3 * usual
    if (any(is_gap) && !closes_daily(time$index, usual)) {
      is_gap <- is_gap & steps >= 1.5 * day_seconds
    }
  }
  if (identical(gaps, "skip")) {
    calendar <- calendar_of(time)
    absent <- diff(calendar$period) > 1
    # The hour that a clock change leaves out never passed.
    if (calendar$unit == "second") absent <- absent & steps > 1.5 * calendar$step
    is_gap <- is_gap | absent
  }
  which(is_gap) + 1L
}

# Adds `restarts` and `absent`. By default the gaps are joined if they would take most of the rows.
with_restarts <- function(setup, quiet) {
  rows <- rows_after_gaps(setup$data$time, setup$settings$gaps)
  if (length(rows) == 0) {
    return(setup)
  }
  skipping <- setup
  skipping$settings$restarts <- rows
  skipping$settings$absent <- absent_periods(setup$data$time, rows)
  if (!is.null(setup$settings$gaps)) {
    return(skipping)
  }
  say <- if (quiet) function(...) NULL else inform
  gaps <- counted(length(rows), "overnight or other long gap")
  if (residual_count(skipping) < residual_count(setup) / 2) {
    say("gaps", "Most rows span one of the ", gaps, ", so each gap counts as one period.")
    return(setup)
  }
  say(
    "gaps", "Left out the rows whose change or lags span one of the ", gaps, ". Use ",
    "gaps = \"join\" to count each as one period."
  )
  skipping
}

# The number of periods that are absent just before each of these rows. A closure is no period.
# Too few days do not show the opening hours, and then every night is taken for a closure.
absent_periods <- function(time, rows) {
  calendar <- calendar_of(time)
  absent <- pmax(calendar$period[rows] - calendar$period[rows - 1] - 1, 0)
  nights <- if (is.null(calendar$per_day)) rows_after_gaps(time, NULL)
  replace(absent, rows %in% nights, 0)
}

# The value of a trend in these rows: it counts the rows, and the periods absent in skipped gaps.
trend_time <- function(settings, rows) {
  absent <- settings[["absent"]]
  if (is.null(absent)) {
    return(rows)
  }
  rows + c(0, cumsum(absent))[findInterval(rows, settings$restarts) + 1]
}

# The rows whose change or lags span a gap. Some may lie beyond the sample.
spanning_rows <- function(settings) {
  unique(c(outer(as.integer(settings$restarts), seq_len(presample(settings)) - 1, `+`)))
}

# Those among the periods, which are the rows after the presample.
skipped_periods <- function(setup) {
  if (is.null(setup$settings$restarts)) {
    return(integer())
  }
  rows <- spanning_rows(setup$settings)
  start <- presample(setup$settings)
  rows[rows > start & rows <= nrow(setup$data$values)] - start
}

# Of a matrix with a row for each period, the rows that have a residual.
without_skipped <- function(values, setup) {
  skipped <- skipped_periods(setup)
  if (length(skipped) == 0) values else values[-skipped, , drop = FALSE]
}

# The largest K at which the gaps take no more than half the rows.
lags_between_gaps <- function(setup) {
  nrow(setup$data$values) %/% (2 * (length(setup$settings$restarts) + 1))
}

# The last `count` rows of the data, with any jump across a gap taken out of the earlier ones.
last_rows <- function(fit, count) {
  rows <- nrow(fit$data$values) - count + seq_len(count)
  values <- fit$data$values[rows, , drop = FALSE]
  for (place in which(rows[-1] %in% fit$settings$restarts)) {
    before <- seq_len(place)
    values[before, ] <- values[before, ] + rep(values[place + 1, ] - values[place, ], each = place)
  }
  values
}

gap_words <- function(setup) {
  count <- length(setup$settings$restarts)
  if (count > 0) {
    paste0(whole(count), " skipped, with ", counted(length(skipped_periods(setup)), "row"))
  }
}
