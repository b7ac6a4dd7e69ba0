# If one of these fails after a change to the estimators, rerun inst/replication/run.R.

stored_values <- function(name, rows) {
  stored <- replication$read_replication("results", name)
  key <- function(table) paste(table$design, table$n, table$kind, table$measure, table$level)
  stored$value[match(key(rows), key(stored))]
}

for (name in names(replication$study_sets)) {
  test_that(paste("the first replications of studies from the set", name, "are up to date"), {
    if (grepl("variance-tests|spillovers|bekk", name)) skip_if_not_installed("qrmdata")
    if (name %in% c("placebo", "combined", "garch-parts", "textbook", "breaks", "screens")) {
      skip_if_not_installed("qrmdata")
    }
    if (name == "route") for (package in c("BVAR", "qrmdata")) skip_if_not_installed(package)
    studies <- replication$study_sets[[name]]()
    studies <- studies[replication$spot_checks(studies)]
    # Each market with planted pairs takes a minute.
    for (study in Filter(function(study) study$design != "planted pairs", studies)) {
      rows <- replication$study_rows(study, replication$run_study(study, 3))
      rows <- rows[rows$kind == "first", ]
      expect_within(rows$value, stored_values(name, rows), 1e-3)
    }
  })
}

test_that("a whole stored cell of Odaki's Table 1 is up to date", {
  skip_on_cran()
  study <- replication$odaki_studies()[[1]]
  rows <- replication$study_rows(study, replication$run_study(study))
  expect_within(rows$value, stored_values("odaki", rows), 1e-4)
})

test_that("the stored tests on the interest rates are up to date", {
  stored <- replication$read_replication("results", "sin-ling-rates")
  expect_within(replication$interest_rate_tests(4, 0)$value, stored$value[stored$K == 4], 1e-3)
})

test_that("every printed cell has a stored result, from at least the paper's replications", {
  for (name in names(replication$paper_replications)) {
    expect_false(anyNA(replication$compare_cells(name)$agrees))
    results <- replication$read_replication("results", name)
    designs <- replication$read_replication("printed", name)$design
    results <- results[results$kind != "first" & results$design %in% designs, ]
    # These leave out the fits with an estimate on a bound.
    results <- results[!startsWith(results$measure, "interior."), ]
    expect_true(all(results$reps >= replication$paper_replications[[name]]))
  }
})

test_that("at least 95% of Sin and Ling's rejection rates agree, and more than with onestep", {
  share <- function(method) with(replication$sin_ling_cells(method), mean(agrees[kind == "reject"]))
  expect_gte(share("paper"), 0.95)
  expect_gt(share("paper"), share("onestep"))
})

# The vignette describes the misses in these words.
test_that("the misses in Sin and Ling's tables are of the kinds that the vignette names", {
  cells <- replication$sin_ling_cells()
  misses <- split(cells[!cells$agrees, ], ~kind)
  expect_match(misses$mean$measure, "beta")
  expect_true(with(replication$sin_ling_cells(factor = 0.999), all(agrees[kind == "mean"])))
  expect_true(all(misses$sd$ours < misses$sd$paper))
  expect_true(all(misses$reject$ours > misses$reject$paper))
  expect_match(paste(misses$reject$design, misses$reject$measure), "^.b .* (lr|hausman)$")
})

test_that("from zeros, least squares gives the Pi of Sin and Ling's (8.1)", {
  printed <- replication$read_replication("printed", "sin-ling-estimates")
  fit <- vecm.johansen(replication$from_zeros(rates, 6), r = 3, K = 6, det = "const")
  expect_within(c(t(fit$Pi)), printed$value[1:9], 0.003)
})

test_that("each figure of Wong, Li and Ling's examples has ours, and the slip gives Table 5", {
  printed <- replication$read_replication("printed", "wong-li-ling-data")
  results <- replication$read_replication("results", "wong-li-ling-data")
  ours <- function(tables, measures) {
    results$value[match(paste(tables, measures), paste(results$table, results$measure))]
  }
  expect_false(anyNA(ours(printed$table, printed$measure)))
  fifth <- printed[printed$table == "5", ]
  allowed <- ifelse(is.na(fifth$se), 2, 1.5 * fifth$se)
  expect_true(all(abs(ours("5 slip", fifth$measure) - fifth$value) <= allowed))
})

# The rates of the three defaults in the designs whose names start so.
default_rates <- function(name, start) {
  rows <- replication$price_rows(c("garch", "nsvol", "compare"))
  rows <- rows[rows$design %in% replication$read_replication("results", name)$design, ]
  rows$value[startsWith(rows$design, start)]
}

test_that("the defaults hold their size on real prices, and under drift and leverage", {
  placebos <- default_rates("placebo", "placebo")
  expect_length(placebos, 24)
  expect_lte(max(placebos), 0.08)
  real_shocks <- default_rates("placebo", "size")
  expect_length(real_shocks, 9)
  expect_lte(max(real_shocks), 0.09)
  for (design in c("size GJR", "size stochastic volatility", "size drift")) {
    expect_within(default_rates("price-like", design), rep(0.035, 3), 0.035)
  }
})

test_that("the combined test has nearly the power of the best family", {
  losses <- replication$combined_losses()
  expect_length(losses, 8)
  expect_lte(max(losses), 0.15)
})

# The slower design is stored to show how coverage falls in a shorter sample, and has no bound.
test_that("95% intervals cover between 91% and 98% in every cell of the calibration study", {
  rows <- replication$read_replication("results", "calibration")
  rows <- rows[rows$kind == "mean" & !startsWith(rows$design, "slow"), ]
  expect_length(unique(rows$design), 123)
  expect_true(all(rows$reps == 1000))
  expect_gte(min(rows$value), 0.91)
  expect_lte(max(rows$value), 0.98)
})

test_that("variance terms that are not there are found in at most 8%, and those that are, mostly", {
  measures <- outer(c("normal", "t"), c("anova", "z", "interval"), paste, sep = ".")
  rows <- replication$stored_rows("variance-tests", measures, "mean")
  sizes <- rows$value[startsWith(rows$design, "size")]
  expect_length(sizes, 66)
  expect_lte(max(sizes), 0.08)
  powers <- rows$value[startsWith(rows$design, "power spillover 0.1")]
  expect_length(powers, 12)
  expect_gt(min(powers), 0.5)
})

test_that("the bootstrap tests of restrictions and causality have a size of 3.5% to 7%", {
  rows <- replication$stored_rows(
    "restrictions", c("beta", "alpha", "both", "short", "long", "joint")
  )
  expect_length(rows$value, 108)
  expect_gte(min(rows$value), 0.035)
  expect_lte(max(rows$value), 0.07)
})

test_that("the bootstrap interval for beta covers at least 90% in short samples", {
  rows <- replication$stored_rows("restrictions", "bootstrap.beta", "mean")
  expect_gte(min(rows$value[rows$n >= 55]), 0.9)
})

test_that("the bootstrap has a size of 3.5% to 7% with breaks and in a partial system", {
  rows <- replication$stored_rows("terms", c("johansen", "garch", "nsvol"))
  expect_length(rows$value, 36)
  expect_gte(min(rows$value), 0.035)
  expect_lte(max(rows$value), 0.07)
})

test_that("the bands of shocks that volatility identifies cover at least 90%", {
  measures <- outer(c("cover.impact", "cover.later"), 1:4, paste0)
  rows <- replication$stored_rows("structural", measures, "mean")
  # A kernel's bands are for the sample's own size of shock, which under GARCH is not the true one.
  rows <- rows[rows$design != "kernel: GARCH shocks", ]
  expect_length(rows$value, 16)
  expect_gte(min(rows$value), 0.9)
})

test_that("the further GARCH parts hold their size, gain power, and converge on real prices", {
  rows <- replication$stored_rows("garch-parts", c("t", "gjr", "dcc"))
  sizes <- split(rows$value, sub(" .*", "", rows$design))
  expect_identical(lengths(sizes), c(placebo = 24L, power = 2L, size = 4L))
  expect_true(all(sizes$size >= 0.035 & sizes$size <= 0.07))
  # Student's t misses the bound of 8% in one cell, which docs/replication.md explains.
  above <- rows[startsWith(rows$design, "placebo") & rows$value > 0.08, ]
  expect_identical(paste(above$measure, above$design, above$n), "t placebo indices 2000")
  johansen <- replication$stored_rows("garch-parts", "johansen")
  gains <- sizes$power / johansen$value[startsWith(johansen$design, "power")]
  expect_true(all(gains >= c(1.25, 2.5)))
  measures <- outer(c("normal", "t"), c("fits", "draws"), paste, sep = ".")
  converged <- replication$stored_rows("garch-parts", measures, "mean")$value
  expect_length(converged, 4)
  expect_gte(min(converged), 0.995)
})

route_values <- function(measure, pattern, kind = "mean") {
  rows <- replication$stored_rows("route", measure, kind)
  rows$value[grepl(pattern, rows$design)]
}

test_that("the link test leaves few false links, and finds most planted ones", {
  expect_lte(max(route_values("link", "placebo activity months")), 0.07)
  expect_lte(max(route_values("link", "placebo prices")), 0.12)
  expect_lte(max(route_values("link", "placebo shares")), 0.08)
  expect_length(route_values("link", "planted"), 4)
  expect_gte(min(route_values("link", "planted")), 0.55)
})

test_that("the advice is near the best family on held-out rows, and always sound", {
  expect_length(route_values("near.best", "real"), 8)
  expect_gte(mean(route_values("near.best", "real")), 0.8)
  expect_identical(route_values("unsound", ""), numeric(21))
  expect_gte(min(route_values("johansen", "advice constant")), 0.85)
  expect_gte(min(route_values("nsvol", "advice .* break")), 0.7)
})

test_that("under a drift the default fit is as good as that with a free constant", {
  for (family in c("johansen", "garch", "nsvol")) {
    values <- function(prefix, fit, kind) route_values(paste0(prefix, family, fit), "drift", kind)
    expect_relative(values("life.", ".default", "mean"), values("life.", ".free", "mean"), 0.1)
    expect_within(values("", ".default", "reject"), values("", ".free", "reject"), 0.04)
  }
})

test_that("the test for serial correlation has a size of 3% to 7% in a short sample", {
  expect_within(route_values("serial", "K=2", "reject"), rep(0.05, 3), 0.02)
})
