# Reads mutated dates and numbers with the installed volcoint. Each table must end in a value or in
# one of the package's own errors.
#
#   Rscript tools/fuzz.R [cells] [seed]

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
arguments <- as.double(commandArgs(TRUE))

helpers <- new.env(parent = asNamespace("volcoint"))
for (file in c("helper-input.R", "helper-fuzz.R")) {
  sys.source(file.path(root, "tests", "testthat", file), helpers)
}
set.seed(if (length(arguments) > 1) arguments[2] else 1)
result <- helpers$fuzz_readers(if (length(arguments) > 0) arguments[1] else 1e6)
print(c(result$outcomes, fault = length(result$faults)))
causes <- vapply(result$faults, function(fault) as.character(fault$condition), "")
for (fault in result$faults[!duplicated(causes)]) {
  print(fault$condition)
  utils::str(fault$table, vec.len = 3)
}
quit(status = as.integer(length(causes) > 0))
