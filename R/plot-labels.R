# Titles and axis labels that stay within their room, however long the names of the series are.

# Long names are often alike but for a few words, which a shortened title must keep. So a name of
# over 40 characters loses the first and last words that it shares with the name most like it.
distinct_names <- function(names) {
  words <- strsplit(names, " ", fixed = TRUE)
  shared <- function(one, other) sum(cumprod((one == other[seq_along(one)]) %in% TRUE))
  short <- vapply(seq_along(names), function(i) {
    own <- words[[i]]
    ends <- vapply(words[-i], function(other) {
      c(shared(own, other), shared(rev(own), rev(other)))
    }, numeric(2))
    ends <- c(ends[, which.max(colSums(ends))], 0, 0)[1:2]
    if (nchar(names[i]) <= 40 || sum(ends) >= length(own) || sum(ends) < length(own) / 2) {
      return(names[i])
    }
    kept <- own[(ends[1] + 1):(length(own) - ends[2])]
    paste(c(if (ends[1] > 0) "...", kept, if (ends[2] > 0) "..."), collapse = " ")
  }, "")
  if (anyDuplicated(short)) names else short
}

# A title that is too wide goes on two lines: its two `parts`, or else its two halves.
panel_title <- function(parts) {
  title <- paste(parts, collapse = " ")
  size <- graphics::par("cex")
  if (text_width(title, size) <= graphics::par("pin")[1] + graphics::par("mai")[4]) {
    return(graphics::mtext(title, line = 0.5, cex = size))
  }
  room <- 0.95 * graphics::par("fin")[1]
  lines <- if (text_width(title, size) <= room) title else two_lines(parts)
  label <- fitted_text(lines, room, if (length(lines) > 1) 0.9 * size else size)
  graphics::mtext(
    label$text, line = 0.2 + 0.85 * (length(lines) - seq_along(lines)), cex = label$size,
    at = graphics::grconvertX(0.5, "nfc")
  )
}

two_lines <- function(parts) {
  spaces <- gregexpr(" ", parts[1], fixed = TRUE)[[1]]
  if (length(parts) > 1 || spaces[1] < 0) {
    return(parts)
  }
  middle <- spaces[which.min(abs(spaces - nchar(parts) / 2))]
  c(substr(parts, 1, middle - 1), substring(parts, middle + 1))
}

# What par() calls each label, as in cex.lab.
label_kinds <- c(main = "main", sub = "sub", xlab = "lab", ylab = "lab")

# The label of that `name` for all panels, some `lines` further out than usual.
outer_label <- function(text, name, size, lines) {
  side <- c(main = 3, sub = 3, xlab = 1, ylab = 2)[[name]]
  font <- user_style(paste0("font.", label_kinds[[name]]), if (name == "main") 2 else 1)
  room <- 0.9 * grDevices::dev.size("in")[if (side == 2) 2 else 1]
  label <- list(text = text, size = size)
  if (!is.language(text)) label <- fitted_text(text, room, size, font)
  graphics::mtext(
    label$text, side, 0.2 + lines, outer = TRUE, cex = label$size, font = font, las = 0,
    col = user_style(paste0("col.", label_kinds[[name]]), NA)
  )
}

# The text shrinks by up to a quarter. If that is not enough, it loses its middle.
fitted_text <- function(text, room, size, font = 1) {
  sizes <- size * c(1, 0.9, 0.8, 0.75)
  fits <- vapply(sizes, function(one) all(text_width(text, one, font) <= room), NA)
  size <- c(sizes[fits], sizes[4])[1]
  shortened <- function(line) {
    if (text_width(line, size, font) <= room) {
      return(line)
    }
    kept <- seq_len(min(nchar(line) %/% 2, 200))
    choices <- paste0(substring(line, 1, kept), "...", substring(line, nchar(line) - kept + 1))
    choices[max(1, which(text_width(choices, size, font) <= room))]
  }
  list(text = vapply(text, shortened, "", USE.NAMES = FALSE), size = size)
}

# In inches, at a `size` that is absolute, as that of mtext() is.
text_width <- function(text, size, font = 1) {
  graphics::strwidth(text, "inches", cex = size / graphics::par("cex"), font = font)
}
