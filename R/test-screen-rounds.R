# The draws of ca.screen(), which go in rounds. Each test has a row of `result_columns`, which are
# those of PairResult in src/inference/screen.h.

enough_exceeding <- 10
first_round <- 1024
tally_columns <- c("draws", "exceeded", "failed")
result_columns <- c("fault", "rows", "statistic", tally_columns, "beta", "half.life")

# Besag and Clifford's p-value with at most `most` draws, for h = enough_exceeding. It is h / d if
# the h-th exceeding draw was number d, and else (1 + exceeded) / (1 + most). For a test that has
# paused, this is the largest value that it can still take.
sequential_p <- function(results, most) {
  earliest <- results[, "draws"] + enough_exceeding - results[, "exceeded"]
  at_end <- (1 + results[, "exceeded"] + most - results[, "draws"]) / (1 + most)
  replace(ifelse(earliest <= most, enough_exceeding / earliest, at_end), results[, "fault"] > 0, NA)
}

# The results of the `rank` test, its `p.value`, the `link.p`, which pairs are `discovered`, and the
# number of `failed` draws. The rank tests go first. Pairs that pass the rule with them then take
# all three tests further.
screened_pairs <- function(pairs, run, fdr, most) {
  alone <- settle_pairs(pairs, list(NULL), run, fdr, most, NULL)
  chosen <- which(alone$passes)
  tested <- sum(!is.na(alone$p.value))
  starts <- list(alone$results[[1]][chosen, , drop = FALSE], NULL, NULL)
  linked <- settle_pairs(pairs[chosen, , drop = FALSE], starts, run, fdr, most, tested)
  rank <- alone$results[[1]]
  rank[chosen, ] <- linked$results[[1]]
  links <- do.call(pmax, lapply(linked$results[-1], sequential_p, most))
  list(
    rank = rank, p.value = sequential_p(rank, most),
    link.p = replace(rep(NA_real_, nrow(pairs)), chosen, links),
    discovered = replace(logical(nrow(pairs)), chosen, linked$passes),
    failed = sum(
      rank[, "failed"], vapply(linked$results[-1], function(one) sum(one[, "failed"]), 0)
    )
  )
}

# Runs as many tests of each pair as there are `results` to start from, which may be NULL. A pair's
# `p.value` is the largest of them. It draws on until it `passes` the rule among `count` pairs, or
# until that largest one belongs to a test that has ended.
settle_pairs <- function(pairs, results, run, fdr, most, count) {
  none <- matrix(0, nrow(pairs), length(result_columns), dimnames = list(NULL, result_columns))
  results <- lapply(results, function(start) if (is.null(start)) none else start)
  is_open <- function(tests) {
    tests[, "fault"] == 0 & tests[, "exceeded"] < enough_exceeding & tests[, "draws"] < most
  }
  active <- rep(TRUE, nrow(pairs))
  limit <- first_round
  repeat {
    for (test in seq_along(results)) {
      due <- which(active & is_open(results[[test]]) & results[[test]][, "draws"] < limit)
      before <- results[[test]][due, , drop = FALSE]
      tallies <- before[, tally_columns, drop = FALSE]
      after <- run(pairs[due, , drop = FALSE], test, tallies, min(limit, most))
      begun <- before[, "draws"] > 0
      after[begun, c("beta", "half.life")] <- before[begun, c("beta", "half.life")]
      results[[test]][due, ] <- after
    }
    each <- lapply(results, sequential_p, most)
    p_values <- do.call(pmax, each)
    passes <- stats::p.adjust(p_values, "BH", max(count, sum(!is.na(p_values)))) <= fdr
    has_ended <- Map(function(tests, own) !is_open(tests) & own >= p_values, results, each)
    active <- (!passes & !Reduce(`|`, has_ended)) %in% TRUE
    if (!any(active)) break
    limit <- 2 * limit
  }
  list(results = results, p.value = p_values, passes = passes %in% TRUE)
}

# A function that takes one `test` of some `pairs` from their `tallies` up to a `limit` of draws.
# It cuts them into blocks that depend on neither the plan nor the threads, and numbers the blocks
# through all its calls. So the `records` of a checkpoint say which are done.
block_runner <- function(values, job, threads, records, checkpoint) {
  frame <- parent.frame()
  report <- progress_meter("Pairs", frame)
  numbered <- 0
  function(pairs, test, tallies, limit) {
    stream <- 3 * (pairs[, 1] * 2^16 + pairs[, 2]) + test
    tasks <- cbind(pairs, rep(test - 1, nrow(pairs)), stream, tallies)
    size <- max(4, (256 * first_round) %/% limit)
    blocks <- split(seq_len(nrow(tasks)), (seq_len(nrow(tasks)) - 1) %/% size)
    numbers <- numbered + seq_along(blocks)
    done <- records[numbers]
    # Later rounds are of unknown length, so each has a meter of its own.
    meter <- if (numbered == 0) report else progress_meter(paste("Up to", counted(limit, "draw")))
    numbered <<- numbered + length(blocks)
    in_batches(which(lengths(done) == 0), length(blocks), meter, function(batch) {
      own <- tasks[unlist(blocks[batch]), , drop = FALSE]
      results <- run_tasks(values, own, c(job, draws = limit), threads)
      done[batch] <<- split.data.frame(results, rep(seq_along(batch), lengths(blocks[batch])))
      save_checkpoint(checkpoint, numbers[batch], done[batch])
    })
    results <- do.call(rbind, c(list(matrix(0, 0, length(result_columns))), unname(done)))
    `colnames<-`(results, result_columns)
  }
}

# The workers take turns at the tasks, so that each gets its share of the long ones. Each is sent
# only the series that it needs.
run_tasks <- function(values, tasks, job, threads) {
  shares <- split(seq_len(nrow(tasks)), seq_len(nrow(tasks)) %% plan_workers())
  parcels <- lapply(shares, function(rows) {
    own <- tasks[rows, , drop = FALSE]
    columns <- unique(c(own[, 1:2]))
    own[, 1:2] <- match(own[, 1:2], columns) - 1
    list(values = values[, columns], tasks = own, job = job)
  })
  results <- map_on_plan(parcels, run_parcel, threads, NULL)
  do.call(rbind, results)[order(unlist(shares)), , drop = FALSE]
}

run_parcel <- function(parcel, threads, report) {
  run <- function(job) core_screen(parcel$values, parcel$tasks, job)
  checked(with_workers(parcel$job, threads, NULL, run))$results
}
