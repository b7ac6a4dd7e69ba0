#' Test for leaving out a lag
#'
#' Tests, for each lag j in turn, that the changes at that lag are absent from every equation:
#' \deqn{\Gamma_j = 0,}{Gamma_j = 0,}
#' and likewise for the changes of any weakly exogenous series. The other lags, the rank, the rows
#' and the fit's restrictions stay as they are. So the last row tests K - 1 lags in levels against
#' K.
#'
#' The statistics are likelihood ratios in the fit's family, and both p-values are robust to
#' heteroskedasticity, as in [test.granger()]. [vecm.restrict()] fits a model without some of the
#' lagged terms, and [vecm.lags()] chooses K by an information criterion.
#'
#' @inheritSection ca.johansen The model
#' @inheritParams vecm.restrict
#' @param fit (`vecm_fit`) A fit of any rank and family with `K` of at least 2, but not a one-step
#'   fit.
#' @param lags (`integer` or `NULL`) The lags of the changes to test; by default 1 to K - 1.
#' @return A data frame of class `vecm_lag_tests`, with a row for each `lag`: its `statistic`, `df`,
#'   `p.value` (by the bootstrap if `B > 0`) and `p.asymptotic`.
#' @eval sources("Tests of the lag order" = "lutkepohl2005", "The wild bootstrap" = "boswijk2016")
#' @examples
#' set.seed(1)
#' test.lag(vecm.johansen(log(usrates), r = 2, K = 4), B = 199)
#' @export
test.lag <- function(fit, lags = NULL, B = 999, threads = default.threads(), ...) {
  check_call(...)
  fit <- check_estimated(fit)
  refuse_one_step(fit, "a likelihood ratio")
  last <- fit$settings$K - 1
  if (last == 0) abort("argument", "With K = 1 the fit has no lagged changes to leave out.")
  lags <- if (is.null(lags)) seq_len(last) else unique(check_count(lags, "lags", 1, last, NULL))
  plan <- bootstrap_plan(B, threads)
  shape <- model_shape(fit)
  held <- fit_equations(fit, shape)
  hypotheses <- lapply(lags, function(lag) list(without_lags(fit, shape, lag)))
  tests <- union_tests(fit, shape, hypotheses, held, plan, with_sandwich(shape, held, plan))
  names(tests) <- paste("lag", lags)
  new_test_table(c(list(lag = lags), test_columns(tests)), "vecm_lag_tests", fit, tests, plan)
}

#' @export
print.vecm_lag_tests <- function(x, digits = 2, ...) {
  x <- upgrade(x)
  if (!is_whole_table(x, c("lag", ratio_columns))) {
    return(NextMethod())
  }
  cat("Tests for leaving out a lag, in a ", attr(x, "model"), "\n\n", sep = "")
  print_fields(c(H0 = "the changes at this lag are absent from every equation"))
  cat("\n")
  print_ratio_table(x, "lag", digits)
}
