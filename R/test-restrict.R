#' Restrict the relations, the loadings and the short run
#'
#' Fits a model again under linear restrictions on \eqn{\beta} and \eqn{\alpha}, in its own family,
#' and tests them by the likelihood ratio. The restrictions have the form
#' \deqn{R_\beta \mathrm{vec}(\beta) = q_\beta, \qquad R_\alpha \mathrm{vec}(\alpha) = q_\alpha,}{
#'   Rb vec(beta) = qb and Ra vec(alpha) = qa,}
#' where vec stacks the columns, and each row of R and q is one of your equations. The short-run
#' coefficients take restrictions of the same form. The statistic is twice the fall in the maximised
#' log-likelihood.
#'
#' @inheritSection ca.johansen The model
#'
#' @section Writing restrictions:
#' `b1[x]` is the entry for `x` in relation 1, and `a1[x]` the loading of that relation in the
#' equation of `x`. `b[x]` and `a[x]` say the same of every relation. A restricted term is
#' `b1[const]`, `b1[trend]` or, after `breaks`, `b1[const.break1]`: any row of `fit$beta`.
#' An awkward name goes in backticks. Equations are separated by
#' semicolons, and may use numbers, `+`, `-`, `*`, `/` and brackets, as in
#' `"b1[m] = 1; b1[y] = -1; b1[i] + 2 * b2[i] = 0; a[y] = 0"`.
#'
#' Any coefficient of the mean can also be given by its name in `coef()`, which goes in backticks if
#' it is awkward. So ``"`m:d.y.l1` = 0; `m:const` = `y:const`"`` restricts the short run. One
#' equation cannot mix \eqn{\alpha}, \eqn{\beta} and the short run. The text is never evaluated as R
#' code.
#'
#' What is not named is free. The normalisation of `fit` does not carry over, so write yours among
#' the equations. If `fit` has restrictions or a given `beta`, the new ones are added to them and
#' tested against them.
#'
#' @section Identification:
#' The degrees of freedom are the fall in the rank of the Jacobian of \eqn{\alpha\beta'} in the free
#' parameters, which is not the number of equations. Restrictions that only identify the relations
#' have none, and a p-value of 1.
#'
#' Restrictions that do not identify the relations can still be tested. The result then takes the
#' usual normalisation (see `normalize` in [vecm.johansen()]) if the restrictions allow it, and
#' otherwise scales each relation that they let it scale. Entries that remain arbitrary have no
#' standard error. \eqn{\Pi}, forecasts and impulse responses do not depend on them.
#'
#' The standard errors of \eqn{\beta} rest on its mixed normal limit given \eqn{\alpha}, with the
#' short-run terms partialled out. They come from the joint information for a GARCH fit, at full
#' rank, and where restrictions on \eqn{\alpha} help to identify \eqn{\beta}.
#'
#' @section The test:
#' The bootstrap flips the signs of the restricted fit's residuals, generates data from that fit,
#' and estimates both models again, with their volatility. The chi-squared p-value assumes that the
#' variance model is right, and is too small in short samples.
#'
#' The restricted likelihood can have several maxima. The search uses Newton's method from many
#' starts, more where they disagree, and from a few in each draw. It sets normalisations aside until
#' the end. Restrictions that tie the scales of several relations can leave no maximum at all, only
#' a limit at which relations become collinear or vanish; the statistic is then a little too large.
#'
#' @inheritParams ca.johansen
#' @param fit (`vecm_fit`) A fit of any family, but not a one-step fit.
#' @param restrictions (`character`) The equations.
#' @param B (`integer(1)`) The number of bootstrap draws, 0 for none.
#' @return A [vecm_fit], on which every method works; [update()] keeps its restrictions. It adds
#'   \describe{
#'     \item{`test`}{An `htest` with the `statistic`, its degrees of freedom `parameter`, the
#'       bootstrap `p.value` (the chi-squared one if `B = 0`), `p.asymptotic`, the number of draws
#'       that `failed`, and `notes`.}
#'     \item{`identified`}{Whether the restrictions alone identify \eqn{\alpha} and \eqn{\beta}.}
#'     \item{`status`}{Matrices `alpha` and `beta` that call each entry `"free"`, `"fixed"` or
#'       `"unidentified"`. If the short run is restricted, `short.run` does the same for it.}
#'   }
#' @eval sources(
#'   "Linear restrictions, and their identification" = c("johansen1995", "boswijk2004"),
#'   "The wild bootstrap" = "boswijk2016"
#' )
#' @seealso [test.series()], [test.granger()], [test.lag()], [test.beta()]
#' @examples
#' fit <- vecm.johansen(log(usrates), r = 2, K = 2)
#' set.seed(1)
#' # The two spreads, each about its own mean, and a one-year yield that does not adjust.
#' spreads <- vecm.restrict(fit, "
#'   b1[FEDFUNDS] = 1; b1[TB3MS] = -1; b1[GS1] = 0
#'   b2[FEDFUNDS] = 0; b2[TB3MS] = 1; b2[GS1] = -1")
#' spreads
#' vecm.restrict(spreads, "a[GS1] = 0")$test
#' vecm.restrict(fit, "`GS1:d.FEDFUNDS.l1` = 0; `GS1:d.TB3MS.l1` = 0", B = 199)$test
#' @export
vecm.restrict <- function(fit, restrictions, B = 999, threads = default.threads(), ...) {
  check_call(...)
  fit <- check_estimated(fit)
  refuse_one_step(fit, "a restricted fit")
  if (missing(restrictions)) abort("argument", "`restrictions`, the equations, are missing.")
  shape <- model_shape(fit)
  added <- parse_restrictions(restrictions, shape)
  refuse_outer_constant(fit, added, shape)
  nested <- nest_restrictions(fit, shape, added)
  plan <- plan_for(bootstrap_plan(B, threads), fit, shape, added$equations)
  with_verdict(restrict(fit, nested, plan))
}

# The equations `held` by the fit, the `restrictions` with those `added`, and the `df` between them.
# `added` has the `text` of each equation, the `equations`, and perhaps those of `each` alone.
nest_restrictions <- function(fit, shape, added) {
  held <- fit_equations(fit, shape)
  text <- fit$settings$restrictions$text
  if (is.null(text)) text <- equation_text(held, shape)
  restrictions <- check_restrictions(added, shape, held, text)
  df <- count_parameters(held, shape)$parameters - restrictions$parameters
  list(held = held, restrictions = restrictions, df = df)
}

# With no degrees of freedom the two models are the same, and draws would compare rounding errors.
restrict <- function(fit, nested, plan) {
  if (nested$df == 0) plan$draws <- 0
  options <- family_options(fit)
  result <- fit_nested(fit, list(nested$restrictions$equations), nested$held, plan, options)
  warn_if_beaten(fit, result)
  restricted <- null_fit(fit, nested$restrictions, result, 1, options)
  restricted$test <- new_htest(
    ratio_fields(result, 1, nested$df),
    paste("Likelihood-ratio test of the restrictions, with the p-value", p_value_words(plan$draws)),
    fit
  )
  restricted
}

# The fit of null number `j` of fit_nested(). The fit that it came from has warned about the data.
null_fit <- function(fit, restrictions, result, j, options) {
  setup <- restricted_to(setup_of(fit), restrictions)
  # The test held the relations in the variances, and the fit must have its own there.
  if (has_variance_ect(fit$settings)) {
    return(suppressWarnings(fit_model(setup, fit$rank), classes = "volcoint_warning_path"))
  }
  record <- c(result$nulls[[j]], result[!names(result) %in% c("nulls", "full", "draws")])
  options$criterion <- fit[["criterion"]]
  suppressWarnings(new_fit(setup, record, options), classes = "volcoint_warning_path")
}
