# Reads mutated dates and numbers with the installed volcoint, and a tenth as many restrictions.
# Each must end in a value or in one of the package's own errors.
#
#   Rscript tools/fuzz.R [cells] [seed]

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
arguments <- as.double(commandArgs(TRUE))

helpers <- new.env(parent = asNamespace("volcoint"))
for (file in c("helper-input.R", "helper-fuzz.R", "helper-restrictions.R")) {
  sys.source(file.path(root, "tests", "testthat", file), helpers)
}
set.seed(if (length(arguments) > 1) arguments[2] else 1)
cells <- if (length(arguments) > 0) arguments[1] else 1e6
result <- helpers$fuzz_readers(cells)
print(c(result$outcomes, fault = length(result$faults)))
causes <- vapply(result$faults, function(fault) as.character(fault$condition), "")
for (fault in result$faults[!duplicated(causes)]) {
  print(fault$condition)
  utils::str(fault$table, vec.len = 3)
}
texts <- helpers$fuzz_restrictions(ceiling(cells / 10))
print(c(texts$outcomes, fault = length(texts$faults)))
print(utils::head(texts$faults))
quit(status = as.integer(length(causes) + length(texts$faults) > 0))
