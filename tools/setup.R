# Shared by the scripts in this folder: finds a writable library, and installs what is missing.

description_packages <- function(root, fields) {
  entries <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(entries[!is.na(entries)], ",")))
  least <- ifelse(grepl(">=", entries), sub(".*>= *(.*)\\)", "\\1", entries), "0")
  stats::setNames(least, sub("[ (].*", "", entries))
}

# The first library that can be written to; failing that the personal one, or else a temporary one.
writable_library <- function() {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1]][1]
  for (path in c(.libPaths()[1], path.expand(personal), file.path(tempdir(), "library"))) {
    dir.create(path, showWarnings = FALSE, recursive = TRUE)
    if (dir.exists(path) && file.access(path, 2) == 0) break
  }
  use_library(path)
}

use_library <- function(path) {
  .libPaths(c(path, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  if (Sys.getenv("MAKEFLAGS") == "") Sys.setenv(MAKEFLAGS = "-j2")
  path
}

# `wanted` holds the least version under each package's name. Returns those still missing.
install_missing <- function(wanted) {
  lacking <- function() {
    present <- function(name, least) {
      nzchar(system.file(package = name)) && utils::packageVersion(name) >= paste0(least, ".0")
    }
    unique(names(wanted)[!mapply(present, names(wanted), wanted)])
  }
  if (length(lacking()) > 0) {
    # Without a chosen mirror, take the first of those that R itself lists.
    if (identical(getOption("repos")[["CRAN"]], "@CRAN@")) {
      utils::chooseCRANmirror(ind = 1, local.only = TRUE)
    }
    message("Installing ", toString(lacking()))
    utils::install.packages(lacking(), lib = writable_library())
  }
  lacking()
}

require_packages <- function(wanted) {
  lacking <- install_missing(wanted)
  if (length(lacking) > 0) stop("Could not install ", toString(lacking), call. = FALSE)
}

# make does not follow headers, so every install starts clean.
install_volcoint <- function(root, library) {
  require_packages(description_packages(root, c("Imports", "LinkingTo")))
  message("Compiling volcoint, which takes a minute or two")
  log <- tempfile()
  arguments <- c("CMD INSTALL --preclean --clean -l", shQuote(library), shQuote(root))
  if (system2(file.path(R.home("bin"), "R"), arguments, stdout = log, stderr = log) != 0) {
    writeLines(utils::tail(readLines(log), 60), stderr())
    stop("volcoint did not install", call. = FALSE)
  }
}

# A library that lasts for this R session only, so that an installed volcoint is left alone.
scratch_library <- function() {
  path <- tempfile("library")
  dir.create(path)
  use_library(path)
}
