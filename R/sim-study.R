#' A Monte Carlo study
#'
#' Simulates `reps` samples and applies `statistic` to each.
#'
#' @section Running in parallel:
#' With the future.apply package installed, the study runs wherever [future::plan()] says: on one
#' core, on a workstation's processes, or on a cluster. Without it, it runs sequentially. Each
#' replication has its own L'Ecuyer stream, so the results are the same under every plan. Inside
#' parallel workers the package uses one thread, unless `statistic` asks for more. The variables and
#' attached packages that `statistic` or the model's functions name are sent to the workers.
#'
#' @param model (`vecm_model` or `vecm_fit`) What to simulate from.
#' @param n (`integer(1)`) The rows of each sample.
#' @param reps (`integer(1)`) The number of replications.
#' @param statistic (`function`) Takes an n x p matrix and returns named numbers.
#' @param seed (`integer(1)` or `NULL`) The seed; by default one is drawn from R's generator.
#' @param checkpoint (`character(1)` or `NULL`) A folder in which results are saved every few
#'   seconds. The same call then resumes after an interrupt, or extends the study to more `reps`.
#'   The folder is refused if the model, `n`, `seed`, the text of `statistic`, or a variable that
#'   their functions name differs. The contents of an environment are not compared.
#' @param ... Must be empty.
#' @return A data frame of class `mc_study`, with a row for each replication and a column for each
#'   number. A replication that failed has `NA` and its message in the column `error`; the column
#'   `warning` has its first warning.
#' @eval sources(
#'   "The streams of random numbers" = "lecuyer2002"
#' )
#' @examples
#' walks <- vecm.model(
#'   matrix(0, 2, 0), matrix(0, 2, 0),
#'   errors = err.path(function(s) if (s < 0.2) 9 else 1)
#' )
#' study <- mc.study(walks, n = 200, reps = 100, seed = 1, statistic = function(x) {
#'   test <- as.data.frame(ca.johansen(x, K = 1, r = 0, B = 99))
#'   c(p.asymptotic = test$p.asymptotic, p.bootstrap = test$p.bootstrap)
#' })
#' summary(study)
#' @export
mc.study <- function(model, n, reps, statistic, seed = NULL, checkpoint = NULL, ...) {
  check_call(...)
  # A checkpoint knows the model as it was stored.
  stored <- model
  model <- check_class(model, "model", c("vecm_model", "vecm_fit"), "a vecm.model() or a fit")
  n <- check_count(
    n, "n", if (inherits(model, "vecm_fit")) presample(model$settings) + 1 else 1, most_rows
  )
  reps <- check_count(reps, "reps", 1, most_draws)
  if (!is.function(statistic)) reject("statistic", "a function of one sample", statistic)
  if (!is.null(seed)) seed <- check_count(seed, "seed", -.Machine$integer.max)
  design <- list(stored, n, statistic)
  outside <- outside_variables(design)
  store <- open_checkpoint(
    checkpoint, design, input_values(outside), seed,
    "another study: its model, `n`, `seed` or `statistic` differs"
  )
  records <- store$records[seq_len(reps)]
  pending <- which(lengths(records) == 0)
  streams <- replication_streams(store$seed, reps)
  run <- batch_runner(sampler(model, n), statistic, outside)

  report <- progress_meter("Replications")
  in_batches(pending, reps, report, function(batch) {
    records[batch] <<- run(streams[batch])
    save_checkpoint(checkpoint, batch, records[batch])
  })
  study_frame(records, n, store$seed)
}

replication_streams <- function(seed, reps) {
  first <- with_seed(
    seed, random_state(),
    kind = "L'Ecuyer-CMRG", normal.kind = "Inversion", sample.kind = "Rejection"
  )
  streams <- vector("list", reps)
  for (i in seq_len(reps)) streams[[i]] <- first <- parallel::nextRNGStream(first)
  streams
}

batch_runner <- function(draw, statistic, outside) {
  function(streams) {
    workers <- plan_workers()
    keeping_random_state(if (workers == 1) {
      lapply(streams, replicate_once, draw, statistic, default.threads())
    } else {
      # future searches `statistic` itself, but does not look into the lists that hold functions.
      future.apply::future_lapply(
        streams, function(stream) replicate_once(stream, draw, statistic, 1),
        future.seed = NULL, future.packages = union("volcoint", outside$packages),
        future.globals = structure(TRUE, add = workspace_values(outside))
      )
    })
  }
}

replicate_once <- function(stream, draw, statistic, threads) {
  # The study reports its own progress, and its replications none.
  old <- options(volcoint.threads = threads, cli.progress_show_after = Inf)
  on.exit(options(old))
  set_random_state(stream)
  record <- list(values = NULL, error = NA_character_, warning = NA_character_)
  note_warning <- function(condition) {
    if (is.na(record$warning)) record$warning <<- conditionMessage(condition)
    tryInvokeRestart("muffleWarning")
  }
  evaluate <- function() {
    sample <- draw()
    result <- statistic(sample)
    values <- named_numbers(result, c("error", "warning"))
    record$logical <<- names(values)[logical_elements(result)]
    values
  }
  values <- tryCatch(withCallingHandlers(evaluate(), warning = note_warning), error = identity)
  if (inherits(values, "error")) {
    record$error <- conditionMessage(values)
  } else {
    record$values <- values
  }
  record
}

# Which numbers of a result came as TRUE or FALSE.
logical_elements <- function(result) {
  if (!is.list(result)) {
    return(rep(is.logical(result), length(result)))
  }
  unlist(lapply(result, logical_elements), use.names = FALSE)
}

study_frame <- function(records, n, seed) {
  values <- lapply(records, `[[`, "values")
  numbers <- unlist(values)
  rows <- rep(seq_along(values), lengths(values))
  names <- unique(names(numbers))
  columns <- lapply(setNames(names, names), function(name) {
    chosen <- names(numbers) == name
    replace(rep(NA_real_, length(values)), rows[chosen], numbers[chosen])
  })
  for (kind in c("error", "warning")) columns[[kind]] <- vapply(records, `[[`, "", kind)
  failed <- which(!is.na(columns$error))
  if (length(failed) > 0) {
    warn(
      "replications", whole(length(failed)), " of ", counted(length(records), "replication"),
      " failed; see the column `error`. The first, number ", failed[1], ": ",
      columns$error[failed[1]]
    )
  }
  structure(
    new_frame(columns),
    class = c("mc_study", "data.frame"), n = n, seed = seed, format = format_version,
    logical = logical_columns(records, columns[names])
  )
}

# A lone NA is logical too, so a column is judged by a replication that gave it a value.
logical_columns <- function(records, columns) {
  Filter(function(name) {
    name %in% records[[c(which(!is.na(columns[[name]])), 1)[1]]]$logical
  }, as.character(names(columns)))
}
