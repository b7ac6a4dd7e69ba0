# Wong, Li and Ling's Tables 3 to 5 and the 1991-95 parts of Tables 9 to 11. The data are not
# shipped, so this script takes their paths, and rewrites results/wong-li-ling-data.csv.
#
#   Rscript inst/replication/wong-li-ling-data.R stocks.csv currencies.csv
#
# stocks.csv      date, SP500, AORD: closes on US trading days, January 1993 to June 1997, with the
#                 All Ordinaries carried over Australian holidays.
# currencies.csv  date, JPY_per_USD, DEM_per_USD, USD_per_GBP: the Federal Reserve's H.10 rates,
#                 2 January 1991 to 5 June 1995.

if (length(commandArgs(TRUE)) != 2) stop("Give the paths of the two CSV files.", call. = FALSE)
tables <- lapply(commandArgs(TRUE), utils::read.csv)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "studies.R"), chdir = TRUE)

stocks <- as.matrix(tables[[1]][c("SP500", "AORD")])
# The signs of their descriptive statistics suggest pounds per dollar.
currencies <- with(
  tables[[2]], cbind(yen = JPY_per_USD, mark = DEM_per_USD, pound = 1 / USD_per_GBP)
)
centred_logs <- function(prices) 100 * sweep(log(prices), 2, colMeans(log(prices)))

with_errors <- function(table, fit, names, labels, offset = 0) {
  rows <- coef(summary(fit, "opg"))[names, ]
  figures(table, setNames(rows[, 1] + offset, labels), rows[, 2])
}

univariate <- lapply(colnames(stocks), function(name) {
  fit <- vecm.garch(100 * log(stocks[, name]), r = 0, K = 1, det = "none")
  with_errors("3", fit, 1:3, paste(name, c("omega", "ARCH", "GARCH")))
})

rank_tests <- function(table, x, det) {
  trace <- ca.johansen(x, K = 1, det = det, B = 0)
  largest <- ca.johansen(trace, type = "eigen", B = 0)
  values <- c(trace$table$eigenvalue, largest$table$statistic, trace$table$statistic)
  figures(
    table,
    setNames(
      values, paste(rep(c("eigenvalue", "max", "trace"), each = ncol(x)), "r =", trace$table$r)
    )
  )
}

full <- their_fit(centred_logs(stocks), 2)
reduced <- update(full, r = 1)
constant <- update(full, constant.variance = 1:2)
# Their likelihood leaves out the constant.
their_likelihood <- function(fit) fit$loglik + nobs(fit) * log(2 * pi)
joint <- rbind(
  with_errors(
    "5", full, 1:12, paste("full", names(their_parameters(full))), c(diag(2), numeric(8))
  ),
  with_errors("5", reduced, c(2, 3, 1, 4:11), paste("reduced", names(their_parameters(reduced)))),
  figures("5", setNames(
    vapply(list(full, reduced, constant), their_likelihood, 0),
    paste("log-likelihood", c("full", "reduced", "constant variance"))
  ))
)

descriptive <- lapply(colnames(currencies), function(name) {
  returns <- diff(log(currencies[, name]))
  moment <- function(power) mean((returns - mean(returns))^power)
  values <- c(
    mean = mean(returns), sd = sd(returns), minimum = min(returns), maximum = max(returns),
    sum = sum(returns),
    variance = var(returns), skewness = moment(3) / moment(2)^1.5,
    kurtosis = moment(4) / moment(2)^2
  )
  figures("9(b)", setNames(values, paste(name, names(values))))
})

arch_tests <- lapply(1:3, function(lags) {
  tests <- vecm.check(
    vecm.johansen(centred_logs(currencies), r = 3, K = 1, det = "none"), lags, B = 0
  )$tests
  with(
    tests[tests$test == "ARCH", ], figures("11", setNames(statistic, paste(series, "lags", lags)))
  )
})

write_rows(do.call(rbind, c(
  univariate, list(rank_tests("4", stocks, "const"), joint), descriptive,
  list(rank_tests("10(b)", centred_logs(currencies), "none")), arch_tests
)), "wong-li-ling-data")
