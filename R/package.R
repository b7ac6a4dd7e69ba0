#' @section Where to start:
#' [ca.compare()] chooses the rank, and advises one of [vecm.johansen()], [vecm.garch()] and
#' [vecm.nsvol()], which [vecm.fit()] then fits. `vignette("volcoint")` is the guide, and
#' `vignette(package = "volcoint")` lists the lessons and case studies.
#' @inheritSection ca.johansen The model
#' @keywords internal
#' @useDynLib volcoint, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @import stats
"_PACKAGE"
