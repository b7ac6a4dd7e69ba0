# Reruns the studies and the worked examples, and rewrites results/. Every run is seeded.
#
#   Rscript inst/replication/run.R                  everything: about five hours on two cores
#   Rscript inst/replication/run.R odaki examples   only these parts
#
# The environment variable VOLCOINT_CHECKPOINT names a folder from which a broken-off run resumes.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(dirname(script))
source("studies.R")

parts <- c(names(study_sets), "examples")
wanted <- if (length(commandArgs(TRUE)) > 0) commandArgs(TRUE) else parts
if (!all(wanted %in% parts)) stop("The parts are: ", toString(parts), call. = FALSE)
cores <- if (.Platform$OS.type == "unix") getOption("mc.cores", 2) else 1
checkpoint <- Sys.getenv("VOLCOINT_CHECKPOINT")

for (name in intersect(wanted, names(study_sets))) {
  message(format(Sys.time()), " ", name)
  studies <- study_sets[[name]]()
  # Filling the caches of limit distributions here spares each process from doing so.
  invisible(lapply(studies, run_study, reps = 1))
  rows <- parallel::mclapply(studies, function(study) {
    folder <- if (nzchar(checkpoint)) file.path(checkpoint, name, paste(study$design, study$n))
    study_rows(study, suppressMessages(run_study(study, checkpoint = folder)))
  }, mc.cores = cores, mc.preschedule = FALSE)
  stopifnot(vapply(rows, is.data.frame, NA))
  unchecked <- -spot_checks(studies)
  rows[unchecked] <- lapply(rows[unchecked], function(own) own[own$kind != "first", ])
  write_rows(do.call(rbind, rows), name)
}

if ("examples" %in% wanted) {
  set.seed(base_seed)
  write_rows(interest_rate_tests(), "sin-ling-rates")
  write_rows(stock_index_figures(stock_indices()), "boswijk-zu-example")
}
