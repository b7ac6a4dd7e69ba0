library(testthat)
library(volcoint)

# VOLCOINT_TESTS may hold a pattern of the test files to run. By default all are.
test_check("volcoint", filter = Sys.getenv("VOLCOINT_TESTS", "."))
