# Crosses the options of the installed volcoint at random; see tests/testthat/helper-cross-*.R.
# It prints each fault as it comes, then the refusals, and fails if there was a fault.
#
#   Rscript tools/cross.R [cases] [first case]

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
arguments <- as.double(commandArgs(TRUE))

library(volcoint)
helpers <- new.env(parent = asNamespace("volcoint"))
for (file in Sys.glob(file.path(root, "tests", "testthat", "helper-cross-*.R"))) {
  sys.source(file, helpers)
}
cases <- if (length(arguments) > 0) arguments[1] else 1000
first <- if (length(arguments) > 1) arguments[2] else 1

result <- helpers$run_cross(first - 1 + seq_len(cases), report = function(case, findings) {
  faults <- findings[findings$kind %in% helpers$cross_faults, ]
  if (nrow(faults) > 0) {
    writeLines(helpers$case_words(case))
    writeLines(paste0("  ", faults$kind, " in ", faults$what, ": ", faults$text))
  }
  if (case$number %% 100 == 0) message("Case ", case$number, " is done.")
})

is_fault <- result$findings$kind %in% helpers$cross_faults
others <- result$findings[!is_fault, ]
causes <- sprintf("%s: %s", others$kind, strtrim(gsub("[0-9]+", "#", others$text), 150))
for (cause in unique(causes)) {
  one <- others[match(cause, causes), ]
  cat(sprintf("%4d x %s (first: case %d, %s)\n", sum(causes == cause), cause, one$case, one$what))
}
cat(sprintf(
  "%d cases, %d fits, %d calls, %d checks, %d faults, %.0f s\n",
  cases, result$fits, result$calls, result$checks, sum(is_fault), proc.time()[["user.self"]]
))
quit(status = as.integer(any(is_fault)))
