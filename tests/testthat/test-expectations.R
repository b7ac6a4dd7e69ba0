test_that("the suite's own comparisons fail on nothing, on NA and on a gap", {
  for (compare in list(expect_within, expect_relative)) {
    expect_failure(compare(NULL, NULL, 1))
    expect_failure(compare(numeric(), matrix(0, 0, 2), 1))
    expect_failure(compare(NULL, 1, 1))
    expect_failure(compare(c(1, 1), 1, 1))
    expect_failure(compare(c(1, NA), c(1, NA), 1))
    expect_failure(compare(c(1, 1.2), c(1, 1), 0.1))
    expect_success(compare(c(1, 1.05), c(1, 1), 0.1))
  }
})
