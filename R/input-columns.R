# Takes a table apart into numeric series and a time index, leaving the rows as they came.

read_table <- function(x, name) {
  check_table_size(x, name)
  parts <- unwrap(x, name)
  if (parts$rows == 0 || length(parts$names) == 0) {
    abort("short", "`", name, "` has no ", if (parts$rows == 0) "rows." else "columns.")
  }
  # In `exog` a column 1, 2, 3, ... is a trend, and in `x` it is an index.
  numbers_as_index <- name == "x"
  found <- list()
  if (is.matrix(parts$values) && !(numbers_as_index && may_hold_index(parts$values, parts$names))) {
    values <- parts$values
  } else {
    columns <- parts$values
    if (is.matrix(columns)) columns <- lapply(seq_len(ncol(columns)), function(j) columns[, j])
    columns <- read_columns(columns, column_labels(parts$names))
    found <- find_indexes(columns, parts$names, numbers_as_index)
    series <- setdiff(seq_along(columns), unlist(lapply(found, `[[`, "columns")))
    if (length(series) == 0) {
      abort("type", "`", name, "` has no series: every column is a date or counts the rows.")
    }
    warn_if_headless(parts$names, series)
    values <- matrix(unlist(columns[series]), parts$rows)
    parts$names <- parts$names[series]
  }
  dimnames(values) <- list(NULL, repair_names(parts$names, name))
  chosen <- choose_index(c(parts$indexes, found))
  list(
    values = values, index_name = chosen$name,
    time = new_time(parts$rows, chosen$index, chosen$frequency, parts$container, chosen$class)
  )
}

# `values` is a numeric matrix or a list of columns.
unwrap <- function(x, name) {
  container <- c("xts", "zoo", "ts")[inherits(x, c("xts", "zoo", "ts"), which = TRUE) > 0][1]
  indexes <- list()
  if (container %in% "ts") {
    span <- tsp(x)
    index <- span[1] + (seq_len(NROW(x)) - 1) / span[3]
    indexes <- list(new_index(index, span[3], "time index", "date"))
  } else if (!is.na(container)) {
    if (!requireNamespace(container, quietly = TRUE)) {
      abort("type", "`", name, "` has class ", container, ". Install that package.")
    }
    indexes <- list(container_index(zoo::index(x)))
    x <- zoo::coredata(x)
  } else if (is.data.frame(x) || (is.atomic(x) && length(dim(x)) <= 2)) {
    indexes <- row_name_index(x)
  }
  c(table_cells(x, name), list(indexes = indexes, container = container))
}

table_cells <- function(x, name) {
  if (is.data.frame(x)) {
    return(c(frame_columns(x), rows = nrow(x)))
  }
  if (length(dim(x)) > 2 || !(is.numeric(x) || is.character(x) || is.factor(x))) {
    abort(
      "type", "`", name, "` must be a numeric matrix, data frame, ts, zoo or xts object, or one ",
      "numeric vector, not ", described(x), "."
    )
  }
  if (is.character(x) && length(x) == 1) {
    abort("type", "`", name, "` is one piece of text. Read the file first, as with read.csv().")
  }
  names <- if (is.matrix(x)) colnames(x)
  names <- if (is.null(names)) character(NCOL(x)) else valid_text(names)
  values <- if (is.numeric(x)) as.double(x) else as.character(x)
  dim(values) <- c(NROW(x), NCOL(x))
  if (!is.numeric(x)) values <- lapply(seq_len(NCOL(x)), function(j) values[, j])
  list(values = values, names = names, rows = NROW(x))
}

# A column of a data frame may itself be a matrix.
frame_columns <- function(frame) {
  names <- if (is.null(names(frame))) character(length(frame)) else names(frame)
  pieces <- Map(function(column, name) {
    if (!is.matrix(column)) {
      return(setNames(list(column), name))
    }
    inner <- if (is.null(colnames(column))) seq_len(ncol(column)) else colnames(column)
    labels <- if (ncol(column) == 1) name else paste(name, inner, sep = ".")
    setNames(lapply(seq_len(ncol(column)), function(j) column[, j]), labels)
  }, unname(as.list(frame)), names)
  columns <- unlist(pieces, recursive = FALSE)
  list(values = unname(columns), names = valid_text(as.character(names(columns))))
}

column_labels <- function(names) {
  paste("column", ifelse(is.na(names) | names == "", seq_along(names), quoted(names)))
}

# Each column becomes a numeric vector or, if it holds dates, an index.
read_columns <- function(columns, labels) {
  columns <- Map(read_column, columns, labels)
  text <- which(vapply(columns, is.character, NA))
  if (length(text) > 0) columns[text] <- read_numbers(columns[text], labels[text])
  columns
}

read_column <- function(column, label) {
  if (inherits(column, c("Date", "POSIXt", "yearmon", "yearqtr"))) {
    return(container_index(column, label))
  }
  if (inherits(column, "integer64") && !isNamespaceLoaded("bit64")) {
    abort("type", "The ", label, " holds 64-bit integers. Use fread(integer64 = \"double\").")
  }
  if (is.numeric(column) || (is.logical(column) && all(is.na(column)))) {
    refuse_lost_thousands(as.double(column), label)
    return(as.double(column))
  }
  if (!is.character(column) && !is.factor(column)) {
    abort(
      "type", "The ", label, " has class ", quoted(class(column)[1]), ", which is neither ",
      "numbers nor dates. Convert it with as.numeric(), or remove it."
    )
  }
  text <- clean_text(column)
  dates <- read_dates(text, label)
  if (is.null(dates)) text else dates
}

# read.csv() takes the first line of a file without a header for names, and so loses a row.
warn_if_headless <- function(names, series) {
  date_named <- grepl("^X?[0-9]{4}[-./][0-9]{2}[-./][0-9]{2}$", names[-series])
  if (any(date_named) || all(grepl("^X\\.?[0-9]+\\.[0-9]{2,}$", names[series]))) {
    warn(
      "header", "The column names look like a row of data (", listed(quoted(names), most = 3),
      "). If the file has no header line, read it with `header = FALSE`."
    )
  }
}
