# Tables of several tests on one fit.

# ratio_fields() for each of the `hypotheses`, within the equations `held`; NULL for one that they
# rule out. A hypothesis is a list of pieces, each a set of equations, and holds if any piece does.
# So it is rejected only if all are, and the piece with the largest p-value speaks for it.
# `adjust` may change the fields of a piece, given the core's result.
union_tests <- function(fit, shape, hypotheses, held, plan, adjust = function(fields, ...) fields) {
  owners <- rep(seq_along(hypotheses), lengths(hypotheses))
  pieces <- lapply(unlist(hypotheses, recursive = FALSE), joined_equations, first = held)
  counts <- lapply(pieces, count_parameters, shape)
  df <- count_parameters(held, shape)$parameters -
    vapply(counts, function(count) c(count$parameters, NA)[1], 0)
  tested <- which(df > 0)
  fields <- lapply(df, function(df) if (isTRUE(df == 0)) empty_test)
  if (length(tested) > 0) {
    options <- family_options(fit)
    result <- fit_nested(fit, pieces[tested], held, plan, options)
    warn_if_beaten(fit, result)
    fields[tested] <- Map(function(j, piece) {
      restrictions <- c(list(equations = pieces[[piece]]), counts[[piece]])
      null <- function() null_fit(fit, restrictions, result, j, options)
      adjust(ratio_fields(result, j, df[piece]), null)
    }, seq_along(tested), tested)
  }
  lapply(seq_along(hypotheses), function(k) {
    possible <- Filter(Negate(is.null), fields[owners == k])
    p_values <- vapply(possible, `[[`, 0, "p.value")
    if (length(possible) > 0) {
      chosen <- possible[[order(-p_values, na.last = FALSE)[1]]]
      chosen$p.asymptotic <- max(vapply(possible, `[[`, 0, "p.asymptotic"))
      chosen
    }
  })
}

# Of a hypothesis that already holds.
empty_test <- list(statistic = 0, parameter = 0, p.value = 1, p.asymptotic = 1, notes = character())

test_columns <- function(tests) {
  fields <- c(
    statistic = "statistic", df = "parameter", p.value = "p.value", p.asymptotic = "p.asymptotic"
  )
  lapply(fields, function(field) vapply(tests, function(test) c(test[[field]], NA)[[1]], 0))
}

# The names of the `tests` label their notes.
new_test_table <- function(columns, class, fit, tests, plan, notes = NULL) {
  own <- unlist(
    Map(function(name, test) sprintf("For %s: %s", name, test$notes), names(tests), tests)
  )
  structure(
    new_frame(columns),
    class = c(class, "data.frame"), B = plan$draws, notes = unname(c(notes, own)),
    model = model_title(fit), format = format_version
  )
}

# A table from which the user has taken columns prints as the data frame that it is.
is_whole_table <- function(table, columns) {
  all(columns %in% names(table)) && !is.null(attr(table, "model")) && nrow(table) > 0
}

# The `adjust` of union_tests() that makes the asymptotic p-value robust to heteroskedasticity.
with_sandwich <- function(shape, held, plan) {
  function(fields, null) {
    factor <- sandwich_factor(null(), shape, held)
    fields$p.asymptotic <- pchisq(
      fields$statistic[[1]] * factor, fields$parameter, lower.tail = FALSE
    )
    if (is.na(factor)) fields$notes <- c(fields$notes, no_sandwich_note)
    if (plan$draws == 0) fields$p.value <- fields$p.asymptotic
    fields
  }
}

ratio_columns <- c("statistic", "df", "p.value", "p.asymptotic")

# Prints such tests, which the column `label` names.
print_ratio_table <- function(x, label, digits) {
  shown <- c(as.list(x)[label], list(
    LR = fixed(x$statistic, digits), df = paste(x$df),
    "p (bootstrap)" = if (attr(x, "B") > 0) format_p(x$p.value),
    "p (asymptotic)" = format_p(x$p.asymptotic)
  ))
  print_columns(shown[lengths(shown) > 0])
  cat("\n")
  print_fields(c(
    Bootstrap = if (attr(x, "B") > 0) paste0("wild, ", counted(attr(x, "B"), "draw")),
    Asymptotic = "chi-squared, with a sandwich correction for heteroskedasticity",
    note_fields(attr(x, "notes"))
  ))
  invisible(x)
}
