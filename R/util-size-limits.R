# The stated limits, and the refusal of work that would not fit in memory.

most_rows <- 1e7
most_draws <- 1e7
most_trends <- 100
most_degree <- 5
most_lags <- 1000
most_periods <- 1e4
most_screened <- 5000
most_regressors <- 5000

# Refuses a table before any cell of it is parsed. A spreadsheet's empty columns do not count. `x`
# may hold dates and labels beside its `series`.
check_table_size <- function(x, name, series = most_trends) {
  if (NROW(x) > most_rows) {
    abort(
      "limit", "`", name, "` has ", whole(NROW(x)), " rows; the limit is ", whole(most_rows), "."
    )
  }
  columns <- NCOL(x)
  most <- if (name == "x") series + most_trends else most_regressors
  if (columns > most && is.data.frame(x)) {
    columns <- sum(!vapply(x, function(column) all(is.na(column)), NA))
  }
  if (columns > most) {
    limit <- if (name == "x") paste(whole(series), "series") else whole(most)
    abort(
      "limit", "`", name, "` has ", whole(columns), " columns; the limit is ", limit,
      ". Each column must be one series, and each row one period."
    )
  }
}

# A number from a line of one of Linux's status files, or Inf where there is none.
system_number <- function(path, label) {
  if (file.access(path, 4) != 0) {
    return(Inf)
  }
  lines <- readLines(path, warn = FALSE)
  rest <- substring(lines[startsWith(lines, label)][1], nchar(label) + 1)
  if (grepl("^\\s*[0-9]+", rest)) as.double(sub("^\\s*([0-9]+).*", "\\1", rest)) else Inf
}

available_memory <- function() {
  stated <- getOption("volcoint.memory")
  if (!is.null(stated)) {
    return(check_number(stated, "options(volcoint.memory)", "a number of bytes", function(x) x > 0))
  }
  mapped <- 1024 * system_number("/proc/self/status", "VmSize:")
  min(
    1024 * system_number("/proc/meminfo", "MemAvailable:"),
    system_number("/sys/fs/cgroup/memory.max", ""),
    system_number("/proc/self/limits", "Max address space") - if (is.finite(mapped)) mapped else 0
  )
}

# `doubles` is an estimate of the numbers held at the peak.
check_memory <- function(doubles, advice = "Use fewer rows, series, lags, draws or threads.") {
  bytes <- 8 * doubles
  if (bytes < 5e7 && is.null(getOption("volcoint.memory"))) {
    return(invisible())
  }
  available <- available_memory()
  if (bytes > available) {
    abort(
      "memory", "This needs about ", whole(bytes / 1e6), " MB of memory, and ",
      whole(available / 1e6), " MB are available. ", advice
    )
  }
}
