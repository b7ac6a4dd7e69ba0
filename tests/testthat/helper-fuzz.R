# Mutates columns of dates and numbers, and reads them. tools/fuzz.R runs this at length.

fuzz_columns <- function(rows) {
  days <- as.Date("1995-01-01") + sample(9000, 1) + seq_len(rows) * sample(c(1, 7, 31, 92, 366), 1)
  hours <- as.POSIXct(days[1]) + seq_len(rows) * sample(c(0.5, 60, 3600, 25200), 1)
  numbers <- cumsum(rnorm(rows)) * 10^sample(0:6, 1)
  list(
    function() {
      format(days, sample(c(
        "%F", "%d/%m/%Y", "%m/%d/%y", "%Y%m%d", "%d%m%Y", "%y%m%d", "%Y-%m", "%m.%Y", "%Y.%m", "%Y",
        "%d-%b-%y", "%B %d, %Y", "%G-W%V", "%Y%m", "%Y%j", "FY%y", "%b", "%Y:%m", "%Y-%y"
      ), 1))
    },
    function() paste0(format(days, sample(c("%Y", "%Y ", ""), 1)), quarters(days)),
    function() {
      format(hours, sample(c("%FT%T%z", "%F %I:%M %p", "%T", "%Y%m%d%H%M", "%F %H:%M:%OS3"), 1))
    },
    function() as.character(as.double(hours) * sample(c(1, 1e3, 1e9, 1 / 86400), 1)),
    function() as.character(as.double(days) + sample(c(0, 25569, 3653), 1)),
    function() paste(sample(c(0, 1900, 1e15), 1) + sample(c(-1, 1, 0.25), 1) * seq_len(rows)),
    function() formatC(numbers, format = "f", digits = sample(0:3, 1), big.mark = ","),
    function() formatC(numbers, format = "f", digits = 1, big.mark = ".", decimal.mark = ","),
    function() paste0(signif(numbers, 4), sample(c("", "%", " p", " \u20ac"), 1))
  )
}

mutate_cells <- function(cells) {
  pieces <- c(
    0:9, 0:9, "-", "/", ".", ",", ":", " ", "Q", "W", "T", "Z", "+", "e", "e99", "Jan", "2020", "%",
    "(", "\\", "{", "\u00e9", "\u2212", "", "", strrep("9", 30), strrep("1,", 200)
  )
  at <- ceiling(runif(length(cells)) * (nchar(cells) + 1))
  # One mutation for the whole column keeps it in a form that the readers may accept.
  same <- runif(1) < 0.5
  if (same) at[] <- at[1]
  piece <- sample(pieces, if (same) 1 else length(cells), TRUE)
  paste0(substr(cells, 1, at - 1), piece, substring(cells, at + sample(0:1, 1)))
}

# Reads at least `cells` mutated cells. Returns how many tables ended in a `value` and in a
# `refusal`, and each table that ended in another error, an unclassed warning or a bad value.
fuzz_readers <- function(cells) {
  outcomes <- c(value = 0, refusal = 0)
  faults <- list()
  while (cells > 0) {
    rows <- sample(c(1:4, 13, 40, 40, 120), 1)
    column <- sample(fuzz_columns(rows), 1)[[1]]()
    changed <- sample(rows, sample(c(1, rows, rows), 1))
    column[changed] <- mutate_cells(column[changed])
    cells <- cells - length(changed)
    if (runif(1) < 0.1) column[sample(rows, 1)] <- sample(c(NA, "\xff", "Inf", ":"), 1)
    if (runif(1) < 0.5) column <- utils::type.convert(valid_text(column), as.is = runif(1) < 0.7)
    table <- data.frame(column, value = rnorm(rows))
    names(table)[1] <- sample(c("a", "Date", "X", "year", "time", "t", "month", "id", ""), 1)
    outcome <- tryCatch(
      suppressWarnings(suppressMessages(fuzz_once(table)), classes = "volcoint_warning"),
      volcoint_error = function(error) "refusal", error = identity, warning = identity
    )
    if (is.character(outcome)) {
      outcomes[outcome] <- outcomes[outcome] + 1
    } else {
      faults <- c(faults, list(list(table = table, condition = outcome)))
    }
  }
  list(outcomes = outcomes, faults = faults)
}

fuzz_once <- function(table) {
  if (runif(1) < 0.25) {
    dates <- list(.Date(9000 + 1:40), seq(.Date(9000), by = "month", length.out = 40), NULL)
    data <- list(values = walks(40), time = new_time(40, sample(dates, 1)[[1]]))
    values <- read_exog(table, "exog", data, list(K = 0, integration = 1))[[1]]
  } else {
    data <- read_series(table, "drop", if (runif(1) < 0.2) 1)
    ahead <- time_ahead(data$time, 3)
    stopifnot(!anyNA(time_labels(ahead)), !is.unsorted(time_values(ahead), strictly = TRUE))
    values <- c(data$values, season_periods(data$time, 4), ahead$steps)
  }
  stopifnot(all(is.finite(values)))
  "value"
}
