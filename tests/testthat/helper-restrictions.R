# The fit of one row of reference/restrictions.csv, before its restrictions.
reference_fit <- function(case) {
  data <- peer_data(case$data, "urca")
  columns <- function(names) if (nzchar(names)) data[strsplit(names, " ")[[1]]]
  vecm.johansen(
    columns(case$series), case$rank, det = case$det, season = 4, exog = columns(case$exog)
  )
}

restricted <- function(fit, restrictions) vecm.restrict(fit, restrictions, B = 0)

spreads <- cbind(c(1, -1, 0), c(0, 1, -1))
first_spread <- "b1[FEDFUNDS] = 1; b1[TB3MS] = -1; b1[GS1] = 0"

# Two relations among the rates, each with one free slope, and a yield that does not adjust.
identifying <- paste(
  "b1[FEDFUNDS] = 1; b1[GS1] = 0; b2[FEDFUNDS] = 0; b2[TB3MS] = 1; b2[GS1] = -1;", "a[GS1] = 0"
)

# Parses mutated restrictions. Returns how many ended in a `value` and in a `refusal`, and the texts
# that ended otherwise.
fuzz_restrictions <- function(count) {
  x <- apply(matrix(rnorm(150), 50), 2, cumsum)
  colnames(x) <- c("m", "a]b; c", "stop('`')")
  shape <- model_shape(vecm.johansen(x, 2))
  valid <- c(
    "b1[m] = 1", "a[m] = 0", "b2[`a]b; c`] - 2.5e-1 * b1[const] = -(1 + 2) / 3",
    "a1[`stop('\\`')`] = 3 a2[m] = 0.5", "beta[ m ] == b1[const]"
  )
  pieces <- c(
    0:9, "a", "b", "[", "]", "`", "\\", "(", ")", "+", "-", "*", "/", "=", ";", "\n", " ", ".", "e",
    "e999", "{", "%s", "\"", "b1[m]", "a2[m]", "/0", "\u2212", "\u00e9", "", "", strrep("(", 300)
  )
  texts <- replicate(count, {
    text <- paste(sample(valid, sample(3, 1)), collapse = ";")
    for (at in sample(nchar(text), sample(3, 1))) {
      text <- paste0(
        substr(text, 1, at - 1), sample(pieces, 1), substring(text, at + sample(0:1, 1))
      )
    }
    if (runif(1) < 0.02) rawToChar(c(charToRaw(text), as.raw(255))) else text
  })
  outcomes <- vapply(texts, function(text) {
    tryCatch(
      {
        equations <- check_restrictions(parse_restrictions(text, shape), shape)$equations
        if (all(is.finite(unlist(equations)))) "value" else "fault"
      },
      volcoint_error_restriction = function(error) "refusal",
      condition = function(condition) "fault"
    )
  }, "")
  list(
    outcomes = c(value = sum(outcomes == "value"), refusal = sum(outcomes == "refusal")),
    faults = texts[outcomes == "fault"]
  )
}
