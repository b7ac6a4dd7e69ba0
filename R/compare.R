#' The whole rank analysis in one call
#'
#' Picks the lag, tests the residuals for volatility clusters and for a lasting change in variance,
#' runs [ca.johansen()], [ca.garch()] and [ca.nsvol()], and says which of them suits the data.
#'
#' The advice rests on the residuals of the unrestricted VAR, tested at `level` as in
#' [vecm.check()], and never on the rank tests' own p-values. With neither clusters nor a change it
#' is Johansen's test; with clusters alone, the GARCH test; with a change alone, the adaptive test.
#' A change also looks like clusters, so when both appear the kernel path is taken out first: the
#' advice is GARCH if clusters remain, and the adaptive test if they do not.
#'
#' @inheritParams ca.johansen
#' @param K (`integer(1)` or `NULL`) The order of the VAR in levels; by default from [vecm.lags()].
#' @return A list of class `ca_comparison`: `tests`, the three [ca_test] objects; `recommended`, the
#'   name of the one that suits, with the `advice` in words and its `rank`; `K` and `lags`, the lag
#'   choice; and `diagnostics`. A family that cannot be fitted is left out, with a warning and its
#'   reason in `skipped`. `as.data.frame()` stacks the tests' tables. A `vecm.*` function takes the
#'   result in place of the data.
#' @examples
#' set.seed(1)
#' comparison <- ca.compare(log(usrates), K = 2, B = 99)
#' comparison
#' vecm.garch(comparison)
#' @export
ca.compare <- function(x, K = NULL, det = "robust", drift = TRUE, season = NULL, exog = NULL,
                       integration = 1, na = "fail", r = NULL, B = 999, level = 0.05,
                       threads = getOption("volcoint.threads", 2), ...) {
  check_call(...)
  arguments <- collect_arguments()
  given <- arguments$K
  arguments$K <- if (is.null(given)) 1 else given
  setup <- prepare(arguments, johansen_family())
  lags <- if (is.null(given)) choose_lags(setup, NULL, "HQ")
  if (is.null(given)) setup$settings$K <- lags$K
  # Standing in for a test hands on the data as read, so that its messages appear once.
  source <- new_object(setup, "ca_test")
  run <- function(test) test(source, r = r, B = B, level = level, threads = threads)
  attempt <- function(test) {
    tryCatch(run(test), volcoint_error = function(error) {
      warn("skipped", "One of the tests was left out. ", conditionMessage(error))
      conditionMessage(error)
    })
  }
  results <- list(johansen = run(ca.johansen), garch = attempt(ca.garch), nsvol = attempt(ca.nsvol))
  tests <- Filter(is.list, results)
  choice <- recommend(tests, level)
  new_object(c(choice, list(
    tests = tests, skipped = unlist(Filter(is.character, results)),
    rank = tests[[choice$recommended]]$rank,
    K = setup$settings$K, lags = lags
  )), "ca_comparison")
}

recommend <- function(tests, level) {
  p <- ncol(tests$johansen$data$values)
  diagnose <- function(fit) {
    variance_tests(fit, standardized_residuals(fit), max(1, min(4, fit$nobs %/% 5)))
  }
  has_clusters <- function(table) min(table$p.value[table$test == "ARCH"]) <= level / p
  diagnostics <- diagnose(vecm.johansen(tests$johansen, r = p))
  clusters <- has_clusters(diagnostics)
  change <- diagnostics$p.value[diagnostics$test == "Variance change"] <= level
  case <- c("neither", "clusters", "change", "both")[1 + clusters + 2 * change]
  if (case == "both" && !is.null(tests$nsvol)) {
    # ca.nsvol() has already given any warning about this path.
    smoothed <- suppressWarnings(vecm.nsvol(tests$nsvol, r = p), classes = "volcoint_warning_path")
    if (!has_clusters(diagnose(smoothed))) case <- "change"
  }
  wanted <- c(neither = "johansen", clusters = "garch", change = "nsvol", both = "garch")[[case]]
  advice <- advice_words[[case]]
  if (is.null(tests[[wanted]])) {
    wanted <- "johansen"
    advice <- advice_words[["unavailable"]]
  }
  list(recommended = wanted, advice = advice, diagnostics = diagnostics)
}

advice_words <- c(
  neither = paste(
    "The residuals show neither volatility clusters nor a lasting change in variance, so",
    "Johansen's test suits these data: there is nothing for the others to exploit."
  ),
  clusters = paste(
    "The residuals show volatility clusters but no lasting change in variance, so the GARCH test",
    "suits these data: it gains power from the calm periods."
  ),
  change = paste(
    "The variance changes over the sample, and a smooth path accounts for it, so the adaptive test",
    "suits these data. Johansen's asymptotic p-values do not hold here."
  ),
  both = paste(
    "The variance changes over the sample and also has clusters that a smooth path misses, so the",
    "GARCH test suits these data best; check it against the adaptive test. Only",
    "bootstrap p-values hold here."
  ),
  unavailable = paste(
    "The variance is not constant, but the test made for that could not be run, so rely on the",
    "bootstrap p-values of Johansen's test."
  )
)

#' @export
as.data.frame.ca_comparison <- function(x, row.names = NULL, optional = FALSE, ...) {
  shared <- c("r", "statistic", "p.asymptotic", "p.bootstrap", names(critical_levels))
  do.call(
    rbind,
    lapply(names(x$tests), function(name) cbind(family = name, x$tests[[name]]$table[shared]))
  )
}

#' @export
print.ca_comparison <- function(x, digits = 2, ...) {
  first <- check_format(x)$tests$johansen
  labels <- c(johansen = "Johansen", garch = "GARCH", nsvol = "Adaptive")
  cat("Three tests for the cointegrating rank\n\n")
  print_header(first)
  arch <- x$diagnostics[x$diagnostics$test == "ARCH", ]
  change <- x$diagnostics$p.value[x$diagnostics$test == "Variance change"]
  print_fields(c(
    "Lag choice" = if (!is.null(x$lags)) {
      paste(x$lags$criterion, "over K = 1 to", max(x$lags$criteria$K))
    },
    "ARCH p-values" = listed(paste0(format_p(arch$p.value), " (", arch$series, ")")),
    "Variance" = paste("p-value", format_p(change), "for no lasting change")
  ))
  columns <- lapply(x$tests, function(test) {
    p_values <- if (test$B > 0) {
      format_p(test$table$p.bootstrap)
    } else {
      format_asymptotic(test$table$p.asymptotic, test$nsim)
    }
    c(
      paste(
        padded(fixed(test$table$statistic, digits), TRUE),
        padded(paste0("(", trimws(p_values), ")"), TRUE)
      ),
      test$rank
    )
  })
  cat("\n")
  print_columns(
    c(list(H0 = c(null_words(first$table$r), "rank")), setNames(columns, labels[names(columns)]))
  )
  cat("\n")
  notes <- c(unlist(lapply(x$tests, `[[`, "notes"), use.names = FALSE), x$skipped)
  owners <- c(rep(names(x$tests), lengths(lapply(x$tests, `[[`, "notes"))), names(x$skipped))
  print_fields(c(
    Brackets = if (first$B > 0) {
      paste("p-values from", whole(first$B), "wild-bootstrap draws")
    } else {
      "asymptotic p-values"
    },
    setNames(as.character(notes), labels[owners])
  ))
  cat("\n")
  print_paragraph(x$advice)
  cat("\n", rank_words(x$tests[[x$recommended]]), "\n", sep = "")
  invisible(x)
}
