#' Test for a volatility spillover in one direction
#'
#' Tests that the past of the `cause` has no term in the variance equations of the `effect`.
#' Spillovers in the other direction, and from other series, stay free. So with three or more series
#' it tests the direct spillover only.
#'
#' For an effect e and a cause c, the hypothesis in a fit with `spillover = TRUE` is
#' \deqn{A_{l,ec} = 0 \quad \textrm{for every lag } l,}{A_l[e, c] = 0 for every lag l,}
#' against a positive value, and in a BEKK fit it is
#' \deqn{A_{ec} = G_{ec} = B_{ec} = 0,}{A[e, c] = G[e, c] = B[e, c] = 0,}
#' against values of either sign. G is there only with `asymmetric = TRUE`.
#'
#' Under fat tails the likelihood ratio finds spillovers that are not there. So two robust tests
#' must both reject, and the result is the one with the larger p-value:
#' - The score test of [anova.vecm_fit()], at the estimates of the variance under the hypothesis.
#'   For BEKK the scores are those of each effect's own likelihood, without the covariances. The
#'   tested coefficients also shape those, and would otherwise be rejected wherever the correlations
#'   do not move as BEKK says.
#' - Wald's test with the sandwich covariance, on the estimates that are not on a bound.
#'
#' Both use Student's t likelihood, so a normal fit is first estimated again with `dist = "t"`. That
#' gives a jump little weight, which adds much power under fat tails and costs almost none without
#' them. The errors need not follow a t law. Where that fit fails, as on coarse ticks, the tests use
#' the normal likelihood, and the title of the result says which they used.
#'
#' A statistic that moves m coefficients off the bound of zero is chi-squared with m degrees of
#' freedom. Its p-value is multiplied by the chance that any leaves the bound, which is one half for
#' a single coefficient and is taken as 1 for more than three. If none does, the p-value is 1.
#'
#' For BEKK the two tests seldom err together, so the result is cautious: at the 5% level it rejects
#' about 1% of true hypotheses. `docs/replication.md` in the package's source has the figures.
#'
#' A spillover is a gain in forecasting, and need not be a cause: a third market that moves both
#' variances gives one too.
#'
#' @inheritParams test.granger
#' @param fit (`vecm_fit`) A fit of [vecm.garch()] with `spillover = TRUE` or
#'   `correlation = "bekk"`.
#' @param cause (`character` or `integer`) One or more series.
#' @param ... Must be empty.
#' @return An object of class `htest`. Its `estimate` has the tested coefficients as they are in
#'   `coef(fit)`, and `tests` has the `statistic`, `df` and `p.value` of both tests.
#' @eval sources(
#'   "Causality in variance, and a score test for it" = "hafner2006causality",
#'   "The score test against one-sided alternatives" = "silvapulle1995",
#'   "Robust tests in GARCH models" = "bollerslev1992"
#' )
#' @seealso [vecm.virf()] for the size and the course of a spillover, and [test.granger()] for the
#'   mean.
#' @examples
#' fit <- vecm.garch(log(EuStockMarkets[, c("DAX", "FTSE")]), r = 0, spillover = TRUE)
#' test.spillover(fit, cause = "DAX")
#' test.spillover(fit, cause = "FTSE")
#' @export
test.spillover <- function(fit, cause, effect = NULL, ...) {
  check_call(...)
  fit <- check_estimated(fit)
  series <- series_names(fit)
  if (missing(cause)) {
    abort("argument", "`cause`, the series whose volatility may pass to others, is missing.")
  }
  sides <- check_sides(cause, effect, series)
  own <- fit$variance.parameters[spillover_terms(fit, sides), ]
  robust <- with_student_errors(fit)
  tests <- spillover_tests(robust, spillover_terms(robust, sides))
  chosen <- tests[which.max(tests$p.value), ]
  fields <- list(
    statistic = setNames(chosen$statistic, chosen$test), parameter = c(df = chosen$df),
    p.value = chosen$p.value, estimate = setNames(own$estimate, own$name),
    alternative = paste(
      "volatility passes from", listed(series[sides$cause]), "to", listed(series[sides$effect])
    ),
    tests = tests
  )
  likelihood <- if (is_student(robust$settings)) "Student's t" else "the normal"
  method <- paste("Robust test of no volatility spillover, by", likelihood, "likelihood")
  new_htest(fields, method, fit)
}

# The places, among the variance parameters, of those that carry the cause to the effect.
spillover_terms <- function(fit, sides) {
  parameters <- variance_estimates(fit)
  crossed <- parameters$kind %in% c("A", "G", "B") & parameters$series != parameters$source
  terms <- which(crossed & parameters$series %in% sides$effect & parameters$source %in% sides$cause)
  if (length(terms) > 0) {
    return(terms)
  }
  effect <- series_names(fit)[sides$effect]
  if (all(effect %in% fit$settings$constant.variance)) {
    abort(
      "argument", "The fit holds the variance of ", listed(effect), " constant, so nothing can ",
      "spill over into it. Fit it again without that `constant.variance`."
    )
  }
  abort(
    "argument", "The fit has no spillovers to test. Fit them with vecm.garch(), and either ",
    "spillover = TRUE or correlation = \"bekk\"."
  )
}

# The same model with Student's t, or the fit itself where that collapses or does not converge.
with_student_errors <- function(fit) {
  if (!is_student(fit$settings)) {
    student <- tryCatch(
      quietly(update(fit, dist = "t", method = "qmle")), volcoint_error = nothing
    )
    if (isTRUE(student$converged) && !is_least_df(error_df(student))) {
      return(student)
    }
  }
  if (!fit$converged) warn("convergence", "The fit did not converge, so the test is only a guide.")
  fit
}

# A row for the score test and for Wald's. Given that m > 0 coefficients leave their bounds, either
# statistic S is chi-squared, so that p = P(m > 0) P(chi^2_m > S).
spillover_tests <- function(fit, tested) {
  is_signed <- is_bekk(fit$settings)
  point <- maximum_without(fit, tested)
  scores <- if (is_signed) marginal_scores(point, tested) else quietly(held_scores(point, tested))
  if (anyNA(scores$information)) {
    abort(
      "singular", "The information on the variance parameters is singular, so there is no test. ",
      "The model may have too many parameters for the sample."
    )
  }
  off_bound <- if (is_signed) 1 else 1 - orthant_chance(scores$information)
  completed <- function(part) {
    tail <- off_bound * pchisq(part[[1]], part[[2]], lower.tail = FALSE)
    list(statistic = part[[1]], df = part[[2]], p.value = if (part[[2]] > 0) tail else 1)
  }
  score <- lapply(scores[c("outer", "information")], function(covariance) {
    completed(cone_statistic(scores$gradient, covariance, rep(is_signed, length(tested))))
  })
  wald <- variance_wald(fit, tested)
  if (is.null(wald)) {
    warn("covariance", "The fit has no standard errors, so the p-value is the score test's alone.")
    wald <- c(NA_real_, length(tested))
  }
  rows <- Map(c, by_p_value(score, largest = TRUE), completed(wald))
  new_frame(c(list(test = c("score", "Wald")), rows))
}

# The chance that k normal scores with the correlations r are all negative. For k up to 3 it is
#   2^-k (1 + 2 / pi sum_{i < j} asin r_ij).
# Beyond that it is small and has no closed form, and 0 errs on the safe side.
orthant_chance <- function(covariance) {
  k <- nrow(covariance)
  if (k > 3 || any(diag(covariance) <= 0)) {
    return(0)
  }
  correlations <- pmin(pmax(cov2cor(covariance)[lower.tri(covariance)], -1), 1)
  (1 + 2 / pi * sum(asin(correlations))) / 2^k
}
