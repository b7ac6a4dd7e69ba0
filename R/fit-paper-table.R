#' The table that a paper prints
#'
#' Sets out a fit as one table of text. The relations come first, with their fixed entries. The
#' equations follow side by side, then any parameters of a GARCH variance, and then the measures of
#' fit and the test of the restrictions.
#'
#' The result is a data frame, so `knitr::kable()` or `modelsummary::datasummary_df()` turns it into
#' LaTeX, HTML or Word. `vignette("volcoint")` has the recipes.
#'
#' @inheritParams summary.vecm_fit
#' @param fit (`vecm_fit`) A fit of any family.
#' @param t.ratios (`logical(1)`) Show t ratios in square brackets, in place of the standard errors?
#' @param stars (`logical(1)`) Mark p-values below 10%, 5% and 1% with one, two and three stars?
#'   They are those of [summary.vecm_fit()], whose cautions about a short sample hold here too.
#' @param omit (`character`) Blocks of [tidy.vecm_fit()] to leave out, such as `"Gamma"` and
#'   `"deterministic"`.
#' @param ... Must be empty.
#' @return A data frame of class `vecm_table`, with the column `term`, a column for each relation,
#'   and one for each equation. Each estimate has its standard error in the row below, unless it is
#'   fixed. The attribute `"notes"` has the lines for the foot of the table.
#' @examples
#' fit <- vecm.johansen(log(usrates[, c("FEDFUNDS", "GS1")]), r = 1)
#' set.seed(1)
#' spread <- vecm.restrict(fit, "b[FEDFUNDS] = 1; b[GS1] = -1", B = 199)
#' vecm.table(spread, stars = TRUE)
#' @export
vecm.table <- function(fit, digits = 3, type = c("sandwich", "hessian", "opg"), t.ratios = FALSE,
                       stars = FALSE, omit = NULL, ...) {
  check_call(...)
  fit <- check_fit(fit)
  digits <- check_count(digits, "digits", 1, 15)
  type <- check_choice(type, "type", covariance_types)
  t.ratios <- check_flag(t.ratios, "t.ratios")
  stars <- check_flag(stars, "stars")
  blocks <- c("beta", "alpha", "Gamma", "weak.exog", "exog", "deterministic", "variance")
  for (block in omit) check_choice(block, "omit", blocks)
  estimates <- tidy(fit, type = type, fixed = TRUE)
  estimates <- estimates[order(match(estimates$block, blocks)), ]
  estimates <- estimates[!estimates$block %in% omit, ]
  marks <- if (stars) strrep("*", rowSums(outer(estimates$p.value, c(0.1, 0.05, 0.01), `<`), TRUE))
  errors <- estimates$std.error
  estimates$text <- paste0(decimal_text(estimates$estimate, digits, is.na(errors)), marks)
  estimates$below <- if (t.ratios) {
    bracket_text(estimates$estimate, errors, digits, TRUE)
  } else {
    ifelse(is.na(errors), "", paste0("(", decimal_text(errors, digits), ")"))
  }
  cells <- rbind(estimate_rows(estimates, fit), measure_rows(fit))
  columns <- c("term", colnames(fit$beta), paste0("d.", series_names(fit)))
  notes <- c(
    paste0("In brackets: ", bracket_words(type, t.ratios), ". Fixed entries have none."),
    if (stars) "Stars mark p-values below 10%, 5% and 1%.",
    paste0("Sample: ", span_words(residual_time(fit)), "."),
    if (any(mean_status(fit) == "unidentified")) "Some entries of the relations are not identified."
  )
  structure(
    new_frame(setNames(split(unname(c(cells)), col(cells)), columns)),
    class = c("vecm_table", "data.frame"), notes = notes, format = format_version
  )
}

# Significant digits without an exponent, as journals print them. An `exact` value has no trailing
# zeros.
decimal_text <- function(values, digits, exact = FALSE) {
  text <- function(flag) formatC(values, digits = digits, width = 1, format = "fg", flag = flag)
  sub("[.]$", "", ifelse(rep_len(exact, length(values)), text(""), text("#")))
}

# A row for each term, and below it one for its brackets if it has any. A parameter of the variance
# that belongs to no equation stands in the first.
estimate_rows <- function(estimates, fit) {
  width <- 1 + fit$rank + nrow(fit$alpha)
  column <- 1 + ifelse(
    estimates$block == "beta", match(estimates$equation, colnames(fit$beta)),
    fit$rank + match(estimates$equation, series_names(fit), nomatch = 1)
  )
  terms <- paste(estimates$block, estimates$variable)
  rows <- lapply(split(seq_along(terms), factor(terms, unique(terms))), function(own) {
    line <- function(label, text) replace(character(width), c(1, column[own]), c(label, text[own]))
    rbind(
      line(estimates$variable[own[1]], estimates$text),
      if (any(estimates$below[own] != "")) line("", estimates$below)
    )
  })
  do.call(rbind, rows)
}

measure_rows <- function(fit) {
  test <- fit[["test"]]
  single <- c(
    Observations = whole(fit$nobs), "Log-likelihood" = fixed(fit$loglik, 2),
    if (isTRUE(test$parameter > 0)) {
      c(
        "LR of the restrictions" = fixed(test$statistic[[1]], 2),
        "Degrees of freedom" = test$parameter[[1]],
        "p-value, bootstrap" = if (test$B > 0) format_p(test$p.value),
        "p-value, chi-squared" = format_p(test$p.asymptotic)
      )
    }
  )
  blanks <- matrix("", length(single), fit$rank + nrow(fit$alpha) - 1)
  rbind(
    c("R-squared", character(fit$rank), fixed(r_squared(fit), 3)),
    cbind(names(single), single, blanks)
  )
}

#' @export
print.vecm_table <- function(x, ...) {
  x <- upgrade(x)
  if (ncol(x) == 0) {
    return(NextMethod())
  }
  print_columns(lapply(x, as.character))
  if (!is.null(attr(x, "notes"))) {
    cat("\n")
    print_paragraph(paste(attr(x, "notes"), collapse = " "))
  }
  invisible(x)
}
