# The calendar of a time index, taken from the spacing of its rows and never from their labels.
#   unit    "month", "day", "second", "number", or "row" for an index that says nothing about time
#   step    the units to a period
#   period  the number of each row's period, in which absent periods count but closures do not
#   ahead   (k) -> the `index` and the `period` of the k-th periods after the last row

day_seconds <- 86400
# R counts days from a Thursday, and weeks here start on a Monday.
first_monday <- 4

# From 0 for Monday.
weekday_of <- function(days) (as.double(days) - first_monday) %% 7

is_weekday <- function(days) weekday_of(days) < 5

calendar_of <- function(time) {
  if (!is.null(time$frequency)) {
    return(frequency_calendar(time))
  }
  if (!is_dated(time)) {
    return(even_calendar(time, "row"))
  }
  if (!is.object(time$index)) {
    return(even_calendar(time, "number"))
  }
  days <- as_days(time$index)
  if (is.null(days)) clock_calendar(time) else day_calendar(time, days)
}

# `later` gives the index of the k-th periods after the last row.
new_calendar <- function(unit, step, period, later) {
  ahead <- function(k) list(index = later(k), period = last_of(period) + k)
  list(unit = unit, step = step, period = period, ahead = ahead)
}

# The number of periods in a year, or NA if the index does not say. A business day counts as one of
# 260.
yearly_periods <- function(time) {
  if (!is.null(time$frequency)) {
    return(time$frequency / common_step(frequency_ticks(time)))
  }
  days <- if (is_dated(time) && is.object(time$index)) as_days(time$index)
  if (length(days) < 2) {
    return(NA_real_)
  }
  gap <- median(diff(as.double(days)))
  usual <- c(1, 2, 4, 12, 26, 52, if (all(is_weekday(days))) 260 else 365)
  usual[which.min(abs(log(usual * gap / 365.25)))]
}

last_of <- function(values) values[length(values)]

# The smallest gap, if all the others are multiples of it.
common_step <- function(numbers) {
  gaps <- diff(numbers)
  if (length(gaps) > 1 && min(gaps) > 0 && all(gaps %% min(gaps) == 0)) min(gaps) else 1
}

# Years with a frequency, as in a ts. Quarters that are labelled by month have a step of 3 months.
frequency_calendar <- function(time) {
  ticks <- frequency_ticks(time)
  step <- common_step(ticks)
  later <- function(k) last_of(time$index) + k * step / time$frequency
  if (12 %% time$frequency == 0 && is_calendar_time(time)) {
    new_calendar("month", step * 12 / time$frequency, ticks %/% step, later)
  } else {
    new_calendar("number", step / time$frequency, ticks %/% step, later)
  }
}

frequency_ticks <- function(time) {
  ticks <- time$index * time$frequency
  round(ticks[1]) + round(ticks - ticks[1])
}

# Periods of one length, counted from the first row. Where the gaps are too uneven for that, each
# row is a period.
even_calendar <- function(time, unit, values = as.double(time$index)) {
  gaps <- diff(values)
  step <- if (length(gaps) > 0) median(gaps) else 1
  period <- time$position - 1
  if (unit != "row" && isTRUE(mean(abs(gaps / step - 1) < 0.2) >= 0.85)) {
    period <- period[1] + cumsum(c(0, pmax(round(gaps / step), 1)))
  }
  new_calendar(unit, step, period, function(k) last_of(time$index) + k * step)
}

day_calendar <- function(time, days) {
  gaps <- diff(as.double(days))
  typical <- if (length(gaps) > 0) median(gaps) else 1
  months <- if (typical >= 28) period_numbers(list(index = days), 12)
  if (!is.null(months) && !anyDuplicated(months)) {
    step <- common_step(months)
    later <- function(k) on_days(time, usual_day(days, last_of(months) + step * k))
    return(new_calendar("month", step, months %/% step, later))
  }
  if (typical >= 7 || (typical > 1 && mean(gaps == typical) > 0.9)) {
    period <- even_calendar(time, "day", as.double(days))$period
    later <- function(k) on_days(time, last_of(days) + round(k * typical))
    return(new_calendar("day", typical, period - period[1], later))
  }
  open <- open_weekdays(as.double(days))
  period <- slot_numbers(as.double(days) - first_monday, open, 7)
  later <- function(k) on_days(time, .Date(first_monday + slot_times(last_of(period) + k, open, 7)))
  new_calendar("day", 1, period, later)
}

# The day of each month on which the data usually fall; month ends stay month ends.
usual_day <- function(days, months) {
  month_end <- calendar_date((months + 1) %/% 12, (months + 1) %% 12 + 1, 1) - 1
  day <- as.POSIXlt(days)$mday
  wanted <- if (median(day) >= 28 && any(day != day[1])) 31 else round(median(day))
  month_end - pmax(as.POSIXlt(month_end)$mday - wanted, 0)
}

# Days in the class of the index, at the time of day of its last row.
on_days <- function(time, days) {
  if (!inherits(time$index, "POSIXct")) {
    return(days)
  }
  index <- with_day_zone(time$index)
  wall <- day_seconds * as.double(days) + wall_clock(last_of(index)) %% day_seconds
  .POSIXct(as.double(from_wall_clock(wall, last_of(index))), attr(time$index, "tzone"))
}

# The days of the week that usually have a row. The sample must have passed over a day to show
# that it is closed.
open_weekdays <- function(days) {
  seen <- tabulate(weekday_of(unique(days)) + 1, 7)
  passed <- weekday_of(days[1] + 0:min(last_of(days) - days[1], 6))
  (0:6)[seen > max(seen) / 10 | !0:6 %in% passed]
}

# Each `cycle` has a period for each of its `slots`. A time between two slots joins the earlier.
slot_numbers <- function(times, slots, cycle) {
  times %/% cycle * length(slots) + findInterval(times %% cycle, slots) - 1
}

slot_times <- function(numbers, slots, cycle) {
  numbers %/% length(slots) * cycle + slots[numbers %% length(slots) + 1]
}

# Intraday periods follow the clock on the wall, so that a clock change shifts no season. A market
# with closures has a period for each time of day that occurs, on each day that it is open.
clock_calendar <- function(time) {
  even <- even_calendar(time, "second")
  wall <- round(wall_clock(time$index, time$offset), 3)
  times <- sort(unique(round(wall %% day_seconds, 3)))
  if (length(times) > length(wall) / 2 || round(day_seconds / even$step, 6) %% 1 != 0) {
    return(even)
  }
  weekdays <- open_weekdays(wall %/% day_seconds)
  always <- length(times) * even$step >= day_seconds
  last <- last_of(time$index)
  offset <- last_of(time$offset)
  if (always) times <- seq(0, day_seconds - even$step / 2, even$step) + min(times %% even$step)
  slots <- c(outer(times, day_seconds * weekdays, `+`))
  week <- 7 * day_seconds
  # Half a millisecond keeps rounding from moving a row into the slot before its own.
  number <- function(wall) slot_numbers(wall - first_monday * day_seconds + 5e-4, slots, week)
  shift <- time$position[1] - 1 - number(wall[1])
  ahead <- function(k) {
    later <- first_monday * day_seconds + slot_times(number(last_of(wall)) + k, slots, week)
    index <- from_wall_clock(later, last, offset)
    if (always && length(weekdays) == 7) index <- last + k * even$step
    list(index = index, period = shift + number(wall_clock(index, offset)))
  }
  list(
    unit = "second", step = even$step, period = shift + number(wall), ahead = ahead,
    wall = wall, per_day = length(times), always = always
  )
}

# The share of the periods from the first row to the last that have a row.
calendar_coverage <- function(index, frequency = NULL) {
  index <- sort(index)
  if (length(index) < 3 || anyDuplicated(index)) {
    return(0)
  }
  calendar <- calendar_of(new_time(length(index), index, frequency))
  if (any(diff(calendar$period) < 1) && calendar$unit != "second") {
    return(0)
  }
  if (calendar$unit == "month" || is_daily(calendar)) {
    return(length(index) / (diff(range(calendar$period)) + 1))
  }
  min(1, (length(index) - 1) * median(diff(as.double(index))) / diff(range(as.double(index))))
}

# Daily rows, whose absent days may be holidays.
is_daily <- function(calendar) calendar$unit == "day" && calendar$step == 1

# The time of the `count` rows after the data, with the `steps` in periods from the last row.
time_ahead <- function(time, count, calendar = calendar_of(time)) {
  k <- seq_len(count)
  ahead <- calendar$ahead(k)
  if (!is.null(time$index)) time$index <- ahead$index
  if (!is.null(time$offset)) time$offset <- rep(last_of(time$offset), count)
  time$rows <- max(time$rows) + k
  time$position <- last_of(time$position) + k
  time$steps <- ahead$period - last_of(calendar$period)
  time
}

calendar_date <- function(year, month, day) {
  month[!month %in% 1:12] <- NA
  months <- 12 * year + month - 1
  distinct <- unique(months)
  first_day <- function(months) {
    as.double(as.Date(paste(months %/% 12, months %% 12 + 1, 1, sep = "-"), "%Y-%m-%d"))
  }
  place <- match(months, distinct)
  days <- first_day(distinct)[place] + day - 1
  .Date(ifelse(day >= 1 & days < first_day(distinct + 1)[place], days, NA_real_))
}
