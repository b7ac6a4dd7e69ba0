# Figures of simulated rates and of the papers' cells.

lesson_colours <- c("#D55E00", "#0072B2", "#009E73", "#000000", "#CC79A7")

# A curve for each `group`, in a band of two errors on either side. `paper` adds crosses.
draw_curves <- function(x, value, error, group, paper = NULL, reference = NULL, key = "topleft",
                        ylim = range(0, value + 2 * error, paper, na.rm = TRUE), ...) {
  groups <- unique(group)
  graphics::plot(range(x), ylim, type = "n", xaxt = "n", las = 1, ...)
  graphics::axis(1, unique(x))
  graphics::abline(h = reference, col = "grey40", lty = 2)
  for (j in seq_along(groups)) {
    own <- intersect(order(x), which(group == groups[j]))
    graphics::polygon(
      c(x[own], rev(x[own])), c((value - 2 * error)[own], rev((value + 2 * error)[own])),
      col = grDevices::adjustcolor(lesson_colours[j], 0.15), border = NA
    )
    graphics::lines(x[own], value[own], col = lesson_colours[j], lty = j, lwd = 2)
    if (!is.null(paper)) graphics::points(x[own], paper[own], col = lesson_colours[j], pch = 4)
  }
  if (!is.null(key)) {
    graphics::legend(
      key, groups, col = lesson_colours, lty = seq_along(groups), lwd = 2, bty = "n", cex = 0.9
    )
  }
}

# How far each of our cells is from the paper's, in combined Monte Carlo errors. Those in the band
# agree.
draw_agreement <- function(cells, group, xlab) {
  gaps <- ifelse(cells$error > 0, (cells$ours - cells$paper) / cells$error, 0)
  group <- factor(group, unique(group))
  spread <- stats::ave(gaps, group, FUN = function(own) seq(-0.3, 0.3, length.out = length(own)))
  graphics::plot(
    c(0.5, nlevels(group) + 0.5), range(gaps, -4, 4), type = "n", xaxt = "n", las = 1, xlab = xlab,
    ylab = "Ours less the paper's, in errors"
  )
  graphics::axis(1, seq_len(nlevels(group)), levels(group), cex.axis = 0.85, gap.axis = 0)
  graphics::rect(0, -3, nlevels(group) + 1, 3, col = "grey92", border = NA)
  graphics::abline(h = 0, col = "grey40", lty = 2)
  graphics::points(
    as.integer(group) + spread, gaps, pch = ifelse(cells$agrees, 20, 4), cex = 0.7,
    col = lesson_colours[1 + cells$agrees]
  )
}

# A dot for each `label` and `group`, with a bar of two errors on either side.
draw_dots <- function(value, error, label, group, reference = NULL, key = "bottomright", ...) {
  labels <- unique(label)
  style <- match(group, unique(group))
  y <- -match(label, labels) - 0.2 * (style - mean(range(style)))
  graphics::plot(
    range(value - 2 * error, value + 2 * error, reference), c(-length(labels) - 0.4, -0.6),
    type = "n", yaxt = "n", ylab = "", ...
  )
  graphics::axis(2, -seq_along(labels), labels, las = 1, tick = FALSE)
  graphics::abline(v = reference, col = "grey40", lty = 2)
  graphics::segments(value - 2 * error, y, value + 2 * error, col = lesson_colours[style], lwd = 2)
  graphics::points(value, y, col = lesson_colours[style], pch = 14 + style)
  if (!is.null(key)) {
    graphics::legend(
      key, unique(group), col = lesson_colours, pch = 14 + unique(style), bty = "n", cex = 0.9
    )
  }
}
