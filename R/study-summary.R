#' Summarise a Monte Carlo study
#'
#' @param object (`mc_study`) A result of [mc.study()].
#' @param level (`numeric(1)`) A p-value at or below this is a rejection.
#' @param p.values (`character` or `NULL`) The columns that get a rejection rate. By default those
#'   named like `p`, `p.garch` or `pvalue`, or if there are none, all that lie in \eqn{[0, 1]}. In a
#'   column of only 0 and 1, 1 is a rejection.
#' @param ... Must be empty.
#' @return A data frame with a row for each statistic: the replications `reps` that gave a value,
#'   the `mean`, `sd` and `rejection` rate, and the Monte Carlo standard error of each.
#' @examples
#' model <- vecm.model(alpha = c(-0.2, 0), beta = c(1, -1))
#' study <- mc.study(model, n = 100, reps = 50, seed = 1, statistic = function(x) {
#'   fit <- vecm.johansen(x, r = 1, K = 1, det = "none")
#'   c(beta = fit$beta[2], p.spread = test.beta(fit, c(1, -1))$p.value)
#' })
#' summary(study, level = 0.1)
#' @export
summary.mc_study <- function(object, level = 0.05, p.values = NULL, ...) {
  check_call(...)
  level <- check_level(level)
  columns <- lapply(Filter(is.numeric, as.list(check_format(object))), function(x) x[!is.na(x)])
  if (is.null(p.values)) {
    shares <- names(Filter(function(x) all(x >= 0 & x <= 1), columns))
    named <- grep("^p($|[._0-9]|val)|[._]p$|^reject", shares, value = TRUE)
    p.values <- if (length(named) > 0) named else shares
  } else if (!all(p.values %in% names(columns))) {
    reject("p.values", paste("among", listed(quoted(names(columns)))), p.values)
  }
  each <- function(measure) vapply(columns, measure, 0)
  reps <- lengths(columns)
  spread <- each(sd)
  rate <- each(function(x) if (all(x %in% 0:1)) mean(x) else mean(x <= level))
  rate[!names(columns) %in% p.values] <- NA
  table <- new_frame(list(
    statistic = as.character(names(columns)), reps = reps, mean = each(mean),
    mean.se = spread / sqrt(reps),
    sd = spread,
    sd.se = each(function(x) sd((x - mean(x))^2)) / pmax(2 * spread * sqrt(reps), 1e-300),
    rejection = rate, rejection.se = sqrt(rate * (1 - rate) / reps)
  ))
  counts <- c(
    all = nrow(object), failed = sum(!is.na(object$error)), warned = sum(!is.na(object$warning))
  )
  structure(table, class = c("summary.mc_study", "data.frame"), level = level, counts = counts)
}

#' @export
print.summary.mc_study <- function(x, digits = 3, ...) {
  counts <- attr(x, "counts")
  if (!is.null(counts)) {
    print_paragraph(paste0(
      "Monte Carlo study: ", counted(counts[["all"]], "replication"), ", ", counts[["failed"]],
      " failed, ", counts[["warned"]], " with warnings. Rejections are at the level ",
      attr(x, "level"),
      "; .se is the Monte Carlo error."
    ))
    cat("\n")
  }
  print.data.frame(x, digits = digits, row.names = FALSE)
  invisible(x)
}
