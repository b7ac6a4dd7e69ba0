# Tables in the papers' layouts, as HTML. Labels and captions may hold HTML.

# `rows` is a named list of labels for each cell of `text`, outermost first. `columns` is a list of
# one or two. Labels come in the order of a factor's levels, or else of their first appearance.
show_cells <- function(text, rows, columns, caption) {
  rows <- arranged_labels(rows)
  columns <- arranged_labels(columns)
  cells <- matrix("", nrow(rows$labels), nrow(columns$labels))
  stopifnot(!anyDuplicated(cbind(rows$place, columns$place)))
  cells[cbind(rows$place, columns$place)] <- text
  stubs <- as.matrix(rows$labels)
  if (ncol(stubs) > 1) stubs[duplicated(stubs[, 1]), 1] <- ""
  body <- paste0(
    "<tr>", apply(stubs, 1, tagged, "th"), apply(cells, 1, tagged, "td"), "</tr>"
  )
  cat(
    "\n```{=html}", "<div class='scroll'><table class='cells'>", tagged(caption, "caption"),
    "<thead>", header_rows(names(rows$labels), columns$labels), "</thead><tbody>", body,
    "</tbody></table></div>", "```\n", sep = "\n"
  )
}

tagged <- function(text, tag) paste0("<", tag, ">", text, "</", tag, ">", collapse = "")

# The distinct combinations of the labels, and each cell's place among them.
arranged_labels <- function(labels) {
  labels <- lapply(labels, function(one) if (is.factor(one)) one else factor(one, unique(one)))
  key <- do.call(paste, unname(labels))
  first <- intersect(do.call(order, unname(labels)), which(!duplicated(key)))
  list(
    labels = list2DF(lapply(labels, function(one) as.character(one[first]))),
    place = match(key, key[first])
  )
}

header_rows <- function(stub, columns) {
  last <- paste0("<tr>", tagged(c(stub, columns[[ncol(columns)]]), "th"), "</tr>")
  if (ncol(columns) == 1) {
    return(last)
  }
  groups <- rle(c(rep("", length(stub)), columns[[1]]))
  spans <- paste0("<th colspan='", groups$lengths, "'>", groups$values, "</th>", collapse = "")
  c(paste0("<tr>", spans, "</tr>"), last)
}

# The paper's figure, and ours below it.
stacked <- function(paper, ours) paste0(paper, "<br><i>", ours, "</i>")

# The same with the combined Monte Carlo error, in bold where the two disagree.
cell_text <- function(cells, digits, scale = 1, error = TRUE) {
  number <- function(values) formatC(scale * values, format = "f", digits = digits)
  errors <- if (error) paste0(" (", number(cells$error), ")")
  text <- stacked(number(cells$paper), paste0(number(cells$ours), errors))
  ifelse(cells$agrees, text, paste0("<b>", text, "</b>"))
}

# "alpha21" becomes the Greek letter with its subscript.
symbol_html <- function(names) {
  sub("^(alpha|beta|phi)", "&\\1;", sub("^([a-z]+)([0-9]+)$", "\\1<sub>\\2</sub>", names))
}
