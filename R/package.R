#' @keywords internal
#' @useDynLib volcoint, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @import stats
"_PACKAGE"
