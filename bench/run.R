# Times the installed volcoint beside its peers, and prints the tables of docs/performance.md.
# Run it from the root of the repository on an idle machine. It installs missing peers, except
# rmgarch, which needs a newer Rcpp than Debian's: install both into a library of their own, and
# name that in R_LIBS for the part `dcc`.
#
#   Rscript bench/run.R [peers] [dcc] [parts] [gaps] [threads] [rows] [large] [draws] [restrictions]

source("tools/setup.R")
source("bench/common.R")
source("bench/garch-parts.R")
require_packages(c(urca = "0", fGarch = "0", tseries = "0", callr = "0"))
library(volcoint)
options(cli.default_handler = function(message) NULL)
set.seed(1)
x <- bench_data(500, 3)

bootstraps <- list(
  ca.johansen = function(x, ...) ca.johansen(x, ...),
  ca.nsvol = function(x, ...) ca.nsvol(x, det = "rconst", nsim = 0, ...),
  ca.garch = function(x, ...) ca.garch(x, det = "rconst", ...)
)

peer_head <- function() table_head("Work", "Peer", "Ours", "Peer's", "Times faster")
peer_row <- function(work, peer, times) {
  table_row(work, peer, duration(times), signif(times[2] / times[1], 3))
}

against_peers <- function() {
  require_packages(c(VARtests = "0"))
  peer_head()
  times <- race(
    bootstraps[[1]](x), bootstraps[[2]](x), bootstraps[[3]](x),
    VARtests::cointBootTest(x, p = 2, model = 2, B = 999, boot_type = "WB", verbose = FALSE),
    rounds = 9
  )
  for (j in 1:3) {
    peer_row(
      paste0("`", names(bootstraps)[j], "`, T = 500, p = 3"), "`VARtests::cointBootTest`",
      times[c(j, 4)]
    )
  }

  wide <- bench_data(5000, 10)
  times <- race(
    ca.johansen(wide, K = 4, B = 0), urca::ca.jo(wide, K = 4, ecdet = "const"), rounds = 51
  )
  peer_row("`ca.johansen(B = 0)`, T = 5,000, p = 10, K = 4", "`urca::ca.jo`", times)

  long <- bench_data(2000, 3)
  changes <- diff(long)
  times <- race(
    vecm.garch(long, r = 1),
    apply(changes, 2, function(y) fGarch::garchFit(data = y, trace = FALSE)), rounds = 7
  )
  peer_row("`vecm.garch(r = 1)`, T = 2,000, p = 3", "three `fGarch::garchFit`", times)

  # The peer's time depends much on the sample.
  times <- vapply(1:10, function(seed) {
    walk <- bench_data(2000, 3, seed)[, 3]
    returns <- diff(walk)
    race(vecm.garch(walk, r = 0), tseries::garch(returns, trace = FALSE), rounds = 201)
  }, numeric(2))
  work <- "`vecm.garch(r = 0)`, one series, T = 2,000"
  peer_row(work, "`tseries::garch`", times[, 1])
  peer_row("The same, mean of ten samples", "`tseries::garch`", rowMeans(times))
  worst <- which.max(times[1, ] / times[2, ])
  peer_row("The same, our worst of the ten", "`tseries::garch`", times[, worst])
}

# A virtual machine's second core may be worth less than its first. Two processes that each make the
# one-thread call show what it is worth during the same rounds.
with_threads <- function() {
  table_head("Bootstrap", "1 thread", "2 threads", "Gain", "Draws alone", "Two processes")
  cluster <- parallel::makeForkCluster(2)
  on.exit(parallel::stopCluster(cluster))
  for (name in names(bootstraps)) {
    run <- bootstraps[[name]]
    alone <- bquote(is.list(bootstraps[[.(name)]](x, threads = 1)))
    times <- race(
      run(x, threads = 1), run(x, threads = 2), run(x, B = 0),
      parallel::clusterCall(cluster, eval, alone, globalenv()),
      rounds = c(ca.johansen = 601, ca.nsvol = 61, ca.garch = 21)[[name]]
    )
    gains <- c(
      times[1] / times[2], (times[1] - times[3]) / (times[2] - times[3]), 2 * times[1] / times[4]
    )
    table_row(paste0("`", name, "`"), duration(times[1:2]), sprintf("%.2f", gains))
  }
}

with_rows <- function() {
  table_head(
    "Test, p = 3", "Time, 500 to 5,000 rows", "Time, 5,000 to 50,000", "Memory, 50,000 to 500,000"
  )
  sizes <- lapply(500 * 10^(0:3), bench_data, 3)
  for (name in names(bootstraps)) {
    run <- bootstraps[[name]]
    first <- race(run(sizes[[1]]), run(sizes[[2]]), rounds = 3)
    second <- race(run(sizes[[2]], B = 39), run(sizes[[3]], B = 39), rounds = 9)
    call <- eval(bquote(function(x) .(run)(x, B = 8)), globalenv())
    memory <- vapply(sizes[3:4], function(data) in_fresh_process(call, data)[["megabytes"]], 0)
    ratios <- signif(c(first[2] / first[1], second[2] / second[1], memory[2] / memory[1]), 3)
    table_row(
      paste0("`", name, "`"),
      paste0(ratios, "x", c("", "", paste0(" (to ", round(memory[2]), " MB)")))
    )
  }
}

large_problems <- function() {
  table_head("Work, in a fresh R process", "Time", "Peak memory above R's own")
  row <- function(work, run, data) {
    result <- in_fresh_process(run, data)
    table_row(work, duration(result[["seconds"]]), paste(round(result[["megabytes"]]), "MB"))
  }
  holder <- new.env()
  utils::data("tcmd", package = "tseries", envir = holder)
  row("`ca.nsvol`, p = 5, n = 478", function(x) ca.nsvol(x), bench_data(478, 5))
  row("`ca.garch` on `tseries::tcmd`, 9,574 x 4", function(x) ca.garch(x), holder$tcmd)
  row("`ca.johansen`, B = 1,000,000, T = 500, p = 3", function(x) ca.johansen(x, B = 1e6), x)
  row(
    "`ca.johansen(B = 0)`, p = 100, T = 2,000", function(x) ca.johansen(x, B = 0),
    bench_data(2000, 100)
  )
  row("`vecm.nsvol`, p = 20, T = 2,000", function(x) vecm.nsvol(x, 1), bench_data(2000, 20))
  row(
    "`vecm.garch`, p = 20, T = 2,000, K = 1", function(x) vecm.garch(x, 1, K = 1),
    bench_data(2000, 20)
  )
  million <- bench_data(1e6, 3)
  row("`vecm.johansen`, a million rows, p = 3", function(x) vecm.johansen(x, 1), million)
  row("`vecm.nsvol`, a million rows, p = 3", function(x) vecm.nsvol(x, 1), million)
  row("`vecm.garch`, a million rows, p = 3", function(x) vecm.garch(x, 1), million)
}

# A draw starts warm. Does it reach the statistic that a cold fit of its sample gives?
warm_against_cold <- function(samples = 100, draws = 20) {
  internal <- asNamespace("volcoint")
  table_head("Bootstrap", "Draws compared", "Within 0.001 of a cold fit")
  for (name in names(bootstraps)) {
    gaps <- unlist(lapply(seq_len(samples), function(seed) {
      test <- bootstraps[[name]](bench_data(500, 3, seed), B = draws)
      family <- internal$family_of(test$family)
      sample <- internal$test_sample(test)
      options <- family$options(test)
      lapply(0:2, function(r) {
        null <- family$run(sample, options, list(kind = "fit", rank = r))
        job <- c(internal$rank_job(r, 3), draws = 0, seed = 0, threads = 1)
        test$draws[, r + 1] - vapply(seq_len(draws), function(draw) {
          levels <- internal$core_bootstrap_sample(
            sample, null, list(seed = test$seed, draw = draw)
          )$levels
          family$run(
            utils::modifyList(sample, list(levels = levels)), options, job
          )$nulls[[1]]$statistic
        }, 0)
      })
    }))
    table_row(
      paste0("`", name, "`"), length(gaps),
      sprintf("%.2f%%", 100 * mean(!is.na(gaps) & abs(gaps) <= 1e-3))
    )
  }
}

# Johansen and Juselius's UK data, under the nine hypotheses of the reference table.
restriction_tests <- function() {
  holder <- new.env()
  utils::data("UKpppuip", package = "urca", envir = holder)
  uk <- holder$UKpppuip
  fit <- vecm.johansen(uk[1:5], 2, det = "const", season = 4, exog = uk[c("doilp0", "doilp1")])
  cases <- utils::read.csv("tests/testthat/reference/restrictions.csv")
  table_head("Johansen, UK data, 999 draws", "1 thread", "2 threads")
  times <- vapply(cases$restriction[cases$data == "UKpppuip"], function(text) {
    race(vecm.restrict(fit, text, threads = 1), vecm.restrict(fit, text, threads = 2), rounds = 7)
  }, numeric(2))
  table_row("Median of nine hypotheses", duration(apply(times, 1, stats::median)))
  table_row("The slowest", duration(apply(times, 1, max)))
}

parts <- list(
  peers = against_peers, dcc = against_dcc, parts = cost_of_parts, gaps = cost_of_gaps,
  threads = with_threads, rows = with_rows, large = large_problems,
  draws = warm_against_cold, restrictions = restriction_tests
)
cat(machine(), "\n")
for (part in if (length(commandArgs(TRUE)) > 0) commandArgs(TRUE) else names(parts)) parts[[part]]()
