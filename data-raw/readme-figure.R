# Draws the README's picture from the stored studies. Run it from the root of the repository, with
# volcoint installed.

source("inst/replication/studies.R", chdir = TRUE)
source("inst/replication/vignette-figures.R")

bars <- function(set, design, tests, title, xlab) {
  rows <- stored_rows(set, names(tests))
  rows <- rows[rows$design == design & rows$n == max(rows$n[rows$design == design]), ]
  rates <- rev(100 * rows$value[match(names(tests), rows$measure)])
  graphics::par(mar = c(4, 5.5, 3.5, 1))
  places <- graphics::barplot(
    rates, names.arg = rev(tests), horiz = TRUE, las = 1, col = lesson_colours[2:1], border = NA,
    xlim = c(0, 80), main = title, xlab = xlab
  )
  graphics::text(rates, places, sprintf("%.0f%%", rates), pos = 4)
}

grDevices::png("man/figures/why.png", 960, 250, res = 96)
graphics::par(mfrow = c(1, 3), cex = 0.8, cex.main = 1, mgp = c(2.3, 0.7, 0), bty = "l")
graphics::par(mar = c(4, 4, 3.5, 1))
walks <- simulate(walks_model(2, 0, volatility_designs(2)[["early break"]]), seed = 1, n = 500)
graphics::matplot(
  walks, type = "l", lty = 1, col = c("black", "grey55"), xlab = "Period", ylab = "Level",
  main = "Two unrelated random walks,\nturbulent at first"
)
bars(
  "boswijk-zu", "size early break p2 r0",
  c(classical = "Johansen,\nasymptotic", default = "ca.nsvol()"),
  "False relations found\nin such walks", "Samples in which a 5% test rejects, %"
)
bars(
  "garch-further", "power", c(johansen = "Johansen,\nbootstrap", default = "ca.garch()"),
  "True relations found\nunder GARCH", "Samples in which a 5% test rejects, %"
)
invisible(grDevices::dev.off())
if (nzchar(Sys.which("pngquant"))) system("pngquant --nofs --strip -f --ext .png 32 man/figures/*")
