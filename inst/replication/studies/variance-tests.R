# Size and power of the tests of variance parameters, under normal and under fat-tailed errors.

# The second series' shocks move the first one's variance by `spillover`.
spillover_errors <- function(df, spillover = 0, ...) {
  err.garch(c(0.03, 0.03), rbind(c(0.08, spillover), c(0, 0.08)), c(0.89, 0.89), df = df, ...)
}

# For a normal and a t fit with the settings `small`, against the changes `large`: the p-values of
# anova(), of the plain likelihood ratio and of the z value of `term`, and whether the interval of
# that term leaves out zero.
variance_statistic <- function(term, large, small = list(), make = identity) {
  function(x) {
    x <- make(x)
    unlist(lapply(c(normal = "normal", t = "t"), function(dist) {
      null <- do.call(vecm.garch, c(list(x, 0, K = 1, det = "const", dist = dist), small))
      fit <- do.call(stats::update, c(list(null), large))
      row <- stats::anova(null, fit)[2, ]
      estimate <- tidy(fit, conf.int = TRUE)[names(stats::coef(fit)) == term, ]
      c(
        anova = row[["Pr(>Chisq)"]] <= 0.05, ratio = row$Chisq > stats::qchisq(0.95, row$Df),
        z = isTRUE(estimate$p.value <= 0.05),
        interval = !isTRUE(estimate$conf.low <= 0 && estimate$conf.high >= 0)
      )
    }))
  }
}

variance_test_studies <- function() {
  shares <- qrm_series("DJ_const")
  spillover <- function(name, errors, n = 1500, make = identity, reps = 500) {
    statistic <- variance_statistic("A1:x1:x2", list(spillover = TRUE), make = make)
    study(name, near_walks(errors), n, reps, statistic, shares = TRUE)
  }
  other <- function(name, errors, ...) {
    statistic <- variance_statistic(...)
    study(paste("size", name), near_walks(errors), 1000, 500, statistic, shares = TRUE)
  }
  joint <- function(...) spillover_errors(4, joint = TRUE, ...)
  list(
    spillover("size spillover: normal", spillover_errors(Inf)),
    spillover("size spillover: t(4)", spillover_errors(4)),
    spillover("size spillover: t(4)", spillover_errors(4), 300),
    spillover("size spillover: t(5) with correlation 0.7", spillover_errors(5, R = 0.7)),
    spillover(
      "size spillover: shares of unrelated years", err.iid(), reps = 1000,
      make = function(x) placebo_pair(shares, nrow(x))
    ),
    other(
      "GARCH: t(4)", err.iid(df = 4), "A1:x1:x1", list(constant.variance = NULL),
      list(constant.variance = 1:2)
    ),
    other("second ARCH lag: t(4)", joint(), "A2:x1:x1", list(order = c(2, 1))),
    other("second GARCH lag: t(4)", joint(), "B2:x1", list(order = c(1, 2))),
    other("leverage: t(4)", joint(), "G1:x1", list(asymmetric = TRUE)),
    other(
      "correlation: t(4)", joint(), "R:x2:x1", list(correlation = TRUE), list(correlation = FALSE)
    ),
    other("DCC: t(4)", joint(R = 0.5), "dcc.a", list(correlation = "dcc")),
    spillover("power spillover 0.02: normal", spillover_errors(Inf, 0.02)),
    spillover("power spillover 0.02: t(4)", spillover_errors(4, 0.02)),
    spillover("power spillover 0.1: normal", spillover_errors(Inf, 0.1)),
    spillover("power spillover 0.1: t(4)", spillover_errors(4, 0.1))
  )
}
