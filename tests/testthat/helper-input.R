# Two series that share a trend, in as many rows as a test needs.
walks <- function(n = 120) {
  values <- withr::with_seed(3, 100 + cumsum(rnorm(n)) + matrix(rnorm(2 * n), n))
  `colnames<-`(round(values, 2), c("a", "b"))
}

read_data <- function(x, ...) suppressMessages(vecm.johansen(x, 1, ...))$data

through_csv <- function(x, ...) {
  path <- withr::local_tempfile()
  utils::write.csv(x, path, ...)
  utils::read.csv(path)
}

on_weekdays <- function(open = 1:5, from = "2023-01-01", count = 120) {
  days <- as.Date(from) + 0:(4 * count + 7)
  days[as.POSIXlt(days)$wday %in% open][seq_len(count)]
}

by_month <- function(from = "2010-01-01", count = 120, step = 1) {
  seq(as.Date(from), by = paste(step, "month"), length.out = count)
}
