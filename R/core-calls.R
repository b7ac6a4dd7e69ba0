# Calls into the compiled core: threads, progress, and failures put into words.

session <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  session$process <- Sys.getpid()
  # The package may itself be loaded in a child.
  session$child <- .Platform$OS.type == "unix" && utils::getFromNamespace("isChild", "parallel")()
}

default_threads <- function() getOption("volcoint.threads", 2)

# TBB's threads do not survive a fork, so a child of mclapply() works alone.
is_forked <- function() session$child || Sys.getpid() != session$process

# Runs `run(job)` with threads and a progress bar. The core first reports after two seconds, and
# the bar is made only then, because making it costs more than a short bootstrap.
with_workers <- function(job, threads, label, run) {
  frame <- environment()
  bar <- NULL
  job$threads <- if (is_forked()) 1 else threads
  job$progress <- function(share) {
    if (is.null(bar)) {
      old <- options(cli.progress_show_after = 0)
      on.exit(options(old))
      bar <<- cli::cli_progress_bar(
        label,
        total = 1000, auto_terminate = FALSE, .envir = frame,
        format = "{cli::pb_name}{cli::pb_bar} {cli::pb_percent}"
      )
    }
    cli::cli_progress_update(set = floor(1000 * share), id = bar, force = TRUE, .envir = frame)
  }
  run(job)
}

run_simulation <- function(job, run, threads = check_threads(default_threads())) {
  checked(with_workers(job, threads, "Simulating the limit", run))
}

# The core returns a failure as data; `setup` supplies the names and dates for the message.
checked <- function(result, setup = NULL) {
  failure <- result[["failure"]]
  if (is.null(failure)) {
    return(result)
  }
  if (failure == "memory") {
    abort("memory", "The computation ran out of memory. Use fewer rows, series, lags or draws.")
  }
  if (!is.null(setup)) {
    if (failure == "collinear") explain_collinearity(setup, result$position)
    if (failure == "path") explain_singular_path(setup, result$position)
  }
  abort(
    "singular", "A matrix in the computation is numerically singular. Check for series that are ",
    "almost collinear or explosive, and for a sample that is very short for the model."
  )
}
