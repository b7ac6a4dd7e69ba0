#' The whole rank analysis in one call
#'
#' Picks the lag, runs [ca.johansen()], [ca.garch()] and [ca.nsvol()], joins them into one test that
#' chooses the rank, and says which family to fit.
#'
#' @inheritSection ca.johansen The model
#' @section The combined test:
#' The three bootstraps flip the same signs. The statistic and each draw get a p-value from their
#' rank within their family. The combined statistic is the smallest of these,
#' \deqn{\min(p_{Johansen}, p_{GARCH}, p_{adaptive}),}{min(p.johansen, p.garch, p.nsvol),}
#' with ties broken by their sum, and its p-value compares the data's with the draws'. So the test
#' keeps its size, and its power stays near that of the best family, whichever that is.
#'
#' A draw that failed in one family is left out in all. A family drops out, with a note, at a rank
#' where it has no p-value or most of its draws failed.
#'
#' With `B = 0` the p-value is Bonferroni's bound: the smallest asymptotic p-value times the number
#' of families. Two of those p-values fail after a break in the variance. So Johansen's is raised to
#' the one that [ca.nsvol()] corrects for the variance path, and the GARCH test's counts as 1 when
#' the residuals show a lasting change.
#'
#' @section The GARCH model:
#' It has Student t errors, leverage and dynamic correlations as far as BIC asks for them, among the
#' eight models at full rank. Leverage is not tried if a variance follows its level (see [ca_test]).
#' The bootstrap keeps that choice. With `B = 0` the test goes without them, since they have no
#' asymptotic p-value. [vecm.garch()] takes them from the result.
#'
#' @section The family to fit:
#' The advice rests on the residuals of the unrestricted VAR, tested at `level` as in
#' [vecm.check()], and never on the rank tests.
#'
#' | The residuals show | Family |
#' |---|---|
#' | No clusters and no change | `"johansen"` |
#' | A change in a correlation, or a change in variance without clusters | `"nsvol"` |
#' | Clusters, which BIC puts down to a few steps in the covariance | `"nsvol"` |
#' | Clusters, which BIC puts down to GARCH | `"garch"` |
#'
#' A family that could not be fitted, or did not converge, gives way to the next best.
#'
#' @inheritParams ca.johansen
#' @inheritParams ca.nsvol
#' @param K (`integer(1)` or `NULL`) The order of the VAR in levels; by default from [vecm.lags()].
#' @return A list of class `ca_comparison`.
#'   \describe{
#'     \item{`rank`, `combined`}{The rank, and the combined test that chose it: a row for each null
#'       rank `r`, with `p.bootstrap` and the bound `p.asymptotic`.}
#'     \item{`recommended`, `advice`, `diagnostics`}{The family to fit, the reason in words, and
#'       the tests behind it.}
#'     \item{`tests`, `skipped`}{The [ca_test] objects. A family that cannot be fitted is left out,
#'       with a warning, and its reason is in `skipped`.}
#'     \item{`parts`, `bic`}{The arguments of the chosen GARCH model, and every model's BIC.}
#'     \item{`K`, `lags`, `notes`}{The lag choice, and the cautions about the combined test.}
#'   }
#'   `as.data.frame()` stacks the three tests' tables, and `plot()` shows their p-values. A `vecm.*`
#'   function takes the result in place of the data, and with it the `rank`.
#' @examples
#' set.seed(1)
#' comparison <- ca.compare(log(usrates), K = 2, B = 99)
#' comparison
#' plot(comparison)
#' vecm.garch(comparison)
#' @export
ca.compare <- function(x, K = NULL, det = "robust", drift = TRUE, season = NULL, exog = NULL,
                       integration = 1, na = "fail", r = NULL, B = 999, level = 0.05,
                       threads = default.threads(), nsim = 1999, index = NULL,
                       breaks = NULL, weak.exog = NULL, exog.restricted = NULL, gaps = NULL, ...) {
  check_call(...)
  arguments <- collect_arguments()
  nsim <- check_count(nsim, "nsim", 0, most_draws)
  given <- arguments$K
  arguments$K <- if (is.null(given)) 1 else given
  setup <- prepare(arguments, johansen_family())
  lags <- if (is.null(given)) choose_lags(setup, NULL, "HQ")
  if (is.null(given)) setup$settings$K <- lags$K
  # Standing in for a test hands on the data as read, so that its messages appear once.
  source <- new_object(setup, "ca_test")
  # Under one seed, the three bootstraps flip the same signs.
  seed <- sample.int(.Machine$integer.max, 1)
  once <- warning_filter()
  run <- function(test, ...) {
    with_seed(seed, once(test(source, r = r, B = B, level = level, threads = threads, ...)))
  }
  attempt <- function(test, ...) {
    tryCatch(run(test, ...), volcoint_error = function(error) {
      warn("skipped", "One of the tests was left out. ", conditionMessage(error))
      conditionMessage(error)
    })
  }
  results <- list(johansen = run(ca.johansen))
  choice <- choose_parts(setup)
  results$garch <- do.call(attempt, c(ca.garch, if (B > 0) choice$parts))
  results$nsvol <- attempt(ca.nsvol, nsim = nsim)
  tests <- Filter(is.list, results)
  advice <- recommend(tests)
  changing <- family_of(advice$recommended)$given_path ||
    shows(advice$diagnostics, "Variance change", level)
  comparison <- c(
    advice, list(tests = tests, skipped = unlist(Filter(is.character, results))),
    list(K = setup$settings$K, lags = lags), choice, combine_tests(tests, changing)
  )
  comparison$rank <- chosen_rank(deciding_test(comparison))
  new_object(comparison, "ca_comparison")
}

# The test that chose a comparison's rank, with the fields of a ca_test that say how. A comparison
# stored by release 0.1.0 has no combined test: it went by the recommended family.
deciding_test <- function(comparison) {
  test <- comparison$tests[[comparison$recommended]]
  if (!is.null(comparison[["combined"]])) test$table <- comparison$combined
  test$rank <- comparison$rank
  test
}
