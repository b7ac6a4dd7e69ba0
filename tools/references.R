# The references of the help pages, from the vignettes' bibliography, and a check of all citations.

# A list by key. Each entry is a list of its fields, without BibTeX's braces.
read_bibliography <- function(path = "vignettes/references.bib") {
  lines <- grep("^(%|}$|$)", readLines(path, encoding = "UTF-8"), invert = TRUE, value = TRUE)
  head <- "^@[a-z]+[{]([a-z0-9]+),$"
  field <- "^  ([a-z]+) = [{](.*)[}],$"
  unread <- lines[!grepl(head, lines) & !grepl(field, lines)]
  if (length(unread) > 0) stop("Cannot read this line of ", path, ": ", unread[1])
  starts <- grepl(head, lines)
  entries <- lapply(split(lines[!starts], cumsum(starts)[!starts]), function(own) {
    as.list(stats::setNames(gsub("[{}]", "", sub(field, "\\2", own)), sub(field, "\\1", own)))
  })
  stats::setNames(entries, sub(head, "\\1", lines[starts]))
}

reference_text <- function(entry) {
  authors <- strsplit(entry$author, " and ", fixed = TRUE)[[1]]
  last <- length(authors)
  if (last > 1) authors <- paste(toString(authors[-last]), "and", authors[last])
  place <- if (is.null(entry$journal)) {
    entry$publisher
  } else {
    numbers <- toString(c(entry$volume, sub("--", "-", entry$pages)))
    trimws(paste0("\\emph{", entry$journal, "} ", numbers))
  }
  paste(c(
    sprintf("%s (%s).", authors, c(entry$year, "n.d.")[1]), sprintf("%s.", c(entry$title, place)),
    sprintf("\\doi{%s}", entry$doi)
  ), collapse = " ")
}

# For roxygen's @eval. Each argument is named after a method, and holds the keys of its sources.
sources <- function(...) {
  entries <- read_bibliography()
  methods <- list(...)
  unknown <- setdiff(unlist(methods), names(entries))
  if (length(unknown) > 0) stop("Not in the bibliography: ", toString(unknown))
  items <- Map(function(method, keys) {
    texts <- vapply(entries[keys], reference_text, "")
    c(paste0("\\item{", method, ":}{"), paste(texts, collapse = "\n\n"), "}")
  }, names(methods), methods)
  c("@references", "\\describe{", unlist(items, use.names = FALSE), "}")
}

matches_in <- function(lines, pattern) {
  unlist(regmatches(lines, gregexpr(pattern, lines, perl = TRUE)))
}

help_citations <- function(file) {
  lines <- readLines(file, encoding = "UTF-8")
  text <- paste(sub("^#'", "", lines[startsWith(lines, "#'")]), collapse = "\n")
  calls <- matches_in(text, "(?<=@eval )sources[^@]*")
  unlist(lapply(calls, function(call) eval(parse(text = call)[[1]], list(sources = c))))
}

vignette_citations <- function(file) {
  matches_in(readLines(file, encoding = "UTF-8"), "(?<=(?<![[:alnum:]])@)[a-z0-9]+")
}

# These pages describe no method of their own.
pages_without_sources <- c(
  "autoplot.vecm_forecast", "default.threads", "forecast.vecm_fit", "plot.ca_break",
  "plot.vecm_backtest", "plot.vecm_fit", "plot.vecm_forecast", "plot.vecm_history",
  "plot.vecm_recursive", "reexports", "summary.vecm_fit", "tidy.vecm_fit", "vecm.fit", "vecm.table",
  "volcoint-input", "volcoint-plots", "volcoint-tables"
)

# A sentence for each fault, so none if all is well.
citation_faults <- function() {
  entries <- read_bibliography()
  keys <- names(entries)
  code <- list.files("R", "[.]R$", full.names = TRUE)
  vignettes <- list.files("vignettes", "[.]Rmd$", full.names = TRUE)
  pages <- list.files("man", "[.]Rd$", full.names = TRUE)
  cited <- unlist(c(lapply(code, help_citations), lapply(vignettes, vignette_citations)))
  has <- function(files, pattern) {
    vapply(files, function(file) any(grepl(pattern, readLines(file, encoding = "UTF-8"))), NA)
  }
  ends_in_references <- has(vignettes, "^bibliography: references.bib$") &
    vapply(vignettes, function(file) utils::tail(readLines(file), 1) == "## References", NA)
  bare <- sub("[.]Rd$", "", basename(pages[!has(pages, "^\\\\references")]))
  dois <- matches_in(readLines("DESCRIPTION"), "(?<=<doi:)[^>]+")
  c(
    sprintf("%s is cited, but is not in the bibliography.", setdiff(cited, keys)),
    sprintf("%s is in the bibliography, but is never cited.", setdiff(keys, cited)),
    sprintf("%s is in the bibliography twice.", keys[duplicated(keys)]),
    sprintf("%s does not end in references.", vignettes[!ends_in_references]),
    sprintf("%s has references that sources() did not make.", code[has(code, "^#' @references")]),
    sprintf("The help page %s has no references.", setdiff(bare, pages_without_sources)),
    sprintf(
      "The DOI %s of DESCRIPTION is not in the bibliography.",
      setdiff(dois, unlist(lapply(entries, `[[`, "doi")))
    )
  )
}
