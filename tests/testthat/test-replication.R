# If one of these fails after a change to the estimators, rerun inst/replication/run.R.

stored_values <- function(name, rows) {
  stored <- replication$read_replication("results", name)
  key <- function(table) paste(table$design, table$n, table$kind, table$measure, table$level)
  stored$value[match(key(rows), key(stored))]
}

test_that("the first replications of studies from every stored set are up to date", {
  for (name in names(replication$study_sets)) {
    studies <- replication$study_sets[[name]]()
    for (study in studies[unique(round(seq(1, length(studies), length.out = 6)))]) {
      rows <- replication$study_rows(study, replication$run_study(study, 3))
      rows <- rows[rows$kind == "first", ]
      expect_within(rows$value, stored_values(name, rows), 1e-3)
    }
  }
})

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
    expect_true(all(results$reps >= replication$paper_replications[[name]]))
  }
})
