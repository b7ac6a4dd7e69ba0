# From a user's call to a checked problem: the data, the settings, and the sample for the core.

# What a family tells the shared code. A family `name` is the function `name_family()`.
#   title      for print-outs
#   most       the limit on series
#   check      (arguments, setup) -> the family's checked settings
#   memory     (sizes, settings) -> the numbers held by one thread
#   reported   the n x p matrices that a test returns for each null rank
#   given_path whether inference takes the covariance path as given
#   options    (setup) -> what its binding needs; run (sample, options, job) calls the binding
#   test, fit  add the family's own fields to a test and to a fit
#   path       (fit) -> p x p x n covariances; future (fit, count) -> those of the next periods
#   variance_df (test or fit) -> the number of variance parameters, or its effective equivalent
#   error_root (fit, rows) -> a stand-in for a residual that says too little; see high-leverage.R
#   covariance (fit, type) -> of coef(fit); describe (object) -> lines for the header
#   variance   (fit, type) -> the variance block of the summary; errors (fit) -> for simulate()
family_of <- function(name) topenv()[[paste0(name, "_family")]]()

# The calling function's arguments. If `x` is a test or a fit, its settings stand in for those
# that were not given; for a caller that `fits` a model, so does its rank.
collect_arguments <- function(fits = FALSE) {
  frame <- parent.frame()
  names <- names(formals(sys.function(sys.parent())))
  names <- names[names != "..."]
  absent <- function(name) eval(call("missing", as.name(name)), frame)
  if (absent("x")) abort("argument", "`x`, the series, is missing.")
  lacks_rank <- fits && absent("r")
  arguments <- mget(names, frame)
  if (lacks_rank) arguments["r"] <- list(NULL)
  if (inherits(arguments$x, "ca_comparison")) {
    arguments$x <- deciding_test(check_format(arguments$x))
  }
  source <- arguments$x
  if (inherits(source, c("ca_test", "vecm_fit"))) {
    settings <- carried_settings(check_format(source))
    reused <- Filter(absent, intersect(names(settings), names))
    arguments[reused] <- settings[reused]
    arguments$reused <- reused
    if (lacks_rank && is.null(arguments$beta)) arguments$r <- source$rank
  }
  arguments
}

# The settings of a test or a fit as the arguments of another call. What belongs to a series or a
# date carries its name, so that it cannot end up with another.
carried_settings <- function(source) {
  settings <- source$settings
  carried <- function(value) structure(value, class = "volcoint_carried")
  if (!is.null(settings$beta)) settings$beta <- carried(source$beta)
  if (!is.null(settings$exog)) settings$exog <- carried(exog_table(source))
  if (is.array(settings$volatility)) attr(settings$volatility, "time") <- residual_time(source)
  settings
}

# The `index` of a fit, if it can apply to the table `x`. A simulated sample has no such column.
carried_index <- function(fit, x) {
  index <- fit$settings$index
  absent <- if (is.numeric(index)) {
    NCOL(x) <= ncol(fit$data$values)
  } else if (identical(index, "row.names")) {
    is.null(rownames(x))
  } else {
    is.character(index) && !all(index %in% clean_names(colnames(x)))
  }
  if (!absent) index
}

# `setup` holds `data` (as read) and `settings`; a test and a fit hold the same two fields.
prepare <- function(arguments, family) {
  settings <- list(
    K = check_count(arguments$K, "K", 1, most_lags),
    det = check_det(arguments$det),
    drift = check_flag(arguments$drift, "drift"),
    season = if (!is.null(arguments$season)) check_count(arguments$season, "season", 2),
    exog = arguments$exog,
    integration = check_count(arguments$integration, "integration", 1, most_lags),
    na = check_choice(arguments$na, "na", c("fail", "drop", "carry")),
    index = check_index(arguments$index)
  )
  x <- arguments$x
  reuses <- inherits(x, c("ca_test", "vecm_fit"))
  data <- if (reuses) x$data else read_series(x, settings$na, settings$index)
  if (ncol(data$values) > family$most) {
    abort(
      "limit", "`x` has ", ncol(data$values), " series; the limit for this method is ", family$most,
      ". Each column must be one series."
    )
  }
  if (!is.null(settings$exog)) {
    settings[c("exog", "dated.exog")] <- read_exog(settings$exog, data, settings)
  }
  setup <- list(data = data, settings = settings)
  check_length(setup)
  if (!is.null(settings$season)) settings$periods <- season_periods(data$time, settings$season)
  setup$settings <- c(settings, family$check(arguments, setup))
  setup
}

# The rows that only start the recursion.
presample <- function(settings) as.double(settings$K) + settings$integration - 1

model_sizes <- function(setup) {
  settings <- setup$settings
  p <- ncol(setup$data$values)
  list(
    n = nrow(setup$data$values) - presample(settings), p = p,
    k = as.double(p) * settings$K + term_count(settings)
  )
}

# The residual covariance needs p more rows than there are regressors.
check_length <- function(setup) {
  sizes <- model_sizes(setup)
  rows <- nrow(setup$data$values)
  needed <- rows - sizes$n + sizes$k + sizes$p + 1
  if (rows < needed) {
    abort(
      "short", "There are too few rows: `x` has ", whole(rows), ", and ",
      counted(sizes$p, "series", "series"), " with K = ", setup$settings$K,
      " and these terms need at least ",
      whole(needed), ". Use more rows, a smaller K, or fewer series."
    )
  }
}

check_workspace <- function(setup, family, copies = 1, more = 0) {
  sizes <- model_sizes(setup)
  shared <- sizes$n * (3 * sizes$k + 12 * sizes$p) + 4 * (sizes$k + sizes$p)^2
  check_memory(copies * (shared + family$memory(sizes, setup$settings)) + more)
}

series_names <- function(setup) colnames(setup$data$values)

# The time of the rows that have a residual.
residual_time <- function(setup) subset_time(setup$data$time, -seq_len(presample(setup$settings)))

# The series that the model describes: the (d - 1)-th differences.
analysed_levels <- function(setup) {
  order <- setup$settings$integration - 1
  if (order == 0) setup$data$values else diff(setup$data$values, differences = order)
}

# The deterministic and exogenous terms of the rows that have a residual.
sample_terms <- function(setup) {
  settings <- setup$settings
  rows <- (presample(settings) + 1):nrow(setup$data$values)
  periods <- sample_periods(setup)[rows]
  deterministic_terms(settings, rows, periods, settings$exog[rows, , drop = FALSE])
}

# See Sample in src/model/design.h.
core_sample <- function(setup, span = setup$settings$beta, terms = sample_terms(setup)) {
  c(list(levels = analysed_levels(setup), lags = setup$settings$K, span = span), terms)
}

# A statistic does not change when the levels are centred (given a constant), or the powers of time
# are made orthogonal to each other and to `exog`. Its bootstrap gains digits, and the coefficient
# of the highest power becomes the whole drift.
test_sample <- function(setup) {
  sample <- core_sample(setup, NULL)
  if (length(deterministic_case(setup$settings$det)) > 0) {
    means <- colMeans(sample$levels)
    sample$levels <- sample$levels - rep.int(means, rep.int(nrow(sample$levels), length(means)))
  }
  powers <- term_columns(setup$settings, "power")
  if (length(powers) > 1) {
    sample$unrestricted[, powers[-1]] <- poly(sample$unrestricted[, "trend"], length(powers) - 1)
  }
  columns <- if (length(powers) > 0) term_columns(setup$settings, "exog")
  if (length(columns) > 0) {
    given <- sample$unrestricted[, columns, drop = FALSE]
    left <- purge(given, sample$unrestricted[, powers, drop = FALSE])
    # A column that is itself a polynomial stays, so that the core can report it.
    own <- colSums(left^2) > 1e-24 * colSums(given^2)
    sample$unrestricted[, columns[own]] <- left[, own]
  }
  sample
}

# The names of the columns [W, X*] of the design.
regressor_names <- function(setup, terms = sample_terms(setup)) {
  series <- series_names(setup)
  lags <- rep(seq_len(setup$settings$K - 1), each = length(series))
  list(
    short_run = c(
      colnames(terms$unrestricted), if (length(lags) > 0) paste0("d.", series, ".l", lags)
    ),
    long_run = relation_names(series, colnames(terms$restricted))
  )
}

# The design as matrices: `short_run` (W), `long_run` (X*, or X* H) and `changes`.
design_matrices <- function(sample) {
  columns <- checked(core_design(sample))$columns
  p <- ncol(sample$levels)
  short <- ncol(sample$unrestricted) + p * (sample$lags - 1)
  part <- rep(1:3, c(short, ncol(columns) - short - p, p))
  lapply(
    c(short_run = 1, long_run = 2, changes = 3), function(j) columns[, part == j, drop = FALSE]
  )
}

# Names the column that the core found to depend on the earlier ones, and those that it depends on.
explain_collinearity <- function(setup, position) {
  sample <- test_sample(setup)
  columns <- do.call(cbind, design_matrices(sample))
  series <- paste("series", quoted(series_names(setup)))
  terms <- function(part) sprintf("the term %s", quoted(colnames(part))[seq_len(ncol(part))])
  owners <- c(
    terms(sample$unrestricted), rep(series, setup$settings$K), terms(sample$restricted), series
  )
  position <- min(position, ncol(columns))
  earlier <- columns[, seq_len(position - 1), drop = FALSE]
  weights <- if (position > 1) qr.coef(qr(earlier), columns[, position])
  shares <- abs(weights) * sqrt(colSums(earlier^2))
  involved <- setdiff(
    owners[which(shares > 1e-5 * sqrt(sum(columns[, position]^2)))], owners[position]
  )
  cause <- if (length(involved) > 0) {
    paste("is an exact linear function of", listed(involved))
  } else {
    "is constant, or follows exactly from its own past"
  }
  abort(
    "collinear", "The data are collinear: in the sample, ", owners[position], " ", cause,
    ". Remove one of the series or regressors involved."
  )
}
