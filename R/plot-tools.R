# What all plots share: colours, panels and time axes.

# Okabe and Ito's palette, which stays distinct under colour blindness, without its faint yellow.
colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", sky = "#56B4E9", black = "#000000", grey = "#999999"
)

tint <- function(colour, share) {
  grDevices::rgb(t(1 - share * (1 - grDevices::col2rgb(colour) / 255)))
}

# Draws `count` panels under one title with draw(j), and puts par() back. `axes` names the x and
# the y axis that the panels share. The margins shrink with the panels, so that eight series fit on
# an ordinary device.
with_panels <- function(count, title, axes, draw, columns = ceiling(sqrt(count / 3)), key = NULL) {
  rows <- ceiling(count / columns)
  state <- call_state()
  chosen <- state$style[names(state$style) %in% par_arguments]
  # In this order, because setting mfrow resets cex, the margins are measured in it, and setting fg
  # resets col.
  old <- graphics::par(c(
    "mfrow", "cex", "mex", "oma", "mar", "mgp", "tcl", "las", "bty", "cex.main", "font.main",
    names(chosen), "col", "xlog", "ylog", "usr", "xaxp", "yaxp"
  ))
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(rows, columns))
  room <- min(grDevices::dev.size("in") / c(1.9 * columns, 1.3 * rows))
  size <- user_style("cex", 1) * min(0.85, max(0.85 * room, 0.45), 2 * room)
  outer_size <- min(max(size, 0.75), 2 * size)
  labels <- Filter(Negate(is.null), list(
    main = user_style("main", title), sub = user_style("sub"), xlab = user_style("xlab", axes[1]),
    ylab = user_style("ylab", axes[2])
  ))
  sizes <- vapply(label_kinds, function(kind) user_style(paste0("cex.", kind), 1), 0)
  lines <- c(main = 1.8, sub = 1.2, xlab = 1.3, ylab = 1.4) * sizes * outer_size / size *
    names(sizes) %in% names(labels)
  key <- if (!is.null(key)) key_in_rows(key, size)
  below <- lines[["xlab"]] + if (is.null(key)) 0 else 1 + ceiling(length(key$legend) / key$ncol)
  graphics::par(
    cex = size, mgp = c(2.3, 0.5, 0), tcl = -0.25, las = 1, bty = "l", cex.main = 1, font.main = 1,
    oma = c(below, lines[["ylab"]], lines[["main"]] + lines[["sub"]], 0)
  )
  if (length(chosen) > 0) graphics::par(chosen)
  for (j in seq_len(count)) {
    graphics::par(mar = c(if (is.null(axes)) 2.9 else 1.8, 3, 2.1, 0.8))
    state$panel <- j
    draw(j)
  }
  for (name in names(labels)) {
    outer_label(labels[[name]], name, outer_size * sizes[[name]], (name == "main") * lines[["sub"]])
  }
  if (!is.null(key)) {
    place <- c(graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"))
    do.call(graphics::legend, c(
      list(place[1], place[2], xjust = 0.5, yjust = 0, bty = "n", xpd = NA), key
    ))
  }
}

# A legend with as many columns as the device has room for.
key_in_rows <- function(key, size) {
  room <- 0.95 * grDevices::dev.size("in")[1]
  key$legend <- fitted_text(key$legend, 0.4 * room, size)$text
  width <- max(text_width(key$legend, size)) + (if (is.null(key$fill)) 0.55 else 0.4) * size
  rows <- ceiling(length(key$legend) / max(1, room %/% width))
  c(key, ncol = ceiling(length(key$legend) / rows))
}

# An empty panel, with `axes` of its own if they are given. R's own date axis leaves out the year on
# a short span.
panel <- function(x, y, title, axes = NULL) {
  dates <- inherits(x, "Date")
  x <- `attributes<-`(as.double(user_style("xlim", range(x))), attributes(range(x)))
  y <- user_style("ylim", range(y, finite = TRUE))
  digits <- max(nchar(format(pretty(y)))) * user_style("cex.axis", 1)
  left <- max(3, 0.9 + 0.45 * digits + !is.null(axes))
  graphics::par(mar = replace(graphics::par("mar"), 2, left))
  graphics::plot(
    x, y, type = "n", xlim = x, ylim = y, ann = FALSE,
    xaxt = if (dates) "n" else graphics::par("xaxt")
  )
  panel_title(title)
  graphics::title(xlab = axes[1], line = 1.6)
  graphics::title(ylab = axes[2], line = left - 1)
  if (dates) {
    ticks <- pretty(range(x))
    common <- function(part) all(format(ticks, part) == "01")
    layout <- if (!common("%d")) "%Y-%m-%d" else if (common("%m")) "%Y" else "%Y-%m"
    graphics::axis(1, ticks, format(ticks, layout))
  }
}

time_axis <- function(time) if (is_dated(time)) "Time" else "Row"

band <- function(x, lower, upper, colour) {
  x <- as.double(x)
  graphics::polygon(c(x, rev(x)), c(lower, rev(upper)), col = colour, border = NA)
}

mark_breaks <- function(marks) {
  if (!is.null(marks)) graphics::abline(v = as.double(marks), col = colours[["vermilion"]], lty = 3)
}

reference_line <- function(...) graphics::abline(..., col = colours[["grey"]], lty = 2)

# `ends` has a column for each end of a band, which may have holes.
line_panel <- function(x, y, title, reference = NULL, range = y, breaks = NULL, axes = NULL,
                       ends = matrix(NA, length(y), 2)) {
  usual <- apply(ends, 2, quantile, c(0.1, 0.9), na.rm = TRUE)
  panel(x, c(range, usual), title, axes)
  known <- is.finite(rowSums(ends))
  for (rows in split(which(known), cumsum(!known)[known])) {
    band(x[rows], ends[rows, 1], ends[rows, 2], tint(main_colour(), 0.25))
  }
  mark_breaks(breaks)
  reference_line(h = reference)
  main_line(x, y)
}

# `bands` may have a `lower` and an `upper` matrix like the `values`.
plot_columns <- function(time, values, title, axes, references = NULL, breaks = NULL,
                         bands = NULL) {
  names <- distinct_names(colnames(values))
  if (is.null(bands)) bands <- list(lower = values * NA, upper = values * NA)
  with_panels(ncol(values), title, axes, function(j) {
    ends <- cbind(bands$lower[, j], bands$upper[, j])
    line_panel(
      time_values(time), values[, j], names[j], references[j], breaks = breaks, ends = ends
    )
  })
}
