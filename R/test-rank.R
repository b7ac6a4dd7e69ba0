# The rank test that all families share, and its class.

run_rank_test <- function(name, arguments) {
  is_open <- is.null(arguments$det)
  if (is_open) arguments$det <- "rconst"
  setup <- prepare(arguments, name)
  sizes <- model_sizes(setup)
  ranks <- if (is.null(arguments$r)) {
    seq_len(sizes$p) - 1L
  } else {
    sort(unique(check_count(arguments$r, "r", 0, sizes$p - 1, length = NULL)))
  }
  draws <- check_count(arguments$B, "B", 0, most_draws)
  level <- check_level(arguments$level)
  threads <- check_threads(arguments$threads)
  # A bootstrap keeps the errors and the deterministic part of each null rank.
  matrices <- 2 * family_of(setup)$reported + if (draws > 0) 4 else 0
  kept <- length(ranks) * (3 * draws + matrices * sizes$n * sizes$p)
  check_workspace(setup, 1 + if (draws > 0) threads else 0, kept)

  if (is_open) setup <- with_tested_drift(setup, 0, "robust")
  own <- test_options(setup, arguments)
  options <- replace(family_options(setup), names(own), own)
  plan <- c(list(options = options, ranks = ranks, level = level), bootstrap_plan(draws, threads))
  result <- planned_nulls(setup, plan)
  test <- new_test(setup, plan, result)
  if (inherits(arguments$x, "ca_break") && "breaks" %in% arguments$reused) {
    test$notes <- c(test$notes, "The break's date was searched for, so the p-values are too small.")
  }
  test$notes <- c(test$notes, model_cautions(test, plan, result), asymptotic_cautions(test))
  test
}

planned_nulls <- function(setup, plan) {
  fit_nulls(centred_model(setup), plan$ranks, plan[names(no_draws)], plan$options)
}

new_test <- function(setup, plan, result) {
  sizes <- model_sizes(setup)
  ranks <- plan$ranks
  test <- c(setup, list(
    table = list(r = ranks, statistic = null_field(result, "statistic")),
    level = plan$level, B = plan$draws, seed = plan$seed, nobs = sizes$n,
    loglik = setNames(
      c(null_field(result, "log_likelihood"), result$full$log_likelihood), c(ranks, sizes$p)
    ),
    converged = warn_unless_converged(c(result$nulls, list(result$full)), c(ranks, sizes$p)),
    draws = matrix(result$draws, plan$draws, length(ranks), dimnames = list(NULL, ranks)),
    notes = character()
  ))
  finish_test(complete_test(test, result, plan$options, plan$threads), result)
}

finish_test <- function(test, result) {
  table <- test$table
  if (test$B > 0) test$notes <- c(test$notes, explosive_note(result, table$r))
  test$failed <- setNames(as.integer(colSums(is.na(test$draws))), table$r)
  table$p.bootstrap <- vapply(seq_along(table$r), function(j) {
    bootstrap_p_value(table$statistic[j], test$draws[, j])
  }, 0)
  first <- c("r", "statistic", "p.asymptotic", "p.bootstrap", names(critical_levels))
  test$table <- new_frame(table[c(first, names(table)[!names(table) %in% first])])
  if (any(test$failed > 0)) test$notes <- c(test$notes, failed_draws_note(test$failed, test$B))
  test$notes <- c(test$notes, low_draws_note(test$B, test$level))
  if (!test$converged) {
    test$notes <- c(test$notes, "A fit did not converge, so a statistic may be wrong.")
  }
  test$rank <- chosen_rank(test)
  new_object(test, "ca_test")
}

explosive_note <- function(result, ranks) {
  radius <- vapply(result$nulls, function(null) largest_root(null$autoregression), 0)
  explosive <- radius > 1 + explosive_margin
  damped <- vapply(result$nulls, function(null) isTRUE(null$damped), NA)
  if (any(explosive)) {
    paste0(
      "The null fit is explosive at r = ", listed(ranks[explosive]), " (largest root ",
      format(max(radius), digits = 6), "), so the bootstrap p-value there is unreliable.",
      if (any(damped)) {
        paste0(
          " At r = ", listed(ranks[damped]), " the draws would overflow, and come from that fit ",
          "with its adjustment damped. Look for a huge jump."
        )
      }
    )
  }
}

deciding_p_values <- function(test) {
  if (test$B > 0) test$table$p.bootstrap else test$table$p.asymptotic
}

# The first rank that is not rejected, or p if all are. It is settled only if it has a p-value and
# the rank just below it was rejected, which rules out every lower one.
chosen_rank <- function(test) {
  p_values <- deciding_p_values(test)
  stop <- which(is.na(p_values) | p_values > test$level)[1]
  rank <- if (is.na(stop)) ncol(test$data$values) else test$table$r[stop]
  has_p_value <- is.na(stop) || !is.na(p_values[stop])
  if (has_p_value && (rank == 0 || (rank - 1) %in% test$table$r)) rank else NA_integer_
}
