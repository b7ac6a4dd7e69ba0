# Builds data/usrates.rda. Run from the root of the repository.
# The CSV holds series FEDFUNDS, TB3MS and GS1 of the Federal Reserve's release H.15 (public
# domain), as kept in the FRED database.

rates <- utils::read.csv("data-raw/us-rates-monthly.csv")
months <- seq(as.Date("1960-01-01"), as.Date("2004-12-01"), by = "month")
stopifnot(identical(as.character(months), rates$date), !anyNA(rates))
usrates <- stats::ts(as.matrix(rates[-1]), start = c(1960, 1), frequency = 12)
save(usrates, file = "data/usrates.rda", compress = "xz", version = 2)
