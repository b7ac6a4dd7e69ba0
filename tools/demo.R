# Installs volcoint, with whatever it needs, and analyses three US interest rates.
#
#   Rscript tools/demo.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))

install_volcoint(root, writable_library())

analysis <- expression(
  library(volcoint),
  set.seed(1),
  x <- log(usrates),
  ca.compare(x),
  ca.johansen(x, K = 6),
  ca.garch(x, K = 6),
  ca.nsvol(x, K = 6),
  summary(vecm.garch(x, r = 2, K = 6))
)
source(exprs = analysis, echo = TRUE)
