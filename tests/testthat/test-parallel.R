test_that("a worker's error reaches R, and results agree, on both back ends", {
  results <- lapply(c("tbb", "tinythread"), function(backend) {
    in_new_process(env = c(RCPP_PARALLEL_BACKEND = backend), function() {
      probe <- function(failing) {
        job <- list(draws = 200, seed = 0, threads = 2)
        tryCatch(asNamespace("volcoint")$core_probe_workers(job, failing), error = conditionMessage)
      }
      set.seed(1)
      list(probe(TRUE), probe(FALSE)$done, volcoint::ca.garch(log(volcoint::usrates), B = 19)$draws)
    })
  })
  expect_equal(results[[1]][1:2], list("A worker failed on request.", 200))
  expect_identical(results[[2]], results[[1]])
})

test_that("the portable kernels agree with the AVX2 ones", {
  run <- function() {
    set.seed(1)
    x <- log(volcoint::usrates)
    tests <- list(
      volcoint::ca.johansen(x, B = 9), volcoint::ca.garch(x, B = 9),
      volcoint::ca.nsvol(x, B = 9, nsim = 0)
    )
    unlist(lapply(tests, function(test) c(test$table$statistic, test$draws)))
  }
  expect_within(
    in_new_process(run, env = c(VOLCOINT_PORTABLE = "1")), withr::with_preserve_seed(run()), 1e-4
  )
})

test_that("a call inside mclapply() finishes with the same result", {
  skip_on_os("windows")
  draws <- in_new_process(function() {
    run <- function(...) {
      set.seed(1)
      volcoint::ca.johansen(log(volcoint::usrates), B = 99, threads = 2)$draws
    }
    c(list(run()), parallel::mclapply(1:2, run, mc.cores = 2))
  })
  expect_identical(draws[2:3], draws[c(1, 1)])
})

test_that("a long bootstrap shows progress, stops on an interrupt, and leaves R usable", {
  skip_if_not_installed("callr")
  skip_on_os("windows")
  for (threads in 1:2) {
    started <- withr::local_tempfile()
    process <- callr::r_bg(args = list(threads, started), function(threads, started) {
      x <- log(volcoint::usrates)
      outcome <- tryCatch(
        withCallingHandlers(
          volcoint::ca.garch(x, B = 1e6, threads = threads),
          message = function(condition) {
            if (grepl("Bootstrap", conditionMessage(condition))) file.create(started)
          }
        ),
        interrupt = function(condition) "interrupted"
      )
      list(outcome, volcoint::ca.johansen(x, B = 19)$B)
    })
    withr::defer(process$kill())
    for (wait in 1:1200) if (!file.exists(started) && process$is_alive()) Sys.sleep(0.1)
    expect_true(file.exists(started))
    process$interrupt()
    process$wait(60000)
    expect_equal(process$get_result(), list("interrupted", 19L))
  }
})
