# The text that a plot draws, read from an uncompressed PDF. par() must come back as it was.
drawn_text <- function(code) {
  path <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(path, compress = FALSE, useKerning = FALSE, {
    par(mfrow = c(1, 2), cex = 1.1, mar = c(3, 3, 2, 2))
    before <- par(no.readonly = TRUE)
    force(code)
    expect_equal(par(no.readonly = TRUE), before)
  })
  lines <- grep(") Tj$", readLines(path, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\", "", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines), fixed = TRUE)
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
    expect_true("stop('{x}'), 2 Yr" %in% drawn_text(plot(fit, "correlation")))
    expect_true(paste("Minimum at", fit$window) %in% drawn_text(plot(fit, "window")))
    expect_match(drawn_text(plot(ca.johansen(x, B = 19))), "r <= 1, p-value", all = FALSE)
    expect_true(all(c("2 Yr", "2000") %in% drawn_text(plot(predict(fit, 24)))))
    expect_true("2 Yr on stop('{x}')" %in% drawn_text(plot(vecm.irf(fit, 4, B = 9))))
    expect_true(
      "2 Yr in stop('{x}')" %in% drawn_text(plot(vecm.fevd(fit, 4, B = 0), impulse = "2 Yr"))
    )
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
  expect_true("lambda3" %in% drawn_text(plot(paths, "eigenvalues")))
  expect_true("Rank statistics in expanding windows" %in% drawn_text(plot(paths, "statistics")))
  expect_true("Nyblom's statistic" %in% drawn_text(plot(paths, "constancy")))
  expect_output(print(paths), "Constancy: +sup Q")
})
