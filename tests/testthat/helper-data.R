rates <- log(usrates)
five_cases <- c("none", "rconst", "const", "rtrend", "trend")

reference <- function(name) read.csv(test_path("reference", name))

peer_data <- function(name, package) {
  skip_if_not_installed(package)
  holder <- new.env()
  utils::data(list = name, package = package, envir = holder)
  holder[[name]]
}

denmark <- function() as.matrix(peer_data("denmark", "urca")[c("LRM", "LRY", "IBO", "IDE")])

# p series, of which the first two share a trend.
example_model <- function(p = 2, errors = err.garch(0.05, 0.15, 0.8, R = 0.3), ...) {
  vecm.model(c(-0.3, 0.1, numeric(p))[1:p], c(1, -1, numeric(p))[1:p], errors = errors, ...)
}

example_data <- function(seed, n = 300, ...) simulate(example_model(...), seed = seed, n = n)

three_fits <- function(x, ...) {
  list(johansen = vecm.johansen(x, ...), garch = vecm.garch(x, ...), nsvol = vecm.nsvol(x, ...))
}

# The three tests without their simulations.
quick_tests <- list(
  johansen = function(x, ...) ca.johansen(x, B = 0, ...),
  garch = function(x, ...) ca.garch(x, B = 0, ...),
  nsvol = function(x, ...) ca.nsvol(x, B = 0, nsim = 0, ...)
)

# For tests that use the statistic of a sample on which the asymptotic p-values do not hold.
without_caution <- function(code) suppressWarnings(code, classes = "volcoint_warning_asymptotic")

# For tests that use a fit whose largest root may lie just above one.
allowing_explosive <- function(code) suppressWarnings(code, classes = "volcoint_warning_degenerate")

statistics <- function(test) as.data.frame(test)$statistic

bare <- function(x) matrix(as.double(x), NROW(x))

# Element by element, unlike expect_equal(), which averages. Two empty sides fail, since a misspelt
# field is NULL on both.
expect_gaps_below <- function(object, expected, tolerance, gap) {
  sizes <- c(length(object), length(expected))
  if (sizes[1] != sizes[2] || sizes[1] == 0) {
    return(fail(paste("Cannot compare", sizes[1], "numbers with", sizes[2], "expected ones.")))
  }
  expect_lt(max(abs(gap(as.double(object), as.double(expected)))), tolerance, "The largest gap")
}

expect_relative <- function(object, expected, tolerance) {
  expect_gaps_below(object, expected, tolerance, function(ours, theirs) ours / theirs - 1)
}

expect_within <- function(object, expected, tolerance) {
  expect_gaps_below(object, expected, tolerance, `-`)
}

expect_refusal <- function(code, cause, pattern = NULL) {
  expect_error(suppressMessages(code), pattern, class = paste0("volcoint_error_", cause))
}

# Runs `code` in a new R process that finds the same packages.
in_new_process <- function(code, ..., env = character()) {
  skip_if_not_installed("callr")
  callr::r(code, list(...), env = c(callr::rcmd_safe_env(), env), timeout = 300)
}

replication <- new.env()
withr::with_dir(
  system.file("replication", package = "volcoint"), sys.source("studies.R", replication)
)

words <- function(text) strsplit(as.character(text), " ")[[1]]
