# Restrictions as text, such as "b1[x] = 1; a[y] = 0". They are parsed, and never evaluated.
#
#   equation   sum = sum [= sum ...]
#   sum        product [+ or - product ...]
#   product    factor [* or / factor ...], where * may be left out after a number
#   factor     [+ or -] number, coefficient or (sum)
#
# A sum is read into its weights on (beta row by row, vec(alpha), vec(Psi), 1). A coefficient is
# written as b1[x] or a1[x], or by its `name` in coef().

token_patterns <- c(
  name = "`(?:[^`\\\\]|\\\\.)*+`|[[:alpha:]_][[:alnum:]_.]*+:[[:alnum:]_.]++",
  coefficient = paste0(
    "(?:beta|alpha|b|a)[0-9]*+[ \\t]*+\\[",
    "(?:[ \\t]*+`(?:[^`\\\\]|\\\\.)*+`[ \\t]*+|[^][;=\\n]*+)\\]"
  ),
  number = "(?:[0-9]++[.]?[0-9]*+|[.][0-9]++)(?:[eE][-+]?[0-9]++)?",
  symbol = "==?|[-+*/()]", end = "[;\\n]", space = "[ \\t\\r\u00a0]++", other = "[[:alnum:]_.]++|."
)

# The `kind` and the `text` of each token.
tokens_of <- function(text) {
  pattern <- paste0("(?s)", paste0("(", token_patterns, ")", collapse = "|"))
  found <- gregexpr(pattern, text, perl = TRUE)
  groups <- attr(found[[1]], "capture.length") > 0
  list(kind = names(token_patterns)[max.col(groups, "first")], text = regmatches(text, found)[[1]])
}

# The `text` of each equation, and their `equations`.
parse_restrictions <- function(restrictions, shape) {
  if (!is.character(restrictions) || anyNA(restrictions)) {
    reject("restrictions", "text such as \"b1[x] = 1; a1[y] = 0\"", restrictions)
  }
  # Text copied from a paper has the minus sign, not the hyphen.
  tokens <- tokens_of(paste0(paste(valid_text(restrictions), collapse = ";"), ";"))
  tokens$kind[tokens$text == "\u2212"] <- "symbol"
  tokens$text[tokens$text == "\u2212"] <- "-"
  ends <- tokens$kind == "end"
  statements <- unname(split(which(!ends), cumsum(ends)[!ends]))
  statements <- Filter(function(places) any(tokens$kind[places] != "space"), statements)
  if (length(statements) == 0) {
    abort(c("restriction", "argument"), "`restrictions` has no equation, such as \"a1[x] = 0\".")
  }
  text <- vapply(statements, function(places) trimws(paste(tokens$text[places], collapse = "")), "")
  each <- Map(function(places, text) {
    read_equation(lapply(tokens, `[`, places[tokens$kind[places] != "space"]), text, shape)
  }, statements, text)
  list(text = text, each = each, equations = Reduce(joined_equations, each))
}

refuse_restriction <- function(text, ...) {
  abort(c("restriction", "argument"), "The restriction ", quoted(strtrim(text, 200)), " ", ...)
}

# An equation with b[x] or a[x] stands for one in each relation.
read_equation <- function(tokens, text, shape) {
  refuse <- function(...) refuse_restriction(text, ...)
  unknown <- tokens$text[tokens$kind == "other"]
  if (length(unknown) > 0) {
    refuse(
      "has ", quoted(strtrim(unknown[1], 40)), ", which is no number or coefficient. Write ",
      "b1[name] for beta, a1[name] for alpha and `series:term` for any name in coef(), with \";\" ",
      "between equations."
    )
  }
  if (length(tokens$text) > 1e4 || sum(tokens$text == "(") > 50) refuse("is too long.")
  for_every <- any(tokens$kind == "coefficient" & !grepl("^[a-z]+[0-9]", tokens$text))
  if (shape$rank == 0 && any(tokens$kind == "coefficient")) {
    refuse("names a relation, but a fit of rank 0 has no relations to restrict.")
  }
  rows <- do.call(rbind, lapply(seq_len(if (for_every) shape$rank else 1), function(relation) {
    read_sides(tokens, function(token, kind) {
      if (kind == "name") {
        named_cell(token, shape, refuse)
      } else {
        coefficient_cell(token, relation, shape, refuse)
      }
    }, shape, refuse)
  }))
  if (!all(is.finite(rows))) refuse("has a number that is not finite, or divides by zero.")
  blocks <- rep(c(names(shape$sizes), "values"), c(shape$sizes, 1))
  uses <- (rows != 0) %*% outer(blocks, setNames(nm = names(shape$sizes)), `==`) > 0
  if (any(rowSums(uses) > 1)) {
    mixed <- c("alpha", "beta", "the short run")[uses[which.max(rowSums(uses)), c(2, 1, 3)]]
    refuse("mixes ", listed(mixed), ". Keep them apart.")
  }
  if (!any(uses) || any(rowSums(uses) == 0 & rows[, blocks == "values"] != 0)) {
    refuse("has no coefficient, or none that does not cancel.")
  }
  lapply(setNames(nm = names(shape$sizes)), function(block) {
    chosen <- uses[, block]
    linear_equations(rows[chosen, blocks == block, drop = FALSE], -rows[chosen, blocks == "values"])
  })
}

# A row of weights for each "=": those of its left side less those of its right.
read_sides <- function(tokens, cell_of, shape, refuse) {
  reader <- token_reader(tokens, cell_of, sum(shape$sizes) + 1, refuse)
  sides <- list(read_sum(reader))
  while (!is.null(reader$take(c("=", "==")))) sides <- c(sides, list(read_sum(reader)))
  if (reader$kind() != "none") reader$refuse_next()
  if (length(sides) < 2) refuse("has no \"=\".")
  do.call(rbind, Map(`-`, sides[-length(sides)], sides[-1]))
}

token_reader <- function(tokens, cell_of, size, refuse) {
  place <- 1
  kind <- function(at = place) if (at > length(tokens$kind)) "none" else tokens$kind[at]
  list(
    kind = kind, refuse = refuse, after_number = function() kind(place - 1) == "number",
    # Moves past the next token and returns it, if it is one of these.
    take = function(symbols) {
      if (kind() == "symbol" && tokens$text[place] %in% symbols) {
        place <<- place + 1
        tokens$text[place - 1]
      }
    },
    # The same for a number or a coefficient, as weights.
    take_weights = function() {
      token <- tokens$text[place]
      place <<- place + 1
      if (kind(place - 1) == "number") {
        replace(numeric(size), size, as.double(token))
      } else {
        replace(numeric(size), cell_of(token, kind(place - 1)), 1)
      }
    },
    refuse_next = function() {
      if (kind() == "none") refuse("ends too early.")
      refuse("has ", quoted(tokens$text[place]), " where it cannot stand.")
    }
  )
}

read_sum <- function(reader) {
  total <- read_product(reader)
  while (!is.null(sign <- reader$take(c("+", "-")))) {
    total <- total + read_product(reader) * if (sign == "-") -1 else 1
  }
  total
}

read_product <- function(reader) {
  is_number <- function(weights) isTRUE(all(weights[-length(weights)] == 0))
  total <- read_factor(reader)
  repeat {
    implied <- reader$after_number() && reader$kind() %in% c("coefficient", "name")
    operator <- if (implied) "*" else reader$take(c("*", "/"))
    if (is.null(operator) || !all(is.finite(total))) break
    factor <- read_factor(reader)
    if (is_number(factor)) {
      total <- if (operator == "*") total * last_of(factor) else total / last_of(factor)
    } else if (is_number(total) && operator == "*") {
      total <- last_of(total) * factor
    } else {
      reader$refuse("is not linear: it multiplies or divides by a coefficient.")
    }
  }
  if (!all(is.finite(total))) reader$refuse("has a number that is not finite, or divides by zero.")
  total
}

read_factor <- function(reader) {
  sign <- if (identical(reader$take(c("+", "-")), "-")) -1 else 1
  if (reader$kind() %in% c("number", "coefficient", "name")) {
    return(sign * reader$take_weights())
  }
  if (is.null(reader$take("("))) reader$refuse_next()
  inside <- read_sum(reader)
  if (is.null(reader$take(")"))) reader$refuse_next()
  sign * inside
}

# The place of a coefficient among the weights. Without a number it belongs to `relation`.
coefficient_cell <- function(token, relation, shape, refuse) {
  number <- sub("(?s)^[a-z]+([0-9]*).*", "\\1", token, perl = TRUE)
  if (number != "") relation <- as.double(number)
  if (relation < 1 || relation > shape$rank) {
    refuse("names relation ", strtrim(number, 20), ", but the fit has rank ", shape$rank, ".")
  }
  inside <- trimws(sub("(?s)^[^[]*\\[(.*)\\]$", "\\1", token, perl = TRUE))
  if (startsWith(token, "b")) {
    beta_cells(shape, row_named(inside, shape$rows, "beta", refuse), relation)
  } else {
    row <- row_named(inside, shape$series, "alpha", refuse)
    shape$sizes[["beta"]] + alpha_cells(shape, row, relation)
  }
}

# The names that coef() gives the cells of each block.
block_names <- function(shape) {
  relations <- sprintf("ect%d", seq_len(shape$rank))
  lapply(list(
    beta = list(relations, shape$rows), alpha = list(shape$series, relations),
    short_run = list(shape$series, shape$columns)
  ), function(sides) sprintf("%s:%s", sides[[1]], rep(sides[[2]], each = length(sides[[1]]))))
}

named_cell <- function(token, shape, refuse) {
  names <- unlist(block_names(shape), use.names = FALSE)
  name <- unquoted(token, names)
  cell <- which(names == name)
  if (length(cell) > 1) refuse("names ", quoted(name), ", which several coefficients are called.")
  if (length(cell) == 0) {
    nearest <- names[which.min(utils::adist(strtrim(name, 100), names, ignore.case = TRUE))]
    refuse(
      "names ", quoted(strtrim(name, 100)), ", which is no coefficient of the mean in coef().",
      sprintf(" The nearest is \"%s\".", nearest)
    )
  }
  cell
}

# A name without its backticks, or without quotes that are no part of one of the `names`.
unquoted <- function(text, names) {
  bare <- substring(text, 2, nchar(text) - 1)
  if (grepl("(?s)^`.*`$", text, perl = TRUE)) {
    gsub("(?s)\\\\(.)", "\\1", bare, perl = TRUE)
  } else if (!text %in% names && grepl("^(\".*\"|'.*')$", text)) {
    bare
  } else {
    text
  }
}

row_named <- function(inside, names, block, refuse) {
  inside <- unquoted(inside, names)
  if (inside %in% names) {
    return(match(inside, names))
  }
  distance <- utils::adist(strtrim(inside, 100), names, ignore.case = TRUE)[1, ]
  hint <- if (block == "beta" && inside %in% power_names(0:1)) {
    " A constant enters the relations with det = \"rconst\", and a trend with \"rtrend\"."
  } else if (min(distance) <= nchar(inside) / 2) {
    paste0(" Did you mean ", quoted(names[which.min(distance)]), "?")
  }
  refuse(
    "names ", quoted(strtrim(inside, 100)), ", but the rows of ", block, " are ",
    listed(quoted(names), most = 20), ".", hint
  )
}

# The text of equations, which parse_restrictions() reads back.
equation_text <- function(equations, shape) {
  written <- function(names) {
    plain <- grepl("^[[:alnum:]_.]+$", names)
    ifelse(plain, names, paste0("`", gsub("([`\\\\])", "\\\\\\1", names), "`"))
  }
  relations <- seq_len(shape$rank)
  labels <- list(
    beta = paste0("b", relations, "[", rep(written(shape$rows), each = shape$rank), "]"),
    alpha = paste0(
      "a", rep(relations, each = length(shape$series)), "[", written(shape$series), "]"
    ),
    short_run = written(block_names(shape)$short_run)
  )
  unlist(Map(function(system, labels) {
    vapply(seq_along(system$values), function(i) {
      weights <- system$weights[i, ]
      used <- weights != 0
      factors <- ifelse(abs(weights[used]) == 1, "", sprintf("%.15g*", abs(weights[used])))
      terms <- paste0(ifelse(weights[used] < 0, " - ", " + "), factors, labels[used], collapse = "")
      paste(sub("^ \\+ ", "", sub("^ - ", "-", terms)), "=", sprintf("%.15g", system$values[i] + 0))
    }, "")
  }, equations[names(labels)], labels), use.names = FALSE)
}
