# Dates that arrived as text.

# Each pattern captures the fields that its `orders` name: year, month, day, quarter.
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
    layout("ym", year, "(?:[-/:]|[- ]?m)", small),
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
  "[t ]([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:\\.[0-9]+)?))? ?(am|pm)? ?",
  "(?:z|utc|gmt|([+-][0-9]{2}):?([0-9]{2})?)?$"
)

# A column for each group of the pattern; "" where a cell or a group did not match.
captures <- function(pattern, text) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  matrix(substring(text, first, first + attr(found, "capture.length") - 1), length(text))
}

# An index, or NULL if the text is not dates. A column that is mostly dates must be all dates.
read_dates <- function(text, label) {
  lower <- tolower(gsub("[^ -~]", "?", text, perl = TRUE))
  day <- sub(clock_pattern, "", lower, perl = TRUE)
  filled <- which(!is.na(text))
  probe <- day[filled[unique(round(seq(1, length(filled), length.out = min(50, length(filled)))))]]
  shares <- vapply(date_formats, function(format) sum(grepl(format$pattern, probe, perl = TRUE)), 0)
  if (max(shares) <= length(probe) / 2) {
    return(NULL)
  }
  format <- date_formats[[which.max(shares)]]
  fields <- captures(format$pattern, day)
  readings <- lapply(format$orders, function(order) dates_from(fields, order))
  wrong <- lapply(readings, function(reading) is.na(reading$index) & !is.na(text))
  failures <- vapply(wrong, sum, 0)
  if (all(failures > 0)) refuse_text(text, wrong[[which.min(failures)]], label, "date")
  reading <- only_reading(readings[failures == 0], text, label)
  # Some packages write the quarters of 1974 as 1974:01 to 1974:04.
  if (identical(format$orders, "ym") && all(grepl(":0?[1-4]$", day[filled]))) {
    reading <- dates_from(fields, "yq")
  }
  index <- with_clock(reading$index, lower, text, label)
  new_index(index, reading$frequency, label, "date")
}

dates_from <- function(fields, order) {
  part <- function(letter) fields[, regexpr(letter, order, fixed = TRUE)[[1]]]
  year <- full_years(strtoi(part("y"), 10))
  if (grepl("q", order, fixed = TRUE)) {
    return(list(index = year + (strtoi(part("q"), 10) - 1) / 4, frequency = 4))
  }
  month <- strtoi(part("m"), 10)
  named <- is.na(month)
  month[named] <- (match(part("m")[named], c(tolower(c(month.abb, month.name)))) - 1) %% 12 + 1
  month[part("m") %in% "sept"] <- 9
  month[!month %in% 1:12] <- NA
  if (nchar(order) == 2) {
    return(list(index = year + (month - 1) / 12, frequency = 12))
  }
  list(index = calendar_date(year, month, strtoi(part("d"), 10)), order = order)
}

calendar_date <- function(year, month, day) {
  as.Date(paste(year, month, day, sep = "-"), "%Y-%m-%d")
}

# Two-digit years are taken as one unbroken stretch that ends no later than ten years from now.
# R's own fixed pivot would cut a sample in two at 1969.
full_years <- function(year) {
  short <- which(year < 100)
  if (length(short) == 0) {
    return(year)
  }
  seen <- sort(unique(year[short]))
  last <- seen[which.max(diff(c(seen, seen[1] + 100)))]
  horizon <- as.POSIXlt(Sys.Date())$year + 1910
  end <- horizon - (horizon - last) %% 100
  year[short] <- end - (last - year[short]) %% 100
  year
}

# 01/02/1960 has two readings. One stands if it alone fills a calendar, but for some holidays.
only_reading <- function(readings, text, label) {
  readings <- readings[!duplicated(lapply(readings, `[[`, "index"))]
  if (length(readings) == 1) {
    return(readings[[1]])
  }
  regular <- vapply(readings, fills_calendar, NA)
  if (sum(regular) > 1) {
    regular <- regular & vapply(readings, function(reading) is_monotone(reading$index), NA)
  }
  if (sum(regular) != 1) {
    row <- which(readings[[1]]$index != readings[[2]]$index)[1]
    abort(
      "ambiguous", "The dates in ", label, " are ambiguous: ", quoted(text[row]), " in row ", row,
      " could be ", format(readings[[1]]$index[row]), " or ", format(readings[[2]]$index[row]),
      ". Convert the column first, as with as.Date(column, \"%d/%m/%Y\")."
    )
  }
  reading <- readings[[which(regular)]]
  first <- c(d = "day", m = "month", y = "year")[[substr(reading$order, 1, 1)]]
  inform(
    "dates", "Read the dates in ", label, " ", first, " first: only then are they evenly spaced."
  )
  reading
}

fills_calendar <- function(reading) calendar_coverage(reading$index, reading$frequency) >= 0.85

# Times of day turn dates into POSIXct in UTC, unless each day has one row anyway.
with_clock <- function(dates, lower, text, label) {
  if (!inherits(dates, "Date") || !anyDuplicated(dates, incomparables = NA)) {
    return(dates)
  }
  fields <- captures(clock_pattern, lower)
  if (all(fields %in% c("", NA))) {
    return(dates)
  }
  number <- function(j) {
    ifelse(fields[, j] %in% c("", NA), 0, as.double(sub("^$", "0", fields[, j])))
  }
  hour <- ifelse(fields[, 4] %in% c("am", "pm"), number(1) %% 12, number(1)) +
    12 * (fields[, 4] %in% "pm")
  wrong <- hour > 24 | number(2) > 59 | number(3) >= 61
  if (any(wrong)) refuse_text(text, wrong, label, "date")
  offset <- 3600 * number(5) + 60 * number(6) * ifelse(startsWith(fields[, 5], "-"), -1, 1)
  .POSIXct(86400 * as.double(dates) + 3600 * hour + 60 * number(2) + number(3) - offset, "UTC")
}
