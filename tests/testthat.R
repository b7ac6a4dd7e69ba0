library(testthat)
library(volcoint)

test_check("volcoint")
