# Takes a table apart into numeric columns and a time index, leaving the rows as they came.

# Returns `values`, `time`, the `index_name` for messages, and the `levels` of each factor in
# `exog`, whose column holds their numbers. The columns named in `regressors` are no index. Dates
# are read as those of the time `like`, where they can be.
read_table <- function(x, name, index = NULL, regressors = NULL, like = NULL, most = most_trends) {
  refuse_wide_layout(x, name)
  check_table_size(x, name, most)
  parts <- with_title_advice(unwrap(x, name, index), x, name)
  if (!is.null(regressors)) parts <- without_spare_columns(parts, regressors, like)
  if (parts$rows == 0 || length(parts$names) == 0) {
    abort("short", "`", name, "` has no ", if (parts$rows == 0) "rows." else "columns.")
  }
  table <- if (is_plain_matrix(parts, index) && !any(parts$names %in% names(like$written))) {
    check_thousands(parts$values, parts$names)
    list(values = parts$values, names = parts$names, index = choose_index(parts$indexes))
  } else {
    with_title_advice(split_columns(parts, name, index, regressors, like), x, name)
  }
  dimnames(table$values) <- list(NULL, repair_names(table$names, name))
  chosen <- on_fiscal_calendar(table$index, like)
  if (name == "x") report_unsorted(chosen)
  time <- new_time(
    nrow(table$values), chosen$index, chosen$frequency, parts$container, chosen$class
  )
  if (is.null(chosen$written) && !is.null(chosen$notation)) chosen$written <- list(chosen$notation)
  fields <- c("offset", "column", "written", "fiscal", "joined", "unmatched", "keys")
  for (field in fields) time[[field]] <- chosen[[field]]
  if (any(nzchar(table$apart))) time$apart <- table$apart[nzchar(table$apart)]
  if (isTRUE(chosen$numbering)) time$numbering <- TRUE
  list(values = table$values, time = time, index_name = chosen$name, levels = table$levels)
}

# Later rows come with the columns that were no series in the fit's table, and with its empty ones.
without_spare_columns <- function(parts, regressors, like) {
  columns <- column_list(parts)
  refuse_other_keys(parts, like$keys)
  empty <- any(parts$names %in% regressors) & vapply(columns, is_empty_column, NA)
  keep_columns(parts, parts$names %in% regressors | !(empty | parts$names %in% like$apart))
}

column_list <- function(parts) {
  if (is.matrix(parts$values)) matrix_columns(parts$values) else parts$values
}

is_empty_column <- function(column) {
  all(is.na(if (is.character(column) || is.factor(column)) clean_text(unique(column)) else column))
}

keep_columns <- function(parts, keep) {
  values <- parts$values
  parts$values <- if (is.matrix(values)) values[, keep, drop = FALSE] else values[keep]
  parts$names <- parts$names[keep]
  parts
}

is_plain_matrix <- function(parts, index) {
  is.matrix(parts$values) && !is.character(index) && !is.numeric(index) &&
    !any(may_be_clock(parts$values, parts$names))
}

check_thousands <- function(values, names) {
  if (min(values, Inf, na.rm = TRUE) < 100 && max(values, 0, na.rm = TRUE) >= 100) {
    labels <- column_labels(names)
    for (j in seq_along(labels)) refuse_lost_thousands(values[, j], labels[j])
  }
}

column_labels <- function(names) {
  paste("column", ifelse(names == "", seq_along(names), quoted(names)))
}

split_columns <- function(parts, name, index, regressors, like) {
  columns <- column_list(parts)
  labels <- column_labels(parts$names)
  kept <- parts$names %in% regressors
  named <- index_columns(index, parts, name)
  if (length(named) == 0 && !isFALSE(index)) named <- which(parts$names %in% parts$roles$index)
  plain <- isFALSE(index) || !is.na(parts$container) || length(columns) == 1
  written <- written_columns(columns, replace(parts$names, kept, NA), if (!plain) like)
  open <- lengths(written) == 0
  regressor <- name != "x" & !seq_along(columns) %in% named
  columns <- replace(written, open, Map(read_column, columns[open], labels[open], regressor[open]))
  text <- which(vapply(columns, function(one) is.character(one) && !holds_words(one), NA))
  text <- text[!parts$names[text] %in% parts$roles$keys]
  if (length(text) > 0) columns[text] <- read_numbers(columns[text], labels[text])

  parts$values <- columns
  candidates <- index_candidates(parts, name, index, named, kept, like)
  tables <- lapply(date_blocks(candidates, parts, named, like), function(block) {
    own <- replace(keep_columns(parts, block$columns), "indexes", list(block$indexes))
    places <- which(block$columns %in% named)
    block_table(own, candidates[block$columns], name, index, places)
  })
  if (length(tables) == 1) tables[[1]] else joined_table(tables, name, like)
}

# The series and the index of columns that have been read, and that share their dates.
block_table <- function(parts, candidates, name, index, named) {
  columns <- parts$values
  found <- find_index(candidates, parts, name, index, named)
  if (repeats_dates(found$index)) refuse_long_layout(columns, parts$names, found, name)
  series <- setdiff(seq_along(columns), found$columns)
  keys <- single_keys(parts, series, name)
  series <- setdiff(series, keys)
  if (length(keys) > 0) found$index$keys <- key_values(parts, keys)
  if (length(series) == 0) {
    abort("type", "`", name, "` has no series: every column is a date or counts the rows.")
  }
  columns <- without_words(columns[series], column_labels(parts$names)[series], name)
  warn_if_headless(parts$names, series)
  list(
    values = matrix(unlist(lapply(columns, as.double)), parts$rows), names = parts$names[series],
    levels = lapply(columns, function(column) if (is.factor(column)) valid_text(levels(column))),
    index = found$index, apart = parts$names[-c(series, found$sources)]
  )
}

# Words that are no part of the index are an error, unless they turn out to be numbers.
without_words <- function(columns, labels, name) {
  words <- vapply(columns, is.character, NA)
  if (any(words) && !name %in% c("x", "newdata")) {
    abort(
      "text", "The ", labels[words][1], " of `", name, "` holds words, such as ",
      quoted(probe_cells(columns[words][[1]])[1]), ". For dummies, make it a factor(). Otherwise ",
      "remove it."
    )
  }
  if (any(words)) columns[words] <- read_numbers(columns[words], labels[words])
  columns
}

# Numbers, cleaned text, or a candidate for the index. A `regressor` may also be logical, or a
# factor, which stays one.
read_column <- function(column, label, regressor) {
  declared <- declared_index(column, label)
  if (!is.null(declared)) {
    return(declared)
  }
  if (inherits(column, "integer64") && !isNamespaceLoaded("bit64")) {
    abort("type", "The ", label, " holds 64-bit integers. Use fread(integer64 = \"double\").")
  }
  if (is.numeric(column) || (is.logical(column) && (regressor || all(is.na(column))))) {
    refuse_lost_thousands(as.double(column), label)
    return(as.double(column))
  }
  read_text_column(column, label, regressor)
}

read_text_column <- function(column, label, regressor) {
  if (!is.character(column) && !is.factor(column)) {
    abort(
      "type", "The ", label, " has class ", quoted(class(column)[1]), ", which is neither ",
      "numbers nor dates. Convert it with as.numeric(), or remove it."
    )
  }
  if (regressor && holds_categories(column)) {
    return(column)
  }
  text <- clean_text(column)
  dates <- read_dates(text, label)
  if (is.null(dates)) text else dates
}

# Most cells start with a letter, or are one of a few labels that have one.
holds_words <- function(column) {
  probe <- probe_cells(column)
  is_label <- length(unique(column)) <= min(13, length(column) / 3)
  pattern <- if (is_label) "\\p{L}" else "^\\p{L}"
  isTRUE(mean(grepl(pattern, sub(flag_pattern, "", probe, perl = TRUE), perl = TRUE)) > 0.5)
}

# read.csv() can make a factor of any text. That of dates, of many numbers, or of numbers with a
# mark for the missing, is read as the text would be.
holds_categories <- function(column) {
  if (!is.factor(column)) {
    return(FALSE)
  }
  text <- clean_text(levels(column))
  numerals <- plain_numerals(text)
  numbers <- as_numbers(numerals, ".")
  if (isTRUE(mean(is.nan(numbers) & is.nan(as_numbers(numerals, ","))) <= 0.25)) {
    most <- if (is_whole(numbers)) max(length(column) / 2, 12) else 6
    return(!anyNA(numbers) && nlevels(column) <= most)
  }
  dates <- tryCatch(suppressMessages(read_dates(text, "")), volcoint_error = function(error) NULL)
  if (is.null(dates)) {
    return(nlevels(column) <= max(length(column) / 2, 12))
  }
  isTRUE(dates$part %in% c("q", "m"))
}
