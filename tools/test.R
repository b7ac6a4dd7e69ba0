# Runs the tests on a fresh build, and fails if any fails.
#
#   Rscript tools/test.R [pattern of test files]
#
# A test whose peer package cannot be installed is skipped.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))

suggested <- description_packages(root, "Suggests")
require_packages(
  c(description_packages(root, c("Imports", "LinkingTo")), suggested[c("testthat", "withr")])
)
absent <- install_missing(suggested[setdiff(names(suggested), c("knitr", "rmarkdown"))])
if (length(absent) > 0) message("Tests that need ", toString(absent), " will be skipped.")
install_volcoint(root, scratch_library())

Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  filter = if (length(commandArgs(TRUE)) > 0) commandArgs(TRUE)[1], package = "volcoint",
  load_package = "installed", reporter = "summary", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error
skipped <- results$skipped & !failed
cat(
  sum(!failed & !skipped), " passed, ", sum(failed), " failed, ", sum(skipped), " skipped\n",
  sep = ""
)
quit(status = as.integer(any(failed) || nrow(results) == 0))
