# The lines of NAMESPACE that follow from the names in R/.

source("tools/layers.R")

method_directives <- function(folder = "R") {
  found <- all_definitions(source_files(folder))
  names <- vapply(found, `[[`, "", "name")
  is_generic <- vapply(found, function(one) "UseMethod" %in% one$uses, NA)
  c(unlist(lapply(names[is_generic], own_methods, names)), tidy_methods(names))
}

suffixes <- function(names, prefix) substring(names[startsWith(names, prefix)], nchar(prefix) + 1)

# covariance_path_garch() is the method of covariance_path() for the class "garch", and
# held_path_default() is a default. The linter allows a dot there only in the generic's own file.
own_methods <- function(generic, names) {
  classes <- suffixes(names, paste0(generic, "_"))
  sprintf("S3method(%s, %s, %s_%s)", generic, classes, generic, classes)
}

# Every result that is a data frame, or has as.data.frame(), has tidy() too.
tidy_methods <- function(names) {
  frames <- c(
    "ca_power", "mc_study", "summary.mc_study", "summary.vecm_backtest", "vecm_granger",
    "vecm_lag_tests", "vecm_risk", "vecm_table", "vecm_unitroot"
  )
  classes <- setdiff(c(frames, suffixes(names, "as.data.frame.")), suffixes(names, "tidy."))
  sprintf("S3method(tidy, %s, tidy_as_frame)", classes)
}
