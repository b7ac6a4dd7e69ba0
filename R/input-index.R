# Finds the time index among the container's own, the row names and the columns.

# `role` ranks the candidates: a "date" beats a "year", which beats a "count" of rows. A "part",
# such as a month, orders nothing but is still no series.
new_index <- function(index, frequency, name, role, class = NULL) {
  list(index = index, frequency = frequency, name = name, role = role, class = class)
}

container_index <- function(index, name = "time index") {
  if (inherits(index, "POSIXt")) {
    index <- as.POSIXct(index)
    return(new_index(.POSIXct(as.double(index), attr(index, "tzone")), NULL, name, "date"))
  }
  if (inherits(index, "Date")) {
    return(new_index(.Date(as.double(index)), NULL, name, "date"))
  }
  if (is.character(index) || is.factor(index)) {
    dates <- read_dates(clean_text(index), name)
    if (is.null(dates)) abort("dates", "The text in the ", name, " is not dates. Use as.Date().")
    return(dates)
  }
  class <- intersect(class(index), c("yearmon", "yearqtr"))
  frequency <- if (length(class) > 0) c(yearmon = 12, yearqtr = 4)[[class]]
  new_index(as.double(unclass(index)), frequency, name, "date", if (length(class) > 0) class)
}

# Row names that merely number the rows are ignored: after `x[n:1, ]` they run backwards, and
# sorting by them would undo what the user did.
row_name_index <- function(x) {
  labels <- if (is.data.frame(x)) {
    if (.row_names_info(x) > 0) attr(x, "row.names")
  } else if (is.matrix(x)) {
    rownames(x)
  } else {
    names(x)
  }
  if (length(labels) < 3) {
    return(list())
  }
  text <- clean_text(labels)
  numbers <- as_numbers(sub("^X", "", text), ".")
  found <- if (anyNA(numbers)) {
    read_dates(text, "column of row names")
  } else {
    numeric_index(numbers, "", "column of row names")
  }
  # Row numbers between 1800 and 2200 look like years, so a date column beats them.
  if (is.null(found) || !found$role %in% c("date", "year")) list() else list(found)
}

calendar_names <- list(
  year = c("year", "yr", "yyyy", "jahr", "annee", "ano", "anno"),
  quarter = c("quarter", "qtr", "q", "quartal"),
  month = c("month", "mon", "mm", "monat", "mois", "mes"),
  day = c("day", "dd", "tag"),
  date = c("date", "dates", "datum", "time", "timestamp", "datetime", "period", "observation_date"),
  count = c("", "x", "v1", "...1", "id", "row", "rn", "obs", "t", "no", "index", "unnamed..0")
)

plain_names <- function(names) tolower(gsub("[^ -~]", "", names, perl = TRUE))

# A quick test that spares a plain numeric matrix the search.
may_hold_index <- function(values, names) {
  if (nrow(values) < 3) {
    return(FALSE)
  }
  top <- values[1:3, ]
  plain <- top != round(top) & (top < 1800 | top > 2200)
  any(.colSums(plain, 3, length(names), na.rm = TRUE) == 0) ||
    (any(nzchar(names)) && any(plain_names(names) %in% calendar_names$date))
}

# An index if these numbers are dates or count the rows; otherwise NULL.
numeric_index <- function(values, name, label) {
  known <- sort(values)
  if (length(known) < 3 || !all(is.finite(known)) || known[1] == known[length(known)]) {
    return(NULL)
  }
  found <- if (all(known == round(known))) {
    coded_dates(values, known)
  } else {
    decimal_years(values, known)
  }
  if (is.null(found)) found <- counting_index(values, known, name)
  if (!is.null(found)) found$name <- label
  found
}

# 20240105 and 196001.
coded_dates <- function(values, known) {
  within <- function(scale) known[1] >= 1600 * scale && known[length(known)] < 2300 * scale
  if (within(1e4) && all(known %/% 100 %% 100 %in% 1:12)) {
    dates <- calendar_date(values %/% 1e4, values %/% 100 %% 100, values %% 100)
    if (sum(!is.na(dates)) == length(known)) new_index(dates, NULL, "", "date")
  } else if (within(100) && all(known %% 100 %in% 1:12)) {
    new_index(values %/% 100 + (values %% 100 - 1) / 12, 12, "", "date")
  }
}

# 1960.25, as time() gives it, and 1960.01 to 1960.12 or 1960.1 to 1960.4, as people type it.
decimal_years <- function(values, known) {
  if (known[1] < 1600 || known[length(known)] > 2300) {
    return(NULL)
  }
  for (frequency in c(4, 12)) {
    typed <- (values %% 1) * if (frequency == 4) 10 else 100
    for (periods in list(values * frequency, floor(values) * frequency + typed - 1)) {
      on_grid <- all(abs(periods - round(periods)) < 0.1, na.rm = TRUE)
      if (on_grid && mean(diff(sort(round(periods))) == 1) > 0.9) {
        return(new_index(round(periods) / frequency, frequency, "", "date"))
      }
    }
  }
  NULL
}

counting_index <- function(values, known, name) {
  steps <- diff(known)
  whole <- all(known == round(known))
  role <- if (whole && is_year_column(values, known, name)) {
    "year"
  } else if (name %in% calendar_names$date) {
    "date"
  } else if (whole && is_row_counter(values, steps, name)) {
    "count"
  } else if (whole && is_calendar_part(known, name)) {
    "part"
  }
  if (!is.null(role)) new_index(values, if (role == "year") 1, "", role)
}

is_monotone <- function(values, strictly = FALSE) {
  values <- as.double(values)
  !is.unsorted(values, TRUE, strictly) || !is.unsorted(-values, TRUE, strictly)
}

is_year_column <- function(values, known, name) {
  steps <- diff(known)
  modern <- known[1] >= 1600 && known[length(known)] <= 2300
  name %in% calendar_names$year ||
    (modern && (all(steps == 1) || (all(steps <= 1) && is_monotone(values))))
}

# write.csv() keeps the old row numbers of a subset, so a counter may have gaps.
is_row_counter <- function(values, steps, name) {
  all(steps == 1) || (name %in% calendar_names$count && all(steps > 0) && median(steps) == 1 &&
    is_monotone(values))
}

is_calendar_part <- function(known, name) {
  most <- c(quarter = 4, month = 12, day = 31)
  named <- vapply(calendar_names[names(most)], function(names) name %in% names, NA)
  any(named) && known[1] >= 1 && known[length(known)] <= most[named]
}

# Every column that is an index, with its number in `columns`.
find_indexes <- function(columns, names, numbers_as_index) {
  labels <- column_labels(names)
  names <- plain_names(ifelse(is.na(names), "", names))
  found <- lapply(seq_along(columns), function(j) {
    column <- columns[[j]]
    if (!is.list(column) && numbers_as_index) {
      column <- numeric_index(column, names[j], labels[j])
      if (!is.null(column)) inform("index", "The ", labels[j], " is an index, not a series.")
    }
    if (is.list(column)) c(column, list(columns = j, plain = names[j]))
  })
  found <- found[lengths(found) > 0]
  c(found, joined_calendar(found))
}

# Year with quarter, or with month and perhaps day, in columns of their own.
joined_calendar <- function(found) {
  part <- function(kind) Find(function(one) one$plain %in% calendar_names[[kind]], found)$index
  year <- Find(function(one) one$role == "year", found)$index
  name <- "calendar columns"
  if (is.null(year)) {
    list()
  } else if (is.numeric(part("month")) && is.numeric(part("day"))) {
    list(new_index(calendar_date(year, part("month"), part("day")), NULL, name, "joined"))
  } else if (is.numeric(part("month"))) {
    list(new_index(year + (part("month") - 1) / 12, 12, name, "joined"))
  } else if (is.numeric(part("quarter"))) {
    list(new_index(year + (part("quarter") - 1) / 4, 4, name, "joined"))
  }
}

choose_index <- function(candidates) {
  ranks <- match(vapply(candidates, `[[`, "", "role"), c("date", "joined", "year", "count"))
  if (all(is.na(ranks))) {
    return(list())
  }
  rivals <- candidates[which(ranks == min(ranks, na.rm = TRUE))]
  if (length(rivals) == 1) {
    return(rivals[[1]])
  }
  finest <- which.max(vapply(rivals, function(one) length(unique(one$index)), 0))
  chosen <- rivals[[finest]]
  for (other in rivals[-finest]) {
    if (is.unsorted(other$index[order(chosen$index)], na.rm = TRUE)) {
      abort(
        "ambiguous", "The order of the rows is ambiguous: the ", chosen$name, " and the ",
        other$name, " disagree. Remove the one that is not the date."
      )
    }
  }
  chosen
}
