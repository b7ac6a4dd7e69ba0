# One test from the three families'; ?ca.compare states the method.

family_labels <- c(johansen = "Johansen", garch = "GARCH", nsvol = "Adaptive")

# The fields `combined` and `notes` of a comparison. `changing` says whether the residuals show a
# lasting change, under which the GARCH test's limit does not hold.
combine_tests <- function(tests, changing) {
  ranks <- tests$johansen$table$r
  draws <- tests$johansen$B
  asymptotic <- by_family(tests, function(test) test$table$p.asymptotic)
  if (!is.null(tests$nsvol)) {
    corrected <- tests$nsvol$table$p.johansen
    asymptotic[, "johansen"] <- pmax(asymptotic[, "johansen"], corrected, na.rm = TRUE)
  }
  distrusted <- changing && !is.null(tests$garch)
  if (distrusted) asymptotic[!is.na(asymptotic[, "garch"]), "garch"] <- 1
  usable <- if (draws == 0) {
    !is.na(asymptotic)
  } else {
    by_family(tests, function(test) !is.na(test$table$p.bootstrap) & test$failed <= draws / 2)
  }
  bootstrap <- vapply(seq_along(ranks), function(j) {
    if (draws == 0 || !any(usable[j, ])) {
      return(NA_real_)
    }
    smallest_p_test(
      by_family(tests[usable[j, ]], function(test) c(test$table$statistic[j], test$draws[, j]))
    )
  }, 0)
  list(
    combined = new_frame(list(
      r = ranks, p.bootstrap = bootstrap, p.asymptotic = apply(asymptotic, 1, bonferroni_bound)
    )),
    notes = c(
      dropped_family_notes(usable, ranks),
      if (distrusted && draws == 0) {
        paste(
          "The residuals show a lasting change, under which the GARCH test's asymptotic p-value",
          "does not hold. The combined test takes it as 1."
        )
      }
    )
  )
}

by_family <- function(tests, column) do.call(cbind, lapply(tests, column))

dropped_family_notes <- function(usable, ranks) {
  vapply(colnames(usable)[colSums(!usable) > 0], function(name) {
    paste0(
      "The ", family_labels[[name]], " test has no usable p-value at r = ",
      listed(ranks[!usable[, name]]), ", so the combined test goes without it there."
    )
  }, "", USE.NAMES = FALSE)
}

# `statistics` has a column for each family, and the data's row above those of the draws. Row b
# gets q_bf = #{c: S_cf >= S_bf} in each family f. The p-value is the share of rows whose
# (min_f q_bf, sum_f q_bf) is at most the data's, in dictionary order.
smallest_p_test <- function(statistics) {
  statistics <- statistics[complete.cases(statistics), , drop = FALSE]
  counts <- lapply(seq_len(ncol(statistics)), function(family) {
    rank(-statistics[, family], ties.method = "max")
  })
  least <- do.call(pmin, counts)
  total <- Reduce(`+`, counts)
  mean(least < least[1] | (least == least[1] & total <= total[1]))
}

# min(1, m min p) over the m p-values that exist.
bonferroni_bound <- function(p_values) {
  p_values <- p_values[!is.na(p_values)]
  if (length(p_values) == 0) NA_real_ else min(1, length(p_values) * min(p_values))
}
