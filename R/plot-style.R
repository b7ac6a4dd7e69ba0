#' Graphical arguments
#'
#' Every `plot()` of the package takes these in its `...`.
#'
#' | Arguments | Effect |
#' |---|---|
#' | `main`, `sub`, `xlab`, `ylab` | The titles and axis labels that the panels share |
#' | `xlim`, `ylim` | The range of every panel; `xlim` takes dates where the axis has them |
#' | `col`, `lty`, `lwd`, `pch`, `type` | The lines, points or bars |
#' | `cex`, and `cex.main`, `col.lab` and the like | The size, colour and font of the text |
#' | `las`, `bty`, `family`, `xaxt` and the like | As in [par()] |
#'
#' Where a panel compares several lines or parts, `col`, `lty`, `lwd` and `pch` are recycled over
#' them in the order of the legend. Otherwise they are recycled over the panels, and a band takes a
#' tint of its line's colour. A plot lays out its own panels, so it refuses `mfrow` and the margins.
#'
#' @examples
#' fit <- vecm.johansen(log(usrates), r = 2)
#' plot(fit, main = "Two spreads", col = c("navy", "darkred"), lwd = 2, xlim = c(1975, 1990))
#' @name volcoint-plots
NULL

label_arguments <- c("main", "sub", "xlab", "ylab")
line_arguments <- c("col", "lty", "lwd", "pch", "type")
par_arguments <- c(
  outer(c("cex", "col", "font"), c("main", "sub", "lab", "axis"), paste, sep = "."), "bg", "bty",
  "family", "fg", "font", "las", "lend", "ljoin", "mgp", "tck", "tcl", "xaxs", "xaxt", "yaxs",
  "yaxt"
)

# What a plot method calls in place of check_call(). It keeps the graphical arguments for the length
# of the user's call, where the functions below read them.
take_style <- function(...) {
  graphical <- c(label_arguments, line_arguments, par_arguments, "xlim", "ylim", "cex")
  refuse_unknown(sys.parent(), ...names(), ...length(), graphical)
  style <- Filter(Negate(is.null), list(...))
  state <- call_state()
  state$style <- Map(check_graphical, style, names(style))
  state$panel <- 1
}

check_graphical <- function(value, name) {
  if (name %in% label_arguments) {
    if (!is.language(value) && length(value) != 1) reject(name, "one text or expression", value)
    if (!is.language(value)) value <- if (is.na(value)) "" else as.character(value)
  } else if (name %in% c("xlim", "ylim")) {
    is_range <- length(value) == 2 && is.numeric(unclass(value)) && all(is.finite(value))
    if (!is_range) reject(name, "two finite numbers or dates", value)
  } else if (startsWith(name, "cex")) {
    check_number(value, name, "a positive number", function(size) size > 0 && size < Inf)
  } else if (startsWith(name, "col")) {
    known <- tryCatch(length(grDevices::col2rgb(value)) > 0, error = function(error) FALSE)
    if (!known) reject(name, "colours", value)
  }
  value
}

user_style <- function(name, default = NULL) {
  value <- call_state()$style[[name]]
  if (is.null(value)) default else value
}

# The user's choice for the present panel.
panel_style <- function(name, default) {
  values <- user_style(name, default)
  values[[(call_state()$panel - 1) %% length(values) + 1]]
}

main_colour <- function() panel_style("col", colours[["blue"]])

# The line that a panel is about.
main_line <- function(x, y, lwd = 1, type = if (length(x) > 1) "l" else "p", pch = 1, ...) {
  graphics::lines(
    x, y, type = panel_style("type", type), col = main_colour(), lty = panel_style("lty", 1),
    lwd = panel_style("lwd", lwd), pch = panel_style("pch", pch), ...
  )
}

# A legend whose first `count` entries take the user's choices. The plot draws with what it returns.
styled_key <- function(key, count = length(key$legend)) {
  for (name in intersect(line_arguments, names(key))) {
    chosen <- user_style(name)
    kept <- rep_len(key[[name]], length(key$legend))[-seq_len(count)]
    if (name == "lty" && is.character(chosen)) kept <- c("solid", "dashed")[kept]
    if (!is.null(chosen)) key[[name]] <- c(rep_len(chosen, count), kept)
  }
  key
}

# A line for each column of `y`, as those `entries` of a styled legend show it.
key_lines <- function(x, y, key, type = "l", entries = seq_len(NCOL(y))) {
  own <- key_entries(key, entries)
  graphics::matlines(
    as.double(x), y, user_style("type", type), col = own$col, lty = own$lty, lwd = own$lwd,
    pch = if (is.null(own$pch)) user_style("pch", 1) else own$pch
  )
}

# The same for vertical lines.
key_marks <- function(at, key, entries = seq_along(at)) {
  own <- key_entries(key, entries)
  graphics::abline(v = at, col = own$col, lty = own$lty, lwd = own$lwd)
}

key_entries <- function(key, entries) {
  lapply(key, function(values) rep_len(values, length(key$legend))[entries])
}

# The legend of a main line, and of one other line beside it.
main_key <- function(legend, colour, lty = 1) {
  key <- list(legend = legend, col = c(colours[["blue"]], colour), lty = c(1, lty), lwd = 2)
  styled_key(key, 1)
}
