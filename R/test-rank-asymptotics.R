# The limit of a rank test, and where its asymptotic p-values fail; ?ca_test states the rules.

# Why a test has no limit that we know; NULL if it has one. That of a regressor in the relations
# depends on its whole path.
no_limit_reason <- function(test) {
  if (is.null(test$settings[["exog.restricted"]])) {
    missing_limit(test)
  } else {
    "`exog.restricted` changes the limit"
  }
}

has_limit <- function(test) is.null(no_limit_reason(test))

# Adds the asymptotic columns to the table. `make_rows()` gives a law_row() for each null rank.
add_asymptotics <- function(test, make_rows) {
  if (!has_limit(test)) {
    test$table[c("p.asymptotic", names(critical_levels))] <- list(test$table$r * NA_real_)
    test$limit <- paste("none, since", no_limit_reason(test))
    return(test)
  }
  rows <- do.call(rbind, make_rows())
  for (column in colnames(rows)) test$table[[column]] <- rows[, column]
  test
}

test_case <- function(test) {
  settings <- test$settings
  limit_case(settings$det, settings$drift, break_fractions(test), length(settings$weak.exog))
}

# A note for each cause. It is a warning too when those p-values choose the rank.
asymptotic_cautions <- function(test) {
  if (all(is.na(test$table$p.asymptotic))) {
    if (!has_limit(test) && test$B == 0) {
      warn(
        "asymptotic", "There are only bootstrap p-values, since ", no_limit_reason(test),
        ". Use B > 0."
      )
    }
    return(NULL)
  }
  causes <- c(persistent_exog_words(test), few_rows_words(test))
  if (length(causes) == 0) {
    return(NULL)
  }
  notes <- paste0(
    "The asymptotic p-values do not hold: ", causes, ". ",
    if (test$B > 0) "Go by the bootstrap." else "Use the bootstrap, with B > 0."
  )
  if (test$B == 0) warn("asymptotic", paste(notes, collapse = " "))
  notes
}

# A regressor z changes the limit if it explains a share of a random walk that does not vanish.
# With z purged of m powers of time, that share is on average
#   sum_s (sum_{t >= s} z_t)^2 / (z'z n^2 c),   c = 1/2 for m = 0, and m / (8 m^2 - 2) otherwise.
# It is about 1 / n for noise or an impulse, and up to one half for a step or an I(1) series.
walk_shares <- function(regressors, powers) {
  n <- nrow(regressors)
  left <- purge(regressors, outer(seq_len(n) / n, seq_len(powers) - 1, `^`))
  spread <- if (powers == 0) 1 / 2 else powers / (8 * powers^2 - 2)
  apply(left, 2, function(z) sum(cumsum(rev(z))^2) / sum(z^2)) / (n^2 * spread)
}

# Noise passes 7 / n in about one sample in a thousand.
persistent_exog_words <- function(test) {
  if (is.null(test$settings$exog)) {
    return(NULL)
  }
  exog <- test$settings$exog[-seq_len(presample(test$settings)), , drop = FALSE]
  case <- deterministic_case(test$settings$det)
  found <- which(walk_shares(exog, length(unlist(case))) > 0.05 + 7 / test$nobs)
  if (length(found) > 0) {
    paste0(
      "`exog` has a step, a trend or a persistent series (", listed(colnames(exog)[found]),
      "), which changes the limit. Give a step or a broken trend as `breaks`, an I(1) series as ",
      "`weak.exog`, and any other term of the relations as `exog.restricted`"
    )
  }
}

# With k estimates for each equation beyond the constant and the covariance, the statistic is too
# large by about n / (n - k), the factor of Reinsel and Ahn. Then a 5% test has a size above 10% if
# that exceeds the ratio of the two critical values, which hardly depends on the deterministic case.
# In simulations a variance model cost no more than p + 1 estimates, however short its window.
few_rows_words <- function(test) {
  sizes <- model_sizes(test)
  variance <- variance_df(test) - covariance_size(test)
  estimates <- sizes$k - 1 + min(variance / sizes$p, sizes$p + 1)
  critical <- limit_law(sizes$p - min(test$table$r), limit_case("rconst", FALSE), "trace")$critical
  if (1 - estimates / sizes$n < critical[["cv.10"]] / critical[["cv.5"]]) {
    paste0(
      counted(sizes$n, "row"), " are too few for ", counted(sizes$p, "series", "series"),
      " with K = ", test$settings$K, ", so they find too many relations"
    )
  }
}
