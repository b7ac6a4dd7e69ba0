# Builds the website into site/, with no need of a network. Run it from the root of the repository.

source("tools/setup.R")
require_packages(c(pkgdown = "2.0", description_packages(".", "Suggests")))
if (!"--installed" %in% commandArgs(TRUE)) install_volcoint(".", scratch_library())
options(pkgdown.internet = FALSE)
pkgdown::build_site(install = FALSE, preview = FALSE)

# The README links to these pages, which pkgdown does not know.
dir.create("site/docs", showWarnings = FALSE)
invisible(file.copy("vignettes/vignette.css", "site/docs", overwrite = TRUE))
for (page in list.files("docs", "[.]md$")) {
  rmarkdown::pandoc_convert(
    file.path(getwd(), "docs", page), "html", "gfm",
    file.path(getwd(), "site/docs", sub("md$", "html", page)),
    options = c("--standalone", "--css=vignette.css", paste0("--metadata=pagetitle:", page))
  )
}
