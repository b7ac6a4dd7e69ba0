#' What the package accepts as data
#'
#' Every function takes the series in levels, as a matrix, data frame (tibble and data.table
#' included), `ts`, `zoo` or `xts` object, or one numeric vector. Pass what `read.csv()`, `fread()`,
#' `read_excel()` or quantmod gave you. A message tells you of each thing that was changed, and
#' what cannot be read with certainty is an error.
#'
#' @section Dates:
#' Dates may be in any column or in the row names: `Date`, `POSIXct`, or text such as `2024-01-05`,
#' `05/01/2024`, `5 Jan 2024`, `1974Q1`, `1960-01` and `20240105`. Rows are sorted by them. Day
#' first and month first are told apart by a day above 12, or because only one reading is evenly
#' spaced. Two-digit years are read as one unbroken stretch that ends within ten years from now.
#'
#' A column of years (alone, or with `quarter`, `month` and `day`) or of row numbers is an index,
#' never a series. Without any index the rows must be oldest first: nothing can check that.
#'
#' @section Numbers and missing values:
#' Text and factors are read as numbers, with decimal commas, thousands separators, and a percent
#' or currency sign on every cell. `.`, `-`, `NA`, `#N/A`, `ND`, `null` and blanks are missing.
#'
#' Wholly empty rows and columns are dropped, and the sample is cut to the span that all series
#' cover. A partly missing row inside it needs `na = "drop"` or `na = "carry"`. The remaining rows
#' count as consecutive periods, but seasons keep their place on the calendar.
#'
#' @section Limits:
#' Ten million rows and ten million draws; 100 series with constant variance, and 30 with GARCH or
#' a kernel path; 1,000 lags; 5,000 columns of `exog`; magnitudes between 1e-60 and 1e60. Time and
#' memory are linear in the rows. On Linux, work that would not fit in the free memory is refused at
#' once; on any system `options(volcoint.memory = bytes)` sets the allowance.
#'
#' @section Conditions:
#' Errors have the class `volcoint_error` and one that names the cause, such as
#' `volcoint_error_missing`. The causes are `argument`, `type`, `text`, `title`, `separator`,
#' `dates`, `ambiguous`, `repeated`, `missing`, `nonfinite`, `range`, `constant`, `collinear`,
#' `short`, `exog`, `limit`, `memory`, `normalize`, `window`, `path`, `singular`, `rank`, `nested`,
#' `explosive`, `seasonal`, `checkpoint` and `format`. Warnings and messages have the classes
#' `volcoint_warning` and `volcoint_message`.
#'
#' @examples
#' download <- data.frame(
#'   Date = format(seq(as.Date("1960-01-01"), by = "month", length.out = 540), "%m/%d/%Y"),
#'   usrates
#' )[540:1, ]
#' ca.johansen(download, B = 0)
#' @name volcoint-input
NULL
