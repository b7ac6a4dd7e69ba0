# The season of a row is its period modulo `season`, so absent rows never shift it. Season 1 is
# January, the first quarter, Monday, or else the first row. A fit stores its rows' `periods`.

season_periods <- function(time, season) {
  calendar <- calendar_of(time)
  if (rows_make_seasons(calendar, season)) {
    return(time$position - 1)
  }
  per_day <- calendar$per_day
  if (isFALSE(calendar$always) && per_day %% season != 0 && season %% per_day != 0) {
    warn(
      "seasonal", "The data have ", per_day, " times of day, which ", season, " seasons do not ",
      "fit, so the seasons move through the day. If the clocks changed, give the times in the ",
      "market's own time zone."
    )
  }
  calendar$period
}

# When each whole day, or each whole week, has one row for each season, nothing is absent and the
# rows can be counted. That also holds for a market stamped in a zone whose clock is not its own.
rows_make_seasons <- function(calendar, season) {
  is_full <- function(cycles) {
    counts <- rle(cycles)$lengths
    length(counts) > 2 && all(counts[-c(1, length(counts))] == season)
  }
  days <- calendar$wall %/% day_seconds
  # Such a week ends on Saturday night.
  isTRUE(calendar$per_day != season) && (is_full(days) || is_full((days - first_monday + 1) %/% 7))
}

# The periods of a sample's rows, followed by those of the rows `ahead`, which time_ahead() gave.
sample_periods <- function(setup, ahead = NULL) {
  settings <- setup$settings
  if (is.null(settings$season)) {
    return(NULL)
  }
  counts_rows <- !is.null(ahead) && (
    isTRUE(settings$count.rows) || rows_make_seasons(calendar_of(setup$data$time), settings$season)
  )
  steps <- if (counts_rows) seq_along(ahead$steps) else ahead$steps
  c(settings$periods, last_of(settings$periods) + steps)
}
