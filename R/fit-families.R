#' Fit a VECM with constant variance
#'
#' Estimates the model at a given rank by reduced-rank regression. The estimate minimises
#' \deqn{\left|\sum_t \varepsilon_t \varepsilon_t'\right|,}{det(sum_t e[t] e[t]'),}
#' which maximises the normal likelihood. \eqn{\beta} is spanned by the eigenvectors of the r
#' largest eigenvalues of [ca.johansen()], and the rest is least squares given \eqn{\beta}.
#'
#' Standard errors come from the joint information of all the coefficients, so at full rank they are
#' those of [lm()]. The one exception is the textbook model: a reduced rank, no terms but seasons
#' and those of a named `det`, and a \eqn{\beta} that is identified without restrictions on the
#' loadings. There the errors of \eqn{\beta} and of \eqn{\alpha} and \eqn{\Gamma} are independent in
#' the limit (Bierens' Theorem 7), and each is found with the other taken as known. A free constant
#' or trend keeps its joint error. Other programs use the textbook formula in every model, which
#' makes their standard errors smaller. `vcov(type = "hessian")` gives the classical ones, with no
#' correction for degrees of freedom; the default `"sandwich"` is robust to heteroskedasticity.
#'
#' @inheritSection ca.johansen The model
#' @inheritParams ca.johansen
#' @param r (`integer(1)`) The rank, from 0 to the number of series. It may be left out when `x`
#'   is a test or a fit, or when `beta` is given.
#' @param normalize (`character`, `integer` or `NULL`) The `r` series whose rows of \eqn{\beta}
#'   form the identity matrix; by default the first `r`. They may be weakly exogenous.
#' @param beta (`matrix` or `NULL`) Known relations, such as the spread `c(1, -1)`, a column each.
#'   A restricted constant or trend may have a last row. Without one it is estimated, which gives a
#'   spread about its mean, and the result is as from [vecm.restrict()].
#' @param threads (`integer(1)`) Accepted so that tests and fits share their arguments. One fit
#'   runs on one thread.
#' @return A [vecm_fit]. It adds `eigenvalues`, Johansen's squared canonical correlations.
#' @eval sources(
#'   "The model" = "engle1987",
#'   "The estimator and its limit" = c("johansen1988", "johansen1995", "bierens2010"),
#'   "Standard errors under heteroskedasticity" = c("white1980", "boswijk2016")
#' )
#' @examples
#' fit <- vecm.johansen(log(usrates), r = 2, K = 2)
#' summary(fit)
#' vecm.johansen(log(usrates), K = 2, beta = cbind(c(1, -1, 0), c(0, 1, -1)))
#' @export
vecm.johansen <- function(x, r, K = 2, det = "robust", drift = TRUE, season = NULL, exog = NULL,
                          integration = 1, na = "fail", normalize = NULL, beta = NULL,
                          threads = default.threads(), index = NULL,
                          breaks = NULL, weak.exog = NULL, exog.restricted = NULL, gaps = NULL,
                          outliers = NULL, ...) {
  check_call(...)
  arguments <- collect_arguments(fits = TRUE)
  run_fit("johansen", arguments)
}

#' Fit a VECM with GARCH errors
#'
#' Estimates the mean and the variance of the model of [ca.garch()] together.
#'
#' Standard errors cover all parameters jointly, \eqn{\beta} included. A parameter on a bound is
#' held fixed and has none; so is a GARCH coefficient that no ARCH term identifies. A one-step fit
#' is not at a maximum, so there the expected information stands in for the Hessian. So it does in
#' asymmetric BEKK, whose likelihood has a kink wherever a residual is zero. The sandwich gives a
#' second or later lag at least the standard error that it would have at zero, since the data hardly
#' tell it from the first. [confint.vecm_fit()] has intervals on a bound too.
#'
#' @inheritParams vecm.johansen
#' @inheritParams ca.garch
#' @inheritSection ca.johansen The model
#' @inheritSection ca.garch The variance model
#' @inheritSection ca.garch Fat tails, leverage and moving correlations
#' @inheritSection ca.garch BEKK
#' @inheritSection ca.garch Regressors in the variances
#' @inheritSection ca.garch The three methods
#' @return A [vecm_fit]. It adds
#'   \describe{
#'     \item{`garch`}{A list of `omega`, `A` and `B` (lists of p x p matrices by lag) and `R`. The
#'       extensions add `df`, `G` (like `A`), `dcc`, which holds `a` and `b`, and `D`, with a
#'       matrix for each regressor. BEKK has `C` in the place of `omega` and `R`.}
#'     \item{`correlations`}{Under DCC and BEKK, the p x p x n array of correlations.}
#'     \item{`variances`}{The conditional variances, a column for each series.}
#'     \item{`variance.parameters`}{A data frame of the same estimates; `bound` marks those on a
#'       bound.}
#'     \item{`moments`}{`persistence`, and the like growth factor `fourth` of the fourth moments at
#'       the observed kurtosis; one number for each series, or one for a system with spillovers.
#'       The second and fourth moments exist when they are below 1. BEKK has only `persistence`,
#'       and so has `variance.exog = "ect"`, where it counts the feedback through the relations.}
#'   }
#' @eval sources(
#'   "The estimators, and spillovers" = c("wong2005", "sin2008"),
#'   "GARCH, with constant correlations" = c("bollerslev1986", "bollerslev1990"),
#'   "Student's t" = "bollerslev1987",
#'   "Leverage" = "glosten1993",
#'   "Dynamic correlations" = "engle2002",
#'   "BEKK, and its asymmetry" = c("engle1995", "kroner1998"),
#'   "Squared relations in the variances" = "lee1994",
#'   "Sandwich standard errors" = "bollerslev1992"
#' )
#' @seealso [anova.vecm_fit()], [vol.path()]
#' @examples
#' fit <- vecm.garch(log(usrates), r = 2, K = 2)
#' fit$garch$A
#' fit$moments
#' update(fit, dist = "t", correlation = "dcc")$garch[c("df", "dcc")]
#' @export
vecm.garch <- function(x, r, K = 2, det = "robust", method = c("qmle", "onestep", "paper"),
                       order = c(1, 1), spillover = FALSE, correlation = TRUE,
                       constant.variance = NULL, drift = TRUE, season = NULL, exog = NULL,
                       integration = 1, na = "fail", normalize = NULL, beta = NULL,
                       threads = default.threads(), index = NULL,
                       breaks = NULL, weak.exog = NULL, exog.restricted = NULL, gaps = NULL,
                       dist = c("normal", "t"), asymmetric = FALSE, outliers = NULL,
                       variance.exog = NULL, ...) {
  check_call(...)
  arguments <- collect_arguments(fits = TRUE)
  run_fit("garch", arguments)
}

#' Fit a VECM under non-stationary volatility
#'
#' Estimates the model of [ca.nsvol()] by generalized reduced-rank regression. The paper's switching
#' algorithm is sped up by Newton steps, never lowers the likelihood, starts from several points,
#' and uses no normalisation until the end.
#'
#' Standard errors are those of the weighted regression, formed as in [vecm.johansen()].
#' The default sandwich form stays valid where the path is only roughly right.
#'
#' [AIC()] and [BIC()] charge for the path. Each of a kernel's p (p + 1) / 2 covariances counts as
#' the trace of its smoother matrix, about 2.5 n / N for the default kernel with window N. A path
#' taken from a fit counts that fit's variance parameters, and an array is known and counts none.
#' Against a GARCH fit the criteria are only a guide: a two-sided kernel looks ahead, and a borrowed
#' path stands still while the mean moves. [ca.compare()] chooses between the two in another way.
#'
#' @inheritSection ca.johansen The model
#' @inheritSection ca.nsvol The weighted regression
#' @inheritParams vecm.johansen
#' @inheritParams ca.nsvol
#' @return A [vecm_fit]. It adds `window`, `criterion` and `path`; see [vol.path()].
#' @eval sources(
#'   "The estimator" = c("boswijk2007", "boswijk2022"),
#'   "Generalized reduced-rank regression" = "hansen2003"
#' )
#' @examples
#' x <- log(usrates)
#' summary(vecm.nsvol(x, r = 2, K = 2))
#' vecm.nsvol(x, r = 2, K = 2, volatility = vecm.garch(x, r = 3, K = 2))
#' @export
vecm.nsvol <- function(x, r, K = 2, det = "robust", volatility = vol.kernel(), drift = TRUE,
                       season = NULL, exog = NULL, integration = 1, na = "fail", normalize = NULL,
                       beta = NULL, threads = default.threads(), index = NULL,
                       breaks = NULL, weak.exog = NULL, exog.restricted = NULL, gaps = NULL,
                       outliers = NULL, ...) {
  check_call(...)
  arguments <- collect_arguments(fits = TRUE)
  run_fit("nsvol", arguments)
}

fitter_of <- function(name) topenv()[[paste0("vecm.", name)]]
