# Loads every study, and says how one is run and summarised. Source it from its own folder.

library(volcoint)

replication_folder <- getwd()
base_seed <- 1988

# A study's seed follows from its name and sample size, so no study depends on another.
study <- function(design, model, n, reps, statistic, shares = FALSE) {
  codes <- utf8ToInt(design)
  seed <- base_seed + 1000 * sum(codes * seq_along(codes)) + n
  list(
    design = design, model = model, n = n, reps = reps, statistic = statistic, seed = seed,
    shares = shares
  )
}

for (file in list.files("studies", full.names = TRUE)) source(file, local = TRUE)

# Each set is stored in results/<name>.csv.xz, which read.csv() opens.
study_sets <- list(
  "garch-default" = garch_default_studies, "boswijk-zu" = boswijk_zu_studies,
  "garch-further" = garch_further_studies, "sin-ling" = sin_ling_studies, "odaki" = odaki_studies,
  "wong-li-ling" = wong_li_ling_studies, "inference" = inference_studies,
  "placebo" = placebo_studies, "price-like" = price_like_studies,
  "variance-tests" = variance_test_studies,
  "calibration" = calibration_studies, "restrictions" = restriction_studies,
  "terms" = terms_studies, "structural" = structural_studies,
  "garch-parts" = garch_parts_studies, "combined" = combined_studies, "route" = route_studies,
  "textbook" = textbook_studies, "discovery" = discovery_studies, "spillovers" = spillover_studies,
  "bekk-spillovers" = bekk_spillover_studies, "bekk" = bekk_studies, "responses" = response_studies,
  "breaks" = break_studies, "screens" = screen_studies
)

run_study <- function(study, reps = study$reps, checkpoint = NULL) {
  mc.study(study$model, study$n, reps, study$statistic, study$seed, checkpoint)
}

# A row for each number: rejection rates for the columns p.*, and means and standard deviations
# for the others, or only means if those are `shares`. The kind "first" is the mean of the first
# three replications, by which a test can tell cheaply whether the stored rows are stale.
study_rows <- function(study, result) {
  if (!is.null(study$derive)) result <- study$derive(result)
  rows <- function(kind, table, value, se, level = NA) {
    if (nrow(table) == 0) {
      return(NULL)
    }
    data.frame(
      design = study$design, n = study$n, kind = kind, measure = sub("^p\\.", "", table$statistic),
      level = level, value = signif(value, 6), se = signif(se, 3), reps = table$reps
    )
  }
  tests <- grep("^p\\.", names(result), value = TRUE)
  tests <- tests[colSums(!is.na(result[tests])) > 0]
  rates <- lapply(if (length(tests) > 0) c(0.1, 0.05, 0.01), function(level) {
    table <- summary(result[tests], level, tests)
    rows("reject", table, table$rejection, table$rejection.se, level)
  })
  table <- summary(result[!startsWith(names(result), "p.")], p.values = character())
  first <- summary(result[1:3, ], p.values = character())
  first <- first[first$reps > 0, ]
  rbind(
    do.call(rbind, rates), rows("mean", table, table$mean, table$mean.se),
    if (!study$shares) rows("sd", table, table$sd, table$sd.se),
    rows("first", first, first$mean, NA)
  )
}

# The studies of a set whose rows of the kind "first" are stored, and checked by the tests.
spot_checks <- function(studies) unique(round(seq(1, length(studies), length.out = 6)))

# Rows of a worked example's table.
figures <- function(table, values, errors = NA) {
  data.frame(
    table, measure = names(values), value = signif(unname(values), 6),
    se = signif(unname(errors), 3)
  )
}

write_rows <- function(rows, name) {
  path <- file.path(replication_folder, "results", paste0(name, ".csv.xz"))
  utils::write.csv(rows, xzfile(path), row.names = FALSE, na = "", quote = FALSE)
}

source("tally.R", local = TRUE)
source("examples.R", local = TRUE)
