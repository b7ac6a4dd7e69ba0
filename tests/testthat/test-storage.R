# fixtures/format-1.rds holds one object of each class as the first release stored it. It is never
# rewritten: a later format adds a file of its own.
stored <- readRDS(test_path("fixtures", "format-1.rds"))

has_pointers <- function(value) {
  is.environment(value) || typeof(value) == "externalptr" ||
    (is.list(value) && any(vapply(value, has_pointers, NA)))
}

test_that("objects stored in format 1 still print and work", {
  for (object in stored) expect_output(print(object))
  for (name in c("johansen", "garch", "nsvol")) {
    fit <- stored[[paste0("fit.", name)]]
    again <- update(fit)
    expect_equal(coef(fit), coef(again), tolerance = 1e-5)
    expect_equal(vcov(fit), vcov(again), tolerance = 1e-4)
    expect_equal(predict(fit)$upper, predict(again)$upper, tolerance = 1e-5)
    test <- stored[[paste0("test.", name)]]
    expect_equal(statistics(quick_tests[[name]](test)), statistics(test), tolerance = 1e-6)
  }
  expect_equal(dim(simulate(stored$model, n = 5)), c(5, 2))
  expect_equal(summary(stored$study)$reps, 5)
})

test_that("objects are plain, carry a format number, and work in a new process", {
  objects <- c(three_fits(rates, r = 2), list(ca.garch(rates, B = 0), example_model()))
  for (object in objects) {
    expect_identical(object$format, 1L)
    expect_false(has_pointers(object))
  }
  path <- withr::local_tempfile()
  saveRDS(c(objects, list(mc.study(example_model(), 50, 3, mean, 1))), path)
  describe <- function(path) {
    loadNamespace("volcoint")
    objects <- readRDS(path)
    list(
      lapply(objects[1:3], stats::vcov), as.data.frame(objects[[4]]),
      stats::simulate(objects[[5]], seed = 1), summary(objects[[6]])
    )
  }
  expect_identical(in_new_process(describe, path), describe(path))
})

test_that("an object from a later format is refused", {
  future <- stored$fit.johansen
  future$format <- 99L
  expect_refusal(summary(future), "format", "Update the package")
})
