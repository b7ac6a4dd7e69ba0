# Dates, and parts of dates, that arrived as text.

# Each pattern captures the fields that its `orders` name; input-dates.R has the letters.
date_formats <- local({
  year <- "([12][0-9]{3})"
  small <- "([0-9]{1,2})"
  either <- "([12][0-9]{3}|[0-9]{2})"
  name <- "([a-z]{3,9})\\.?"
  gap <- "[-./ ]"
  layout <- function(orders, ...) list(pattern = paste0("^x?", ..., "$"), orders = orders)
  list(
    layout("ymd", year, "[-./]", small, "[-./]", small),
    layout("yq", year, "[-:. ]?q([1-4])"),
    layout("qy", "q([1-4])[-/ ]?", year),
    layout("yq", year, ":0?([1-4])"),
    layout("yn", year, "[-/:]", small),
    layout("yn", year, "[-/]", year),
    layout("y", "fy ?", either, "(?:[-/][0-9]{2,4})?"),
    layout("ym", year, "[- ]?m", small),
    layout("yw", year, "[- ]?w", small),
    layout("my", small, "[-/]", year),
    layout(c("dmy", "mdy"), small, "[-./]", small, "[-./]", year),
    layout(c("dmy", "mdy", "ymd"), small, "[-./]", small, "[-./]([0-9]{2})"),
    layout("dmy", small, "\\.?", gap, "?", name, gap, "?", either),
    layout("mdy", name, gap, small, ",?", gap, either),
    layout("ymd", year, gap, name, gap, small),
    layout("my", name, gap, "?", either),
    layout("ym", year, gap, "?", name)
  )
})

clock_pattern <- paste0(
  "(?:^|[t ])([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:\\.[0-9]+)?))? ?(am|pm)? ?",
  "(?:(z|utc|gmt)|([+-])([0-9]{2}):?([0-9]{2})?)?$"
)

# A column for each group of the pattern; "" where a cell or a group did not match.
captures <- function(pattern, text) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  matrix(substring(text, first, first + attr(found, "capture.length") - 1), length(text))
}

plain_text <- function(text) tolower(gsub("[^ -~]", "?", text, perl = TRUE))

# Up to 50 filled cells from all over a column.
probe_cells <- function(text) {
  filled <- text[!is.na(text)]
  filled[unique(round(seq(1, length(filled), length.out = min(50, length(filled)))))]
}

# An index, or NULL if the text is not dates. A column that is mostly dates must be all dates.
read_dates <- function(text, label) {
  if (all(is.na(text))) {
    return(NULL)
  }
  without_clock <- function(lower) sub(clock_pattern, "", lower, perl = TRUE)
  probe <- without_clock(plain_text(probe_cells(text)))
  shares <- vapply(date_formats, function(format) sum(grepl(format$pattern, probe, perl = TRUE)), 0)
  if (max(shares) <= length(probe) / 2) {
    return(read_date_part(text, label))
  }
  lower <- plain_text(text)
  format <- date_formats[[which.max(shares)]]
  fields <- captures(format$pattern, without_clock(lower))
  readings <- sapply(format$orders, text_reading, fields = fields, simplify = FALSE)
  wrong <- lapply(readings, function(reading) is.na(reading$index) & !is.na(text))
  failures <- vapply(wrong, sum, 0)
  if (all(failures > 0)) refuse_text(text, wrong[[which.min(failures)]], label, "date")
  with_clock(new_index(only_reading(readings[failures == 0], text, label), label), lower, text)
}

text_reading <- function(order, fields) {
  letters <- strsplit(order, "")[[1]]
  numbers <- lapply(seq_along(letters), function(j) {
    if (letters[j] == "m") month_number(fields[, j]) else strtoi(fields[, j], 10)
  })
  dates_from(setNames(numbers, letters))
}

month_number <- function(text) {
  named <- c(1:12, 1:12, 9)[match(text, c(tolower(c(month.abb, month.name)), "sept"))]
  ifelse(is.na(named), strtoi(text, 10), named)
}

# Q1, Jan, M01 or 10:30, which need a year or a date from another column.
read_date_part <- function(text, label) {
  readers <- list(
    q = function(lower) strtoi(captures("^q([1-4])$", lower), 10),
    m = function(lower) month_number(sub("^m([0-9]{2})$|^[-+0-9].*", "\\1", lower)),
    time = function(lower) {
      replace(read_clock(lower)$seconds, sub(clock_pattern, "", lower, perl = TRUE) != "", NA)
    }
  )
  probe <- plain_text(probe_cells(text))
  part <- Find(function(part) isTRUE(mean(is.na(readers[[part]](probe))) < 0.5), names(readers))
  if (!is.null(part)) {
    lower <- plain_text(text)
    values <- readers[[part]](lower)
    wrong <- is.na(values) & !is.na(text)
    if (any(wrong)) refuse_text(text, wrong, label, "date")
    offset <- if (part == "time") read_clock(lower)$offset
    new_index(list(index = as.double(values), part = part, offset = offset), label, "part")
  }
}

# The `seconds` since midnight, and the zone's `offset` from UTC, which is NA if there is no zone.
read_clock <- function(lower) {
  fields <- captures(clock_pattern, lower)
  number <- function(j) as.double(sub("^$", "0", fields[, j]))
  hour <- ifelse(fields[, 4] == "", number(1), number(1) %% 12 + 12 * (fields[, 4] == "pm"))
  offset <- (3600 * number(7) + 60 * number(8)) * ifelse(fields[, 6] == "-", -1, 1)
  list(
    seconds = clock_seconds(list(H = hour, M = number(2), S = number(3))),
    offset = replace(offset, fields[, 5] == "" & fields[, 6] == "", NA)
  )
}

# Times of day turn dates into POSIXct, unless the rows are enough to show that each day has one.
with_clock <- function(found, lower, text) {
  daily <- length(text) > 2 && !anyDuplicated(found$index, incomparables = NA)
  if (!inherits(found$index, "Date") || daily || !any(grepl(clock_pattern, lower, perl = TRUE))) {
    return(found)
  }
  clock <- read_clock(lower)
  wrong <- is.na(clock$seconds) & !is.na(text)
  if (any(wrong)) refuse_text(text, wrong, found$name, "date")
  utils::modifyList(found, zoned_times(found$index, clock$seconds, clock$offset))
}

# The `index` in UTC and the `offset`, as time-index.R describes them.
zoned_times <- function(days, seconds, offset = NULL) {
  if (is.null(offset)) offset <- rep(NA_real_, length(days))
  list(index = at_time(days, seconds - replace(offset, is.na(offset), 0)), offset = offset)
}
