# The layout of stored objects. Raise it, and migrate in check_format(), when a field changes.
format_version <- 1L

new_object <- function(fields, class) {
  fields$format <- format_version
  class(fields) <- class
  fields
}

check_format <- function(object) {
  format <- if (is.data.frame(object)) attr(object, "format") else object[["format"]]
  if (!is.null(format) && format > format_version) {
    abort(
      "format", "This object has format ", format, ", but this version of volcoint reads formats ",
      "up to ", format_version, ". Update the package."
    )
  }
  object
}
