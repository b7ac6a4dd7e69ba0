# The progress of long work: a bar on a console, and at most four lines in a log file for
# each call by the user, however many bootstraps it runs.

# Returns a function that takes the share done. It shows nothing for the first seconds, as many as
# the option `cli.progress_show_after` says. A bar costs more than a short bootstrap, so it is made
# only then, and it ends with `frame`. Work within a larger meter has no `label`, and shows none.
progress_meter <- function(label, frame = parent.frame()) {
  if (is.null(label)) {
    return(function(share) invisible())
  }
  force(frame)
  began <- proc.time()[["elapsed"]]
  bar <- NULL
  next_quarter <- 0
  log <- call_state()
  if (is.null(log$began)) list2env(list(began = began, lines = 0), log)
  function(share) {
    seconds <- proc.time()[["elapsed"]] - began
    delay <- getOption("cli.progress_show_after", 2)
    if (seconds < delay) {
      return(invisible())
    }
    if (cli::is_dynamic_tty()) {
      if (is.null(bar)) bar <<- new_progress_bar(label, frame)
      cli::cli_progress_update(set = floor(1000 * share), id = bar, .envir = frame)
    } else if (share < 1 && 4 * share >= next_quarter && takes_line(log, delay)) {
      next_quarter <<- floor(4 * share) + 1
      cli::cli_verbatim(sprintf("%s: %.0f%% after %.0f s", label, floor(100 * share), seconds))
    }
  }
}

# The `log` says when the call's long work `began`, and how many `lines` it has written. Each line
# waits four times as long as the last, or the first bootstrap would take them all.
takes_line <- function(log, delay) {
  is_due <- log$lines < 4 && proc.time()[["elapsed"]] - log$began >= delay * 4^log$lines
  log$lines <- log$lines + is_due
  is_due
}

new_progress_bar <- function(label, frame) {
  old <- options(cli.progress_show_after = 0)
  on.exit(options(old))
  cli::cli_progress_bar(
    label,
    total = 1000, auto_terminate = FALSE, .envir = frame,
    format = "{cli::pb_name}{cli::pb_bar} {cli::pb_percent} {cli::pb_eta_str}"
  )
}
