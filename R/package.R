#' @keywords internal
#' @useDynLib volcoint, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @import stats
"_PACKAGE"
