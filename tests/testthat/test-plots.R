# The labels that a plot draws, from an uncompressed PDF, with their sizes and places in points.
# par() must come back as it was.
drawn_labels <- function(code) {
  path <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(path, compress = FALSE, useKerning = FALSE, {
    par(mfrow = c(1, 2), cex = 1.1, mar = c(3, 3, 2, 2))
    before <- par(no.readonly = TRUE)
    force(code)
    expect_equal(par(no.readonly = TRUE), before)
  })
  page <- readLines(path, warn = FALSE)
  lines <- grep(") Tj$", page, value = TRUE, useBytes = TRUE)
  places <- utils::read.table(text = sub("^/F(.*) Tm .*", "\\1", lines))
  labels <- data.frame(
    text = gsub("\\", "", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines), fixed = TRUE),
    font = places[[1]] - 1, size = places[[4]], x = places[[8]], y = places[[9]]
  )
  structure(labels, page = page)
}

drawn_text <- function(code) drawn_labels(code)$text

# A title may be broken over two lines.
expect_drawn <- function(code, title) {
  text <- paste(drawn_text(code), collapse = " ")
  expect_match(text, title, fixed = TRUE)
}

test_that("every plot names its series as text and dates its axis, with 2 series and with 8", {
  withr::local_seed(1)
  for (p in c(2, 8)) {
    x <- data.frame(
      seq(as.Date("1980-01-01"), by = "month", length.out = 300), example_data(1, p = p)
    )
    names(x) <- c("date", "stop('{x}')", paste(2:p, "Yr"))
    fit <- vecm.nsvol(x, p - 1, K = 1)
    for (which in c("volatility", "residuals")) {
      expect_true(all(names(x)[-1] %in% drawn_text(plot(fit, which))))
    }
    expect_true(all(c("ect1", "1990") %in% drawn_text(plot(fit))))
    expect_drawn(plot(fit, "correlation"), "stop('{x}'), 2 Yr")
    expect_true(paste("Minimum at", fit$window) %in% drawn_text(plot(fit, "window")))
    expect_match(drawn_text(plot(ca.johansen(x, B = 19))), "r <= 1, p-value", all = FALSE)
    expect_true(all(c("2 Yr", "2000") %in% drawn_text(plot(predict(fit, 24)))))
    expect_drawn(plot(vecm.irf(fit, 4, B = 9)), "2 Yr on stop('{x}')")
    expect_drawn(plot(vecm.fevd(fit, 4, B = 0), impulse = "2 Yr"), "2 Yr in stop('{x}')")
    expect_true("2 Yr" %in% drawn_text(plot(price.discovery(fit))))
  }
  expect_true("adaptive" %in% drawn_text(ca.power(diag(2), c = 0:1, nsim = 19)))
})

test_that("a plot that has nothing to show says why", {
  fit <- vecm.johansen(rates[, 1], 0)
  expect_refusal(plot(fit, "relations"), "argument", "rank 0")
  expect_refusal(plot(fit, "correlation"), "argument", "One series")
  expect_refusal(plot(fit, "window"), "argument", "No window")
  expect_refusal(plot(ca.johansen(rates, B = 0)), "argument", "B > 0")
})

test_that("recursive estimates are plotted with their names and dates", {
  withr::local_seed(1)
  paths <- vecm.recursive(vecm.johansen(rates, 2), step = 24, B = 19)
  expect_true(all(c("ect2:GS1", "1990") %in% drawn_text(plot(paths))))
  expect_true("GS1:ect2" %in% drawn_text(plot(paths, "alpha")))
  expect_true("lambda3" %in% drawn_text(plot(paths, "eigenvalues")))
  expect_true("Rank statistics in expanding windows" %in% drawn_text(plot(paths, "statistics")))
  expect_true("Nyblom's statistic" %in% drawn_text(plot(paths, "constancy")))
  expect_output(print(paths), "Constancy: +sup Q")
})

# Each plot of a fit, under the labels of its two axes.
labelled_plots <- function(fit) {
  paths <- vecm.recursive(fit, step = 120, B = 9)
  list(
    "Time|Value of the relation" = function() plot(fit),
    "Time|Size of the error" = function() plot(fit, "volatility"),
    "Time|Correlation" = function() plot(fit, "correlation"),
    "Time|Residual|Lag|Correlation|Quantile" = function() plot(fit, "residuals"),
    "Window, in rows|Criterion, relative to its minimum" = function() plot(fit, "window"),
    "Time|Level" = function() plot(predict(fit)),
    "Periods ahead|Response" = function() plot(vecm.irf(fit, 4, B = 0)),
    "Periods ahead|Share of the variance" = function() plot(vecm.fevd(fit, 4, B = 0)),
    "Time|Distance from the baseline" = function() plot(vecm.history(fit)),
    "Time|Share" = function() plot(price.discovery(fit)),
    "Time|Units of the hedge" = function() plot(hedge.ratio(fit)),
    "Time|Size of the shock" = function() {
      plot(suppressWarnings(vecm.structural(fit, identify = "volatility")))
    },
    "End of the window|Estimate" = function() plot(paths),
    "Time|Statistic" = function() plot(paths, "constancy"),
    "Statistic|Density" = function() plot(ca.johansen(fit, B = 9)),
    "Null hypothesis|p-value" = function() plot(ca.compare(fit, B = 0, nsim = 9)),
    "Distance from the null, c|Power" = function() ca.power(fit, 0:1, nsim = 19)
  )
}

test_that("every plot labels its axes, and long names neither overlap nor leave the page", {
  withr::local_seed(1)
  x <- rates
  colnames(x) <- c(
    "Effective federal funds rate, in percent, as the monthly average of daily figures",
    paste(
      "Market yield on U.S. Treasury securities at", c("3-month", "1-year"),
      "constant maturity, quoted on an investment basis"
    )
  )
  plots <- labelled_plots(vecm.nsvol(x, 2))
  for (axes in names(plots)) {
    labels <- drawn_labels(plots[[axes]]())
    expect_true(all(strsplit(axes, "|", fixed = TRUE)[[1]] %in% labels$text), label = axes)
    level <- labels[labels$size > 0, ]
    level$end <- level$x + withr::with_pdf(NULL, useKerning = FALSE, with(level, mapply(
      function(text, size, font) 72 * strwidth(text, "inches", cex = size / 12, font = font),
      text, size, font
    )))
    expect_true(all(level$x >= 0 & level$end <= 7 * 72), label = axes)
    crossing <- outer(level$x, level$end, `<`) & outer(level$end, level$x, `>`) &
      abs(outer(level$y, level$y, `-`)) < 0.7 * outer(level$size, level$size, pmin)
    expect_equal(sum(crossing), nrow(level), label = axes)
  }
  expect_drawn(plots[["Periods ahead|Response"]](), "... 1-year ... on ... 3-month ...")
  expect_true("Row" %in% drawn_text(plot(vecm.johansen(matrix(rates, 540), 2))))
})

test_that("every plot takes titles, colours, limits and the parameters of par()", {
  withr::local_seed(1)
  objects <- c(one_of_each(), one_of_each_added())
  fit <- objects$fit.garch
  objects <- c(objects, list(
    vecm.risk(fit, c(1, -1), 2, nsim = 2000), vecm.virf(fit, c(1, 0)), vecm.history(fit),
    ca.break(objects$fit.johansen, B = 9), ca.screen(rates),
    vecm.bootstrap(objects$fit.johansen, logLik, B = 9), vecm.backtest(fit, 100, nsim = 500)
  ))
  method_of <- function(object) {
    intersect(paste0("plot.", class(object)), ls(asNamespace("volcoint")))
  }
  objects <- Filter(function(object) length(method_of(object)) > 0, objects)
  expect_setequal(
    unlist(lapply(objects, method_of)), ls(asNamespace("volcoint"), pattern = "^plot[.]")
  )
  for (object in objects) {
    labels <- drawn_labels(plot(
      object, main = "Mine {x}", sub = "Below", xlab = "Across", ylab = "Up", col = "#FF00FF",
      lwd = 3, lty = "dotted", pch = 3, las = 0, fg = "grey20", cex = 0.9, cex.main = 2, bty = "o"
    ))
    expect_true(all(c("Mine {x}", "Below", "Across", "Up") %in% labels$text))
    expect_identical(labels$text[which.max(labels$size)], "Mine {x}")
    expect_match(attr(labels, "page"), "^1.000 0.000 1.000 (SCN|scn)", all = FALSE, useBytes = TRUE)
  }
  text <- drawn_text(plot(fit, xlim = c(1950, 1960), ylim = c(300, 500), main = expression(beta)))
  expect_true(all(c("1954", "400") %in% text))
  expect_refusal(plot(fit, colour = "red"), "argument", "no argument `colour`")
  expect_refusal(plot(fit, col = "no such"), "argument", "`col` must be colours")
  expect_refusal(plot(fit, xlim = 1), "argument", "`xlim` must be two")
  expect_refusal(plot(fit, "relations", "red"), "argument", "unnamed")
})
