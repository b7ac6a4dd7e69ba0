# Runs cases of the cross, and keeps their findings.

# These findings are faults. "refused" is one of the package's own errors, and "skipped" a
# comparison with a fit that did not converge and says so.
cross_faults <- c("raw error", "raw warning", "not finite", "broken")

cross_log <- new.env()

note_finding <- function(kind, what, text) {
  cross_log$findings[[length(cross_log$findings) + 1]] <-
    c(kind = kind, what = what, text = gsub("\\s+", " ", text))
  NULL
}

# The value of the code, or NULL after an error.
attempt <- function(what, code) {
  cross_log$calls <- cross_log$calls + 1
  withCallingHandlers(
    tryCatch(code, error = function(error) {
      kind <- if (inherits(error, "volcoint_error")) "refused" else "raw error"
      note_finding(kind, what, conditionMessage(error))
    }),
    warning = function(warning) {
      if (!inherits(warning, "volcoint_warning")) {
        note_finding("raw warning", what, conditionMessage(warning))
      }
      invokeRestart("muffleWarning")
    },
    message = function(message) invokeRestart("muffleMessage")
  )
}

# Notes the largest gap, relative to 1 + |expected|, if it is above the tolerance. An empty side is
# a fault, so that a misspelt field cannot pass.
verify_same <- function(what, found, expected, tolerance = 1e-6) {
  cross_log$checks <- cross_log$checks + 1
  found <- as.double(unlist(found))
  expected <- as.double(unlist(expected))
  if (length(found) != length(expected) || length(found) == 0) {
    return(note_finding("broken", what, paste(length(found), "numbers for", length(expected))))
  }
  gaps <- abs(found - expected) / (1 + abs(expected))
  gaps[(is.na(found) & is.na(expected)) | (found == expected) %in% TRUE] <- 0
  gaps[is.na(gaps)] <- Inf
  worst <- which.max(gaps)
  if (gaps[worst] > tolerance) {
    note_finding("broken", what, sprintf(
      "%.8g for %.8g, at %d of %d", found[worst], expected[worst], worst, length(gaps)
    ))
  }
}

verify_rising <- function(what, log_likelihoods) {
  verify_same(what, min(diff(log_likelihoods), 0), 0, 1e-3)
}

has_nan <- function(value) {
  if (!is.list(value)) {
    return(is.double(value) && any(is.nan(value)))
  }
  any(vapply(unclass(value), has_nan, NA))
}

# Prints a result, and tries one of the other methods of its class.
show_result <- function(what, result) {
  if (has_nan(result)) note_finding("not finite", what, "The result holds NaN.")
  own <- getNamespaceInfo("volcoint", "S3methods")
  generics <- own[own[, 2] %in% class(result), 1]
  others <- intersect(c("summary", "tidy", "glance", "as.data.frame", "plot"), generics)
  for (generic in c(intersect("print", generics), if (length(others) > 0) sample(others, 1))) {
    attempt(paste(generic, "of", what), utils::capture.output(match.fun(generic)(result)))
  }
}

# On a degenerate likelihood, rounding decides whether a search converges.
note_lone_refusal <- function(what) {
  cause <- last_of(cross_log$findings)[[1]][["text"]]
  kind <- if (grepl("did not converge", cause)) "skipped" else "broken"
  note_finding(kind, what, "Only the twin was refused.")
}

# One entry of `cross_calls`, on the fit and, with the same random numbers, on its twin.
run_call <- function(what, entry, case, fit, twin) {
  if (!entry$when(case$options, fit)) {
    return()
  }
  seed <- sample.int(1e6, 1)
  result_of <- function(what, fit, case) {
    withr::with_seed(seed, attempt(what, entry$call(fit, case)))
  }
  result <- result_of(what, fit, case)
  if (is.null(result)) {
    return()
  }
  show_result(what, result)
  if (is.null(twin) || is.null(entry$reading) || (entry$ordered && case$options$reversed)) {
    return()
  }
  what <- paste(what, "in other units")
  other <- result_of(what, twin$fit, twin$case)
  if (is.null(other)) {
    return(note_lone_refusal(what))
  }
  attempt(what, verify_same(
    what, entry$reading(other, twin$case), entry$reading(result, case), 10 * accuracy_of(case)
  ))
}

# How close two searches come to the same estimate.
accuracy_of <- function(case) {
  if (case$options$family == "garch" || identical(case$options$volatility, "garch")) 2e-3 else 1e-4
}

# The twin's `case` and `fit`, if that has the same likelihood.
fitted_twin <- function(case, fit) {
  case <- twin_case(case)
  other <- attempt("fit in other units", case_fit(case))
  if (is.null(other)) {
    return(note_lone_refusal("fit in other units"))
  }
  gap <- other$loglik + fit$nobs * sum(log(case$units[seq_along(case$series)])) - fit$loglik
  verify_same("likelihood in other units", gap, 0, 1e-3)
  if (abs(gap) <= 1e-3) list(case = case, fit = other)
}

run_case <- function(case) {
  fit <- attempt("fit", case_fit(case))
  if (is.null(fit)) {
    return()
  }
  cross_log$fits <- cross_log$fits + 1
  show_result("fit", fit)
  if (!fit$converged) note_finding("skipped", "invariances", "The fit did not converge.")
  twin <- if (fit$converged) fitted_twin(case, fit)
  for (what in names(cross_calls)) run_call(what, cross_calls[[what]], case, fit, twin)
  for (what in names(cross_checks)[fit$converged]) attempt(what, cross_checks[[what]](fit, case))
  # A filtered fit is a fit too. Each case tries a fifth of the calls on one.
  filtered <- attempt("filter", case_filter(fit, case, cross_rows + 1:15))
  for (what in names(cross_calls)[runif(length(cross_calls)) < 1 / 5 & !is.null(filtered)]) {
    run_call(paste("filtered", what), cross_calls[[what]], case, filtered, NULL)
  }
}

# Returns the counts of `fits`, `calls` and `checks`, and a table of the `findings`. `report` is
# given each case and its findings as they come.
run_cross <- function(numbers, changes = list(), report = function(case, findings) NULL) {
  withr::local_options(volcoint.threads = 1, xts_check_TZ = FALSE)
  withr::local_pdf(NULL)
  list2env(list(fits = 0, calls = 0, checks = 0), cross_log)
  tables <- lapply(numbers, function(number) {
    cross_log$findings <- list()
    case <- cross_case(number, changes)
    run_case(case)
    found <- matrix(as.character(unlist(cross_log$findings)), ncol = 3, byrow = TRUE)
    findings <- data.frame(
      case = rep(number, nrow(found)), kind = found[, 1], what = found[, 2], text = found[, 3]
    )
    report(case, findings)
    findings
  })
  c(mget(c("fits", "calls", "checks"), cross_log), list(findings = do.call(rbind, tables)))
}
