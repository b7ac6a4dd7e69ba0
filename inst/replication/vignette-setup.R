# What the vignettes share: the studies, the stored results, and the look of figures and tables.

source(system.file("replication", "studies.R", package = "volcoint"), local = TRUE, chdir = TRUE)
knitr::opts_chunk$set(collapse = TRUE, comment = "#>", fig.width = 8, fig.height = 4, dpi = 80)
options(cli.progress_show_after = Inf, cli.default_handler = function(message) NULL)
set.seed(1)

show_table <- function(table, caption) {
  align <- c("l", rep("r", ncol(table) - 1))
  print(knitr::kable(table, "pipe", caption = caption, align = align, row.names = FALSE))
}
