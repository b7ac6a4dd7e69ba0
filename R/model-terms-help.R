#' Breaks, outliers, weakly exogenous series and other terms
#'
#' `exog` is for stationary regressors and dummies of a few periods, outside the relations. Four
#' more arguments serve every test and fit, alone or together.
#'
#' | You have | Use | Asymptotic p-values |
#' |---|---|---|
#' | A shift in level or trend at a known date | `breaks` | Yes |
#' | A few periods that the model should not explain | `outliers` | Yes |
#' | An I(1) series that does not adjust | `weak.exog` | Yes |
#' | Any other regressor that belongs in the relations | `exog.restricted` | No |
#'
#' The rows of \eqn{\beta} are the modelled series, the weakly exogenous ones, the constant or
#' trend, its breaks, and `exog.restricted`. [vecm.restrict()] takes all their names.
#'
#' @section Breaks:
#' The model is that of Johansen, Mosconi and Nielsen. From its first row b on, a new regime adds a
#' step to the constant of `det` and the ramp t - b + 1 to its trend, in the same role: inside the
#' relations, where they are dated t - 1, or unrestricted. They are called `const.break1`,
#' `trend.break1` and so on. Rows b to b + K - 1 have lags in the regime before, and each gets a
#' dummy, `impulse.break1.l0` and so on.
#'
#' So `"rconst"` breaks the level of the relations, and `"rtrend"` their level and trend. With
#' `"robust"` the steps are free in a test, and restricted in a fit. Where the highest term is
#' unrestricted, a test's null hypothesis says that the breaks leave the drift as it was. Forecasts
#' continue the last regime. The dates must be known beforehand: the p-values are too small for
#' dates that were chosen by looking at the relations. [ca.break()] searches for an unknown one.
#'
#' | Form of `breaks` | Examples |
#' |---|---|
#' | Dates, as in [volcoint-input] | `as.Date("2008-09-15")`, `"2008-09"`, `"1983 Q1"` |
#' | Dates as your table writes them | `2016.11`, `201611`, `"05/01/2016"` |
#' | Times of a `ts` | `1983.25`, `c(1983, 2)`, `list(c(1974, 1), c(1983, 2))` |
#' | Periods of a daily or weekly `ts`, as they are printed | `"1995 period 130"` |
#' | Rows of `x` as you gave it | `37`, `c(21, 37)`; `I(2008)` for one that could be a year |
#'
#' A date belongs to its month or quarter in such data, and otherwise to the first row on or after
#' it. Each regime needs K + 3 rows, and K + 4 with a trend. A test or fit that is reused keeps its
#' breaks by date.
#'
#' @section Outliers:
#' Each period in `outliers` gets an unrestricted dummy, such as `outlier.2020 Q2`, and so has no
#' say in the estimates or in the variance of its neighbours. It still serves as a lag. The dummies
#' are zero in forecasts. The periods are given as `breaks` are.
#'
#' `"auto"` finds them in the least-squares residuals of a VAR of order 2 with a free constant and
#' your other terms, so neither `K` nor the rank moves them. Each series' residual is judged alone,
#' and given the others. It is an outlier if it is over five standard deviations, or a little more
#' in a very long sample, by the largest of four estimates: from the median sizes of the 21 rows
#' before it, of the 21 after it and of the 11 around it, and from the mean size of all. So a change
#' in the variance, or a cluster of more than five large errors, is no outlier. Other data, and
#' each window of [vecm.backtest()], are searched again. A bootstrap keeps the dates.
#'
#' [ca.compare()] and [vecm.check()] name the outliers that this rule finds, if they have no dummy
#' and hold over a tenth of some series' squared residuals.
#'
#' @section Partial systems:
#' The weakly exogenous series Z enter the relations and the short run, but have no equations:
#' \deqn{\Delta Y_t = \alpha\beta' (Y_{t-1}', Z_{t-1}', \dots)' + \sum_{j=0}^{K-1} \omega_j \Delta
#'   Z_{t-j} + \sum_{j=1}^{K-1} \Gamma_j \Delta Y_{t-j} + \mu D_t + \varepsilon_t.}{
#'   dY[t] = alpha beta' (Y[t-1], Z[t-1], ...) + sum_{j=0}^{K-1} omega_j dZ[t-j] +
#'   sum_{j=1}^{K-1} Gamma_j dY[t-j] + mu D[t] + e[t].}
#' Z must not adjust to the relations, which [test.series()] tests in the full system, and must not
#' be cointegrated among itself. Everywhere else in the help, p counts only the series in Y, and so
#' do numbers that stand for series. A fit has \eqn{\omega_j} in `mu`, as `d.Z.l0` and so on.
#'
#' Z may respond to past changes of Y. So the bootstrap draws it too, from its regression on the
#' past changes of all series and on the unrestricted terms, with the same random signs. That keeps
#' any drift of Z. The asymptotic p-values of `"robust"` assume none, and are a little too small if
#' there is one; see [pcoint()].
#'
#' All that is read from a fit takes the path of Z as given: forecasts, for which
#' [predict.vecm_fit()] takes a scenario, simulations, half-lives and the responses to shocks.
#' `vecm.irf(impulse = )` gives the responses to Z itself, and [test.granger()] takes it as a cause.
#' To let Z respond, fit the full system and restrict its loadings to zero.
#'
#' @section Other regressors in the relations:
#' `exog.restricted` is read like `exog`. Its row for t - 1 enters the relations of period t, and
#' nothing is added to the short run. The limit of a rank test then depends on the regressor, so
#' only the bootstrap gives p-values. It holds the regressor fixed, which is right for a dummy or
#' for a series that is unrelated to the errors. An I(1) series that moves with the others belongs
#' in `x` and `weak.exog`.
#'
#' @eval sources(
#'   "Breaks" = "johansen2000",
#'   "Weak exogeneity" = "engle1983",
#'   "Partial systems" = c("harbo1998", "pesaran2000")
#' )
#' @examples
#' set.seed(1)
#' x <- log(usrates[, c("TB3MS", "GS1")])
#' ca.johansen(x, K = 3, breaks = "1979-10", weak.exog = "GS1", B = 199)
#'
#' fit <- vecm.johansen(x, r = 1, K = 3, breaks = "1979-10", weak.exog = "GS1")
#' vecm.restrict(fit, "b[const.break1] = 0", B = 199)$test
#' # What if the one-year yield goes to 4%, and stays there?
#' predict(fit, n.ahead = 3, weak.exog = rep(log(4), 3))
#' @name volcoint-terms
NULL
