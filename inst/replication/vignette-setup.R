# What the vignettes share: the studies, the stored results, and the look of figures and tables.

source(system.file("replication", "studies.R", package = "volcoint"), local = TRUE, chdir = TRUE)
for (file in c("vignette-tables.R", "vignette-figures.R")) {
  source(file.path(replication_folder, file), local = TRUE)
}

knitr::opts_chunk$set(comment = "", fig.width = 8, fig.height = 3.6, dpi = 80, margins = TRUE)
knitr::knit_hooks$set(margins = function(before) {
  if (before) graphics::par(mar = c(4, 4, 2, 1), mgp = c(2.5, 0.7, 0), cex.main = 1, bty = "l")
  NULL
})
# With 16 colours a figure looks the same at a quarter of the size.
if (nzchar(Sys.which("pngquant"))) {
  knitr::knit_hooks$set(pngquant = function(before, options, envir) {
    suppressMessages(knitr::hook_pngquant(before, options, envir))
  })
  knitr::opts_chunk$set(pngquant = "--nofs --strip 16")
}
options(width = 90, cli.progress_show_after = Inf, cli.default_handler = function(message) NULL)

# For numbers in the running text.
rounded <- function(value, digits = 2) formatC(unname(value), format = "f", digits = digits)

percent <- function(share, digits = 0) paste0(rounded(100 * share, digits), "%")

# Chunks that use these packages run only if they are installed.
installed <- function(...) all(vapply(c(...), requireNamespace, NA, quietly = TRUE))
