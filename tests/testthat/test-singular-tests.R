test_that("a hypothesis that the fit's restrictions rule out is refused with its cause", {
  fit <- vecm.johansen(rates[, 1:2], r = 1, det = "rconst")
  loading <- vecm.restrict(fit, "a[TB3MS] = 0", B = 0)
  expect_refusal(test.alpha(loading, c(0, 1)), "restriction", "leaves alpha with a rank below")
  relation <- vecm.restrict(fit, "b[FEDFUNDS] = 1; b[const] = 0", B = 0)
  expect_refusal(test.beta(relation, c(0, 1)), "restriction", "contradicts")
})

test_that("a causality test whose information is singular has NA and a note", {
  tables <- lapply(1:4, function(seed) {
    x <- example_data(seed, 250)
    x[130, 1] <- x[130, 1] + 1e6
    suppressWarnings(classes = "volcoint_warning", test.granger(
      vecm.garch(x, r = 1, det = "rconst", dist = "t", asymmetric = TRUE, correlation = "dcc"),
      2, B = 0
    ))
  })
  lacking <- Filter(function(table) anyNA(table$p.value), tables)
  expect_gt(length(lacking), 0)
  for (table in lacking) expect_match(attr(table, "notes"), "no asymptotic p-value", all = FALSE)
})
