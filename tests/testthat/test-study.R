small_study <- function(statistic, reps = 12, ...) {
  mc.study(example_model(), 60, reps, statistic, ...)
}
bootstrapped <- function(x) c(p = ca.johansen(x, r = 1, B = 19)$table$p.bootstrap, noise = rnorm(1))

test_that("results are identical under every plan, and workers use one thread", {
  skip_if_not_installed("future.apply")
  sequential <- small_study(bootstrapped, seed = 1)
  expect_equal(anyDuplicated(sequential$noise), 0)
  withr::defer(future::plan("sequential"))
  future::plan("multisession", workers = 2)
  expect_identical(small_study(bootstrapped, seed = 1), sequential)
  places <- small_study(
    function(x) c(process = Sys.getpid(), threads = getOption("volcoint.threads"))
  )
  expect_length(setdiff(places$process, Sys.getpid()), 2)
  expect_true(all(places$threads == 1))
})

test_that("a statistic finds the user's global variables on worker processes", {
  skip_if_not_installed("future.apply")
  lags <- in_new_process(function() {
    eval(quote({
      library(volcoint)
      future::plan("multisession", workers = 2)
      order <- 3
      helper <- function(x) vecm.johansen(x, 1, K = order)
      mc.study(vecm.model(c(-0.2, 0), c(1, -1)), 50, 4, function(x) c(nobs = nobs(helper(x))))$nobs
    }), globalenv())
  })
  expect_equal(lags, rep(47, 4))
})

test_that("a study follows set.seed(), and with its own seed leaves the random state alone", {
  expect_identical(
    withr::with_seed(1, small_study(bootstrapped)), withr::with_seed(1, small_study(bootstrapped))
  )
  withr::local_seed(1)
  state <- .Random.seed
  small_study(bootstrapped, seed = 2)
  expect_identical(.Random.seed, state)
})

test_that("a failed replication is recorded and loses nothing else", {
  whole <- small_study(function(x) c(last = x[[60, 1]]), seed = 1)
  fragile <- function(x) {
    if (x[60, 1] > 0) stop("too {high}")
    warning("low")
    c(last = x[[60, 1]])
  }
  expect_warning(study <- small_study(fragile, seed = 1), "too {high}", fixed = TRUE)
  failed <- whole$last > 0
  expect_equal(study$error, ifelse(failed, "too {high}", NA))
  expect_equal(study$last, ifelse(failed, NA, whole$last))
  expect_equal(is.na(study$warning), failed)
  expect_equal(summary(study)$reps, sum(!failed))
})

test_that("a checkpoint resumes after an interrupt, and refuses another study", {
  folder <- withr::local_tempdir()
  counter <- new.env()
  counter$calls <- 0
  statistic <- function(x) {
    counter$calls <- counter$calls + 1
    if (counter$calls == 9) signalCondition(structure(list(), class = c("interrupt", "condition")))
    c(last = x[[60, 1]])
  }
  expect_null(
    tryCatch(small_study(statistic, checkpoint = folder), interrupt = function(condition) NULL)
  )
  resumed <- small_study(statistic, checkpoint = folder)
  expect_lt(counter$calls - 9, 12)
  expect_identical(resumed, small_study(statistic, seed = attr(resumed, "seed")))
  expect_equal(small_study(statistic, 15, checkpoint = folder)$last[1:12], resumed$last)
  expect_refusal(small_study(bootstrapped, checkpoint = folder), "checkpoint", "another study")
})

test_that("the summary has the textbook Monte Carlo errors", {
  study <- small_study(
    function(x) c(z = rnorm(1), p = runif(1), reject = runif(1) < 0.3), 2000, seed = 1
  )
  table <- summary(study, level = 0.1)
  expect_equal(table$mean.se, unname(apply(study[1:3], 2, sd)) / sqrt(2000))
  expect_relative(table$sd.se[1], 1 / sqrt(2 * 2000), 0.1)
  expect_equal(table$rejection, c(NA, mean(study$p <= 0.1), mean(study$reject)))
  expect_equal(table$rejection.se[2], sd(study$p <= 0.1) * sqrt(1999) / 2000)
})

test_that("a model's functions find the user's variables and packages on worker processes", {
  skip_if_not_installed("future.apply")
  studies <- in_new_process(function() {
    eval(quote({
      library(volcoint)
      library(tools)
      assign("T", 100)
      shapes <- list(early = function(row) if (row <= 20) ratio else nchar(toTitleCase("a")))
      ratio <- 9
      errors <- err.path(function(s) shapes$early(s * T)) # nolint: T_and_F_symbol_linter.
      model <- vecm.model(matrix(0, 2, 0), matrix(0, 2, 0), errors = errors)
      run <- function() mc.study(model, 100, 6, function(x) c(v = var(diff(x[50:100, 1]))), 1)
      sequential <- run()
      future::plan("multisession", workers = 2)
      list(sequential, run())
    }), globalenv())
  })
  expect_within(mean(studies[[1]]$v), 1, 0.3)
  expect_identical(studies[[2]], studies[[1]])
})

test_that("a checkpoint refuses a change in any variable that the study reads", {
  folder <- withr::local_tempdir()
  ratio <- 9
  row <- 60
  calls <- 0
  pick <- function(x) x[[row, 1]]
  model <- example_model(errors = err.path(function(s) if (s > 0.2) ratio else 1))
  run <- function(reps) {
    mc.study(model, 60, reps, seed = 1, checkpoint = folder, function(x) {
      calls <<- calls + 1
      c(last = pick(x))
    })
  }
  first <- run(5)
  expect_equal(run(7)$last[1:5], first$last)
  expect_equal(calls, 7)
  ratio <- 100
  expect_refusal(run(7), "checkpoint", "value of `ratio`\\.")
  ratio <- 9
  row <- 59
  expect_refusal(run(7), "checkpoint", "value of `row`\\.")

  # As release 0.1.0 wrote it.
  path <- file.path(folder, "study.rds")
  saveRDS(readRDS(path)[c("format", "design", "seed")], path)
  expect_equal(run(5), first)
})

test_that("p-values that are all 0 are all rejections, and decisions that are all 0 are none", {
  rates <- function(result, ...) summary(small_study(function(x) result, 3), ...)$rejection
  expect_equal(rates(c(p = 0, p.one = 1, t.p.value = 0)), c(1, 0, 1))
  expect_equal(rates(c(reject = 0, reject.all = 1)), 0:1)
  expect_equal(rates(c(johansen = FALSE, garch = TRUE)), 0:1)
  expect_equal(rates(list(p.small = FALSE, p = 0)), 0:1)
  expect_equal(rates(c(wald = 0), p.values = "wald"), 1)
  expect_warning(unknown <- rates(c(wald = 0)), "always 0", class = "volcoint_warning_ambiguous")
  expect_equal(unknown, NA_real_)
})

test_that("a share of successes is not printed as a rejection rate", {
  printed <- function(result, ...) {
    paste(capture.output(summary(small_study(function(x) result, 3), ...)), collapse = " ")
  }
  for (result in list(c(correct = TRUE), c(covers = FALSE), c(estimate = 2))) {
    expect_false(grepl("ejection", printed(result)))
  }
  expect_match(printed(c(correct = TRUE)), "share of TRUE")
  expect_match(printed(c(reject = TRUE)), "rejection")
  expect_match(printed(c(garch = TRUE), p.values = "garch"), "rejection")
  expect_equal(summary(small_study(function(x) c(garch = TRUE), 3))$rejection, 1)
})
