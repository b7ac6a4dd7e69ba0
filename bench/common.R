# The benchmark's data and its clock.

# One relation, and GARCH (0.10, 0.85) errors.
bench_data <- function(n, p, seed = 1) {
  pad <- function(values) c(values, numeric(p))[seq_len(p)]
  model <- volcoint::vecm.model(
    pad(c(-0.2, 0.1)), pad(c(1, -1)), errors = volcoint::err.garch(0.05, 0.10, 0.85)
  )
  stats::simulate(model, seed = seed, n = n)
}

# Ten stretches of 500 days, each of three of the four share indices.
share_data <- function(seed) {
  log(datasets::EuStockMarkets)[150 * (seed - 1) + 1:500, -(seed %% 4 + 1)]
}

bootstraps <- list(
  ca.johansen = function(x, ...) ca.johansen(x, ...),
  ca.nsvol = function(x, ...) ca.nsvol(x, det = "rconst", nsim = 0, ...),
  ca.garch = function(x, ...) ca.garch(x, det = "rconst", ...)
)

# Median seconds of each call. The calls take turns, so that a busy spell slows them alike; a first
# round, which loads packages and fills caches, is not counted.
race <- function(..., rounds) {
  calls <- eval(substitute(alist(...)))
  frame <- parent.frame()
  once <- function(call) {
    start <- Sys.time()
    eval(call, frame)
    as.double(Sys.time() - start, units = "secs")
  }
  times <- matrix(replicate(rounds + 1, vapply(calls, once, 0)), length(calls))
  apply(times[, -1, drop = FALSE], 1, stats::median)
}

# Seconds, and the rise in peak resident memory in MB, of `run(data)` in a fresh process that has
# loaded volcoint and any `peers`. Linux only.
in_fresh_process <- function(run, data, peers = NULL) {
  callr::r(function(run, data, peers) {
    status <- function(label) {
      as.double(
        gsub("[^0-9]", "", grep(label, readLines("/proc/self/status"), value = TRUE))
      ) / 1024
    }
    library(volcoint)
    lapply(peers, loadNamespace)
    invisible(gc())
    before <- status("VmRSS")
    seconds <- system.time(run(data))[["elapsed"]]
    c(seconds = seconds, megabytes = status("VmHWM") - before)
  }, list(run, data, peers))
}

duration <- function(seconds) {
  ifelse(seconds < 1, paste(signif(1000 * seconds, 3), "ms"), paste(signif(seconds, 3), "s"))
}

table_row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")

table_head <- function(...) {
  cat("\n")
  table_row(...)
  table_row(rep("---", length(c(...))))
}

machine <- function() {
  processor <- if (file.exists("/proc/cpuinfo")) {
    sub(".*: ", "", grep("model name", readLines("/proc/cpuinfo"), value = TRUE)[1])
  }
  compiler <- system2(file.path(R.home("bin"), "R"), "CMD config CXX17", stdout = TRUE)
  paste(c(
    processor, paste(parallel::detectCores(), "cores"), utils::osVersion, R.version.string,
    system(paste(compiler, "--version"), intern = TRUE)[1], basename(extSoftVersion()[["BLAS"]])
  ), collapse = "; ")
}

# The median of some ratios, and the worst of them in brackets.
spread_words <- function(ratios, worst = max) {
  paste0(signif(stats::median(ratios), 3), " (", signif(worst(ratios), 3), ")")
}
