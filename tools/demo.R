# Installs volcoint, with whatever it needs, and analyses two US interest rates.
#
#   Rscript tools/demo.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))

install_volcoint(root, writable_library())

analysis <- expression(
  library(volcoint),
  set.seed(1),
  x <- log(usrates[, c("FEDFUNDS", "GS1")]),
  ranks <- ca.compare(x),
  ranks,
  summary(vecm.fit(ranks))
)
source(exprs = analysis, echo = TRUE)
