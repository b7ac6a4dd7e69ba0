# What all plots share: colours, panels and time axes.

# Okabe and Ito's palette, which stays distinct under colour blindness, without its faint yellow.
colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7",
  sky = "#56B4E9", black = "#000000", grey = "#999999"
)

tint <- function(colour, share) {
  grDevices::rgb(t(1 - share * (1 - grDevices::col2rgb(colour) / 255)))
}

# Draws `count` panels under one title with draw(j), and puts par() back. The margins shrink with
# the panels, so that eight series fit on an ordinary device.
with_panels <- function(count, title, draw, columns = ceiling(sqrt(count / 3)), key = NULL) {
  rows <- ceiling(count / columns)
  # In this order, because setting mfrow resets cex, and the margins are measured in it.
  old <- graphics::par(c(
    "mfrow", "cex", "mex", "oma", "mar", "mgp", "tcl", "las", "bty", "cex.main", "font.main",
    "xlog", "ylog", "usr",
    "xaxp", "yaxp"
  ))
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(rows, columns))
  room <- min(grDevices::dev.size("in") / c(1.9 * columns, 1.3 * rows))
  graphics::par(
    cex = min(0.85, max(0.85 * room, 0.45), 2 * room), mar = c(2.2, 3.4, 1.7, 0.6),
    mgp = c(2.3, 0.5, 0),
    oma = c(if (is.null(key)) 0 else 2, 0, 2, 0), tcl = -0.25, las = 1, bty = "l", cex.main = 1,
    font.main = 1
  )
  for (j in seq_len(count)) draw(j)
  graphics::mtext(title, outer = TRUE, line = 0.5, font = 2, cex = max(graphics::par("cex"), 0.75))
  if (!is.null(key)) {
    place <- c(graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"))
    do.call(graphics::legend, c(
      list(place[1], place[2], xjust = 0.5, yjust = 0, horiz = TRUE, bty = "n", xpd = NA), key
    ))
  }
}

# An empty panel. R's own date axis leaves out the year on a short span.
panel <- function(x, y, title) {
  dates <- inherits(x, "Date")
  graphics::plot(
    range(x), range(y, finite = TRUE),
    type = "n", xlab = "", ylab = "", main = title, xaxt = if (dates) "n" else "s"
  )
  if (dates) {
    ticks <- pretty(range(x))
    common <- function(part) all(format(ticks, part) == "01")
    layout <- if (!common("%d")) "%Y-%m-%d" else if (common("%m")) "%Y" else "%Y-%m"
    graphics::axis(1, ticks, format(ticks, layout))
  }
}

band <- function(x, lower, upper, colour) {
  x <- as.double(x)
  graphics::polygon(c(x, rev(x)), c(lower, rev(upper)), col = colour, border = NA)
}

# Where a plot marks the breaks; NULL if there are none.
break_marks <- function(setup) if (!is.null(setup$settings$breaks)) time_values(break_time(setup))

mark_breaks <- function(marks) {
  if (!is.null(marks)) graphics::abline(v = as.double(marks), col = colours[["vermilion"]], lty = 3)
}

reference_line <- function(...) graphics::abline(..., col = colours[["grey"]], lty = 2)

line_panel <- function(x, y, title, reference = NULL, range = y, breaks = NULL) {
  panel(x, range, title)
  mark_breaks(breaks)
  reference_line(h = reference)
  graphics::lines(x, y, col = colours[["blue"]])
}

plot_columns <- function(time, values, title, references = NULL, breaks = NULL) {
  with_panels(ncol(values), title, function(j) {
    line_panel(time_values(time), values[, j], colnames(values)[j], references[j], breaks = breaks)
  })
}
