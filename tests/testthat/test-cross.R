# tools/cross.R runs many more cases, and helper-cross-cases.R says what they are.

test_that("random models give no raw error, and keep every invariance", {
  skip_on_cran()
  skip_if_not_installed("xts")
  skip_if_not_installed("vars")
  skip_if_not_installed("ggplot2")
  suppressMessages(skip_if_not_installed("forecast"))
  result <- run_cross(1:10, list(patient = FALSE))
  findings <- result$findings
  expect_identical(do.call(paste, findings[findings$kind %in% cross_faults, ]), character())
  expect_identical(result$fits, 10)
  expect_gt(result$checks, 300)
  expect_lt(sum(findings$kind == "refused"), 5)
})

test_that("the cross notices a raw error, a raw warning, NaN, a gap and an empty comparison", {
  cross_log$findings <- list()
  cross_log$calls <- cross_log$checks <- 0
  attempt("a", chol(-1))
  attempt("b", log(-1))
  attempt("c", vecm.johansen(1))
  show_result("d", list(list(NaN)))
  verify_same("e", c(1, NA), c(1, NA))
  verify_same("f", c(1, NA), c(1, 2))
  verify_same("g", NULL, NULL)
  verify_rising("h", c(1, 2, 1.9))
  expect_identical(vapply(cross_log$findings, function(one) paste(one[2], one[1]), ""), c(
    "a raw error", "b raw warning", "c refused", "d not finite", "f broken", "g broken", "h broken"
  ))
})

# These take neither data nor a fit.
outside_the_cross <- c(
  "ca.power", "default.threads", "err.garch", "err.iid", "err.path", "mc.study", "pcoint", "qcoint",
  "rbrownian", "rcoint", "vecm.model"
)
arguments_outside_the_cross <- c(
  # They choose among estimates, which the cross sees in the bootstrap of confint().
  "tidy(B)",
  # They belong to the generic, and are ignored.
  "as.data.frame(row.names)", "as.data.frame(optional)"
)

calls_within <- function(code) {
  inner <- lapply(Filter(is.language, Filter(Negate(is.symbol), as.list(code))), calls_within)
  c(if (is.call(code)) list(code), unlist(inner, recursive = FALSE))
}

test_that("every exported function and each of its arguments is in the cross, or is exempt", {
  files <- list.files(test_path(), "^helper-cross-", full.names = TRUE)
  calls <- unlist(lapply(files, function(file) calls_within(parse(file))), recursive = FALSE)
  heads <- vapply(calls, function(call) sub(".*::", "", deparse(call[[1]])[1]), "")
  names_in <- function(calls) unlist(lapply(calls, names))
  # These get their arguments as lists, or from the fit that stands in for their data.
  listed_names <- c(names_in(calls[heads %in% c("list", "c", "free_fit", "case_forecast")]))
  families <- c("johansen", "garch", "nsvol")
  by_list <- c(paste0("vecm.", families), "predict", "vecm.filter")
  by_fit <- c(paste0("ca.", c(families, "compare")), "vecm.lags")
  from_fit <- c(names(formals(vecm.garch)), "volatility")

  methods <- getNamespaceInfo("volcoint", "S3methods")
  methods <- methods[methods[, 2] == "vecm_fit", ]
  functions <- setdiff(c(getNamespaceExports("volcoint"), methods[, 1]), outside_the_cross)
  lacking <- lapply(functions, function(name) {
    if (!name %in% c(heads, by_list)) {
      return(name)
    }
    arguments <- names(formals(get(c(methods[methods[, 1] == name, 3], name)[1])))
    given <- c(
      names_in(calls[heads == name]), if (name %in% by_list) listed_names,
      if (name %in% by_fit) from_fit, if (name != "vol.kernel") arguments[1], "threads", "..."
    )
    sprintf("%s(%s)", name, setdiff(arguments, given))
  })
  expect_identical(setdiff(unlist(lacking), arguments_outside_the_cross), character())
})
