# Every function that takes a fit, as the cross calls it. A new function or option joins here.

# `call` takes a fit and its case, and may draw its options. `reading` turns the result into numbers
# that depend on neither units, origins nor names, and unless they are `ordered` not on the order of
# the series. `when` takes the case's options and the fit.
cross_call <- function(call, reading = NULL, when = function(options, fit) TRUE, ordered = FALSE) {
  list(call = call, reading = reading, when = when, ordered = ordered)
}

is_joint <- function(options, fit) !is_one_step(options$method)
has_relations <- function(options, fit) options$r > 0
has_pair <- function(options, fit) options$p > 1
has_lags <- function(options, fit) options$K > 1
has_own_path <- function(options, fit) !identical(options$volatility, "garch")
has_one_trend <- function(options, fit) {
  options$p > 1 && options$r == options$p - 1 && options$weak == "no"
}
# With these options a rank test simulates its limit, which takes longer than all other calls.
can_test_rank <- function(options, fit) {
  is_tabulated <- options$breaks == 0 && options$weak == "no" && options$family != "garch"
  is_tabulated || (options$patient && !is_filtered(fit) && !identical(options$driver, "ect"))
}
can_compare <- function(options, fit) {
  can_test_rank(options, fit) && options$p == 2 && !is_filtered(fit)
}
all_of <- function(...) {
  conditions <- list(...)
  function(options, fit) all(vapply(conditions, function(holds) holds(options, fit), NA))
}

# Does each relation mean the same in the twin? Otherwise the order of the series normalises it.
is_pinned <- function(case) {
  options <- case$options
  !options$restriction %in% c("text", "constant") || options$r == 1
}

few_draws <- function(case) if (case$options$family == "garch") 1 else one_of(0, 5)

plain_numbers <- function(table) {
  if (is.data.frame(table)) table <- table[vapply(table, is.numeric, NA)]
  table <- as.matrix(table)
  matrix(as.double(table), nrow(table), dimnames = list(NULL, colnames(table)))
}

modelled_units <- function(case) case$units[seq_along(case$series)]

# Series in columns, back in the units of the first case. `levels` have an origin too.
restored <- function(table, case, levels = FALSE) {
  values <- t(plain_numbers(table)[, case$series, drop = FALSE]) / modelled_units(case)
  values - levels * case$origins[seq_along(case$series)]
}

# A GARCH draw is fitted too roughly for its p-value to be the same in the twin.
test_reading <- function(test, case) {
  c(test$statistic, test$parameter, test$df, if (accuracy_of(case) < 1e-3) test$p.value)
}

# The z values of the coefficients that no origin moves, in the order of their plain names.
z_reading <- function(table, case) {
  terms <- gsub("[{](.)[}] %s", "\\1", table$term)
  blocks <- c("Gamma", "exog", "weak.exog", if (is_pinned(case)) c("alpha", "beta"))
  kept <- table$block %in% blocks & !grepl(":(const|trend)$", terms)
  c(0, table$statistic[kept][order(terms[kept])])
}

anova_reading <- function(table, case) table[c("Df", "Chisq", "Pr(>Chisq)")]

recursive_zeros <- function(p) replace(matrix(NA, p, p), upper.tri(diag(p)), 0)

# r transitory shocks, with what else it takes to identify three shocks.
transitory_shocks <- function(fit, case) {
  p <- case$options$p
  impact <- long_run <- matrix(NA, p, p)
  long_run[, p + 1 - seq_len(fit$rank)] <- 0
  if (p == 3 && fit$rank == 1) long_run[1, 2] <- 0
  if (p == 3 && fit$rank == 2) impact[2, 3] <- 0
  vecm.structural(fit, impact = impact, long.run = long_run, B = 0)
}

impulse_reading <- function(responses, case) {
  sweep(responses$irf[, case$series, , drop = FALSE], 2, modelled_units(case), `/`)
}

share_reading <- function(shares, case) {
  rows <- match(case$series, shares$average$series)
  modified <- shares$intervals$estimate[shares$intervals$measure == "modified"]
  c(shares$average[rows, c("lower", "upper")], modified[rows])
}

rank_test <- function(fit, case) {
  level <- one_of(0.05, 0.1)
  switch(case$options$family,
    johansen = ca.johansen(
      fit, type = one_of("trace", "eigen"), small.sample = one_of(FALSE, TRUE), B = 5, level = level
    ),
    garch = ca.garch(fit, type = "lr", limit = one_of("normal", "robust"), B = 1, level = level),
    nsvol = ca.nsvol(fit, nsim = 19, B = 3, level = level)
  )
}

estimate_calls <- list(
  summary = cross_call(function(fit, case) {
    summary(fit, type = one_of("sandwich", "opg"), t.ratios = case$number %% 2 == 0)
  }, function(summary, case) summary$r.squared[case$series]),
  "paper's table" = cross_call(function(fit, case) {
    is_even <- case$number %% 2 == 0
    vecm.table(
      fit, digits = 2, type = "hessian", t.ratios = is_even, stars = !is_even,
      omit = if (is_even) "Gamma"
    )
  }),
  ggplot2 = cross_call(function(fit, case) {
    figures <- list(
      ggplot2::autoplot(fit, which = "volatility"), ggplot2::autoplot(vecm.history(fit))
    )
    nrow(ggplot2::layer_data(figures[[case$number %% 2 + 1]]))
  }),
  vcov = cross_call(function(fit, case) {
    vcov(fit, type = one_of("hessian", "opg"), complete = case$number %% 2 == 0)
  }),
  tidy = cross_call(function(fit, case) {
    tidy(fit, conf.int = TRUE, conf.level = 0.9, type = one_of("sandwich", "hessian"))
  }, z_reading),
  "short terms" = cross_call(function(fit, case) {
    tidy(fit, short.terms = TRUE, method = "wald", fixed = TRUE)
  }),
  confint = cross_call(function(fit, case) confint(fit, level = 0.9, type = "hessian")),
  "bootstrap interval" = cross_call(function(fit, case) {
    name <- one_of(paste0(case$series[1], ":ect1"), "half.life:ect1")
    confint(fit, parm = name, level = 0.8, method = "bootstrap", B = 19)
  }, when = function(options, fit) options$r > 0 && options$family == "johansen"),
  likelihood = cross_call(
    function(fit, case) c(attr(logLik(fit), "df"), nobs(fit), length(coef(fit)), glance(fit)$nobs),
    function(counts, case) counts
  ),
  tables = cross_call(function(fit, case) list(augment(fit), as.data.frame(fit))),
  fitted = cross_call(function(fit, case) fitted(fit), restored),
  residuals = cross_call(
    function(fit, case) residuals(fit, type = "standardized"),
    function(errors, case) rowSums(plain_numbers(errors)^2)
  ),
  "volatility path" = cross_call(function(fit, case) vol.path(fit), function(path, case) {
    path[case$series, case$series, ] / c(tcrossprod(modelled_units(case)))
  }),
  plots = cross_call(function(fit, case) {
    kinds <- c("relations", "correlation")[c(fit$rank > 0, case$options$p > 1)]
    plot(fit, which = sample(c("volatility", "residuals", kinds), 1))
    utils::capture.output(print(fit, digits = 3))
    TRUE
  }),
  relations = cross_call(function(fit, case) vecm.ect(fit), when = has_relations),
  "half-lives" = cross_call(
    function(fit, case) half.life(fit), function(lives, case) if (is_pinned(case)) lives else 0,
    has_relations, ordered = TRUE
  ),
  representation = cross_call(
    function(fit, case) vecm.represent(fit, n.ahead = 3, tol = 1e-8, Sigma = fit$Sigma),
    function(parts, case) parts$eigenvalues
  ),
  vars = cross_call(function(fit, case) as.vec2var(fit), when = function(options, fit) {
    options$weak == "no" && !options$input %in% c("holes", "intraday")
  })
)

# One unit of each series, in the units of the first case, against its origin.
case_weights <- function(case) {
  weights <- setNames(c(1, -0.5, 0.2)[seq_along(case$series)] / modelled_units(case), case$series)
  c(weights, const = -sum(weights * modelled_units(case) * case$origins[seq_along(weights)]))
}

# Simulated quantiles depend on the order of the series, and follow a GARCH fit's rough estimates.
drawn_reading <- function(values, case) if (accuracy_of(case) < 1e-3) values else 0

# As for a fit, rounding may decide whether a refit converges.
past_forecasts <- function(fit, case) {
  last <- nrow(fit$data$values)
  past <- vecm.backtest(
    list(own = fit), start = case_row(case, fit, last - 9), n.ahead = 2,
    refit = one_of(NULL, 1, 4), window = one_of(NULL, last - 20), weights = case_weights(case),
    level = 0.8, risk = 0.1, errors = one_of("model", "residuals"), nsim = 500, conditional = TRUE
  )
  if (any(grepl("did not converge", past$failures$reason))) abort("refit", failure_words(past))
  past
}

forecast_calls <- list(
  forecast = cross_call(function(fit, case) {
    case_forecast(fit, case, nrow(fit$data$values) + 1:3, level = 0.9)
  }, function(forecast, case) {
    exact <- if (case$options$family == "garch") 1 else 1:3
    list(restored(forecast$mean, case, TRUE), restored(forecast$upper, case, TRUE)[, exact])
  }),
  scenario = cross_call(function(fit, case) {
    last <- nrow(fit$data$values)
    given <- as_input(case, case$values[, case$series[1], drop = FALSE], last + 1:2)
    case_forecast(
      fit, case, last + 1:3, level = c(0.5, 0.8), weights = case_weights(case), given = given,
      errors = one_of("model", "residuals")
    )
  }, function(forecast, case) lapply(forecast[c("mean", "se")], plain_numbers)),
  risk = cross_call(function(fit, case) {
    future <- case_future(case, nrow(fit$data$values) + 1:2)
    vecm.risk(
      fit, weights = case_weights(case), n.ahead = 2, level = c(0.05, 0.1), nsim = 1000,
      errors = one_of("model", "residuals"), exog = future[["exog"]], newdata = NULL,
      weak.exog = future$weak.exog, exog.restricted = future$exog.restricted,
      variance.exog = future$variance.exog
    )
  }, function(risk, case) drawn_reading(risk[c("VaR", "ES")], case), ordered = TRUE),
  paths = cross_call(function(fit, case) {
    future <- case_future(case, nrow(fit$data$values) + 1:3)
    simulate(
      fit, seed = 1, n = 3, from = "end", errors = one_of("model", "residuals"),
      exog = future[["exog"]], weak.exog = future$weak.exog,
      exog.restricted = future$exog.restricted, variance.exog = future$variance.exog
    )
  }, function(path, case) restored(path, case, TRUE), ordered = TRUE),
  backtest = cross_call(
    past_forecasts, function(past, case) past$forecasts[c("actual", "mean")],
    has_own_path
  ),
  filter = cross_call(
    function(fit, case) residuals(case_filter(fit, case, nrow(fit$data$values) + 1:5)), restored
  ),
  simulate = cross_call(
    function(fit, case) simulate(fit, nsim = 1, seed = 1, n = 50),
    function(sample, case) restored(sample, case, TRUE), ordered = TRUE
  ),
  responses = cross_call(function(fit, case) {
    vecm.irf(fit, n.ahead = 3, type = "orthogonal", B = few_draws(case), level = 0.9)
  }, impulse_reading, ordered = TRUE),
  multipliers = cross_call(function(fit, case) {
    every <- seq_len(case$options$p + length(outside_series(fit)))
    vecm.irf(fit, 3, B = few_draws(case), cumulative = TRUE, unit = TRUE, impulse = rev(every))
  }),
  history = cross_call(function(fit, case) {
    history <- vecm.history(fit)
    sums <- rowSums(history$contributions, dims = 2) + plain_numbers(
      na.omit(unclass(history$baseline))
    )
    own <- utils::tail(estimated_fit(fit)$data$values, nrow(sums))
    sizes <- rep(apply(abs(own), 2, max), each = nrow(own))
    if (!has_explosive_root(fit)) verify_same("history adds up", sums / sizes, own / sizes)
    history
  }, function(history, case) restored(history$baseline, case, TRUE)),
  "package forecast" = cross_call(function(fit, case) {
    future <- case_future(case, nrow(fit$data$values) + 1:2)
    ahead <- suppressMessages(forecast::forecast(
      fit, h = 2, level = 90, exog = future[["exog"]], weak.exog = future$weak.exog, nsim = 1000,
      exog.restricted = future$exog.restricted, variance.exog = future$variance.exog
    ))
    vapply(ahead$forecast, function(one) c(one$mean), numeric(2))
  }, function(means, case) restored(means, case, TRUE)),
  decomposition = cross_call(function(fit, case) {
    vecm.fevd(fit, n.ahead = c(3, Inf), type = "generalized", B = 0, level = 0.9)
  }, function(shares, case) shares$fevd[, case$series, case$series]),
  "volatility responses" = cross_call(function(fit, case) {
    shock <- if (case$number %% 2 == 0) setNames(-modelled_units(case), case$series)
    last <- residual_rows(fit)[max(which(term_hat_values(estimated_fit(fit)) <= 0.5))]
    if (is.null(shock)) shock <- case_row(case, fit, last)
    vecm.virf(fit, shock = shock, n.ahead = 3)
  }, function(responses, case) {
    shocked <- (responses$virf + responses$baseline)[, case$series, case$series, drop = FALSE]
    shocked / rep(tcrossprod(modelled_units(case)), each = 3)
  }, function(options, fit) options$family == "garch"),
  hedge = cross_call(function(fit, case) {
    hedge.ratio(
      fit, asset = case$series[1], hedge = case$series[-1], horizon = one_of(1, 3),
      B = one_of(0, 3), level = 0.5
    )
  }, function(hedge, case) c(hedge$reduction, hedge$removed$least.squares), has_pair),
  "price discovery" = cross_call(function(fit, case) {
    price.discovery(fit, B = one_of(0, 3), level = 0.5)
  }, share_reading, has_one_trend),
  "price discovery by period" = cross_call(function(fit, case) {
    price.discovery(fit, B = one_of(0, 2), by = ceiling(0.7 * nrow(fit$data$values)))
  }, share_reading, has_one_trend),
  "any statistic" = cross_call(function(fit, case) {
    variances <- function(fit) diag(fit$Sigma)[case$series] / modelled_units(case)^2
    vecm.bootstrap(fit, statistic = variances, B = 3, level = 0.5, block = one_of(NULL, 5))
  }, function(drawn, case) drawn_reading(drawn$table[-1], case), ordered = TRUE),
  "recursive shocks" = cross_call(function(fit, case) {
    vecm.structural(fit, impact = recursive_zeros(case$options$p), B = 0)
  }, function(shocks, case) shocks$impact / modelled_units(case), has_pair, ordered = TRUE),
  "transitory shocks" = cross_call(function(fit, case) {
    vecm.irf(transitory_shocks(fit, case), 3, B = few_draws(case))
  }, impulse_reading, function(options, fit) {
    options$r %in% seq_len(options$p - 1) && options$restriction != "alpha"
  }, ordered = TRUE),
  "permanent shock alone" = cross_call(function(fit, case) {
    shocks <- vecm.structural(fit, long.run = cbind(NA, matrix(0, fit$rank + 1, fit$rank)), B = 0)
    confint(shocks, B = 3)
    vecm.fevd(shocks, Inf, B = 0)
  }, function(shares, case) shares$fevd[, case$series, 1], function(options, fit) {
    options$p > 1 && options$r == options$p - 1 && options$restriction != "alpha"
  }),
  "volatility shocks" = cross_call(function(fit, case) {
    shocks <- vecm.structural(fit, identify = "volatility")
    vecm.fevd(shocks, 3, B = few_draws(case))
    if (has_one_trend(case$options)) price.discovery(shocks, B = few_draws(case))
    shocks
  }, function(shocks, case) {
    if (shocks$identified) shocks$impact[case$series, case$series] / modelled_units(case) else 0
  }, function(options, fit) options$p > 1 && options$family != "johansen")
)

test_calls <- list(
  check = cross_call(
    function(fit, case) vecm.check(fit, lags = one_of(4, 8), B = few_draws(case)),
    function(check, case) sort(check$tests$statistic)
  ),
  granger = cross_call(function(fit, case) {
    series <- case$series
    test.granger(fit, cause = series[length(series)], effect = series[1], B = few_draws(case))
  }, function(test, case) {
    c(test_reading(test, case), test$p.asymptotic)
  }, all_of(has_pair, is_joint)),
  "cause without an equation" = cross_call(function(fit, case) {
    test.granger(fit, case$options$p + seq_along(outside_series(fit)), B = few_draws(case))
  }, test_reading, all_of(is_joint, function(options, fit) length(outside_series(fit)) > 0)),
  "last lag" = cross_call(function(fit, case) {
    test.lag(fit, lags = case$options$K - 1, B = few_draws(case))
  }, test_reading, all_of(is_joint, has_lags)),
  "short run" = cross_call(function(fit, case) {
    text <- sprintf("`%1$s:d.%1$s.l1` = 0.1", case$series[1])
    restricted <- vecm.restrict(fit, text, B = few_draws(case))
    verify_same(
      "short run kept", update(restricted)$Gamma[[1]][case$series[1], case$series[1]], 0.1
    )
    tidy(restricted)
  }, z_reading, all_of(is_joint, has_lags, has_own_path)),
  "one spillover" = cross_call(function(fit, case) {
    moving <- setdiff(case$series, fit$settings$constant.variance)[1]
    test.spillover(fit, cause = setdiff(case$series, moving), effect = moving)
  }, function(test, case) test$p.value, function(options, fit) {
    has_terms <- isTRUE(options$spillover) || identical(options$correlation, "bekk")
    has_terms && options$p > max(1, length(fit$settings$constant.variance))
  }),
  series = cross_call(function(fit, case) {
    test.series(fit, B = if (case$options$family == "johansen") 3 else 0)
  }, function(tests, case) {
    as.data.frame(tests)[match(c(case$series, case$weak), tests$series), -1]
  }, all_of(has_relations, is_joint)),
  beta = cross_call(function(fit, case) {
    B <- if (is_joint(case$options)) few_draws(case) else 0
    test.beta(fit, H = true_relations(case), robust = one_of(FALSE, TRUE), B = one_of(0, B))
  }, test_reading, function(options, fit) {
    has_free_beta(options) && options$restriction %in% c("no", "alpha")
  }),
  alpha = cross_call(function(fit, case) {
    A <- `rownames<-`(diag(case$options$p)[, -case$options$p, drop = FALSE], case$series)
    if (case$options$p == 3 && fit$rank == 1) A <- (A + c(0, 0, 0.1)) * modelled_units(case)
    B <- if (is_joint(case$options)) few_draws(case) else 0
    test.alpha(fit, A = A, robust = one_of(FALSE, TRUE), B = one_of(0, B))
  }, test_reading, function(options, fit) {
    options$r %in% seq_len(options$p - 1) && options$restriction != "alpha"
  })
)

refit_calls <- list(
  windows = cross_call(function(fit, case) {
    step <- if (case$options$family == "garch") 200 else 60
    vecm.recursive(fit, window = one_of(NULL, 140), step = step, B = 5, level = one_of(NULL, 0.9))
  }, function(paths, case) c(paths$eigenvalues, paths$test$statistic, paths$test$p.value)),
  lags = cross_call(function(fit, case) {
    vecm.lags(fit, K.max = 4, criterion = one_of("BIC", "AIC", "HQ", "adaptive"))
  }, function(lags, case) lags$K),
  "rank test" = cross_call(rank_test, function(test, case) {
    table <- as.data.frame(test)
    test_reading(list(statistic = table$statistic, p.value = table$p.bootstrap), case)
  }, can_test_rank),
  advice = cross_call(function(fit, case) {
    ranks <- ca.compare(fit, B = 9, nsim = 19, level = 0.2)
    show_result("advised fit", one_of(vecm.fit(ranks), vecm.fit(ranks, r = 1)))
    ranks
  }, function(ranks, case) c(ranks$rank, ranks$link$p.value), can_compare),
  "break search" = cross_call(function(fit, case) {
    test <- ca.break(
      fit, K = 2, det = one_of("robust", "rconst", "rtrend"), family = case$options$family,
      r = one_of(NULL, 0), trim = 0.4, B = 5, level = 0.2
    )
    verify_same(
      "searched date", vecm.johansen(test, r = 1, breaks = test$date)$settings$breaks,
      test$settings$breaks
    )
    test
  }, function(test, case) test$table$statistic, all_of(has_own_path, function(options, fit) {
    options$family != "garch" || options$patient
  })),
  "fewer parameters" = cross_call(function(fit, case) {
    anova(update(fit, det = "const"), update(fit, det = "trend"), test = "LRT")
  }, anova_reading, function(options, fit) {
    options$family == "johansen" && options$restriction == "no" && !is_filtered(fit)
  }),
  "fewer lags" = cross_call(function(fit, case) {
    anova(update(fit, K = 1, det = "const"), update(fit, det = "const"))
  }, anova_reading, all_of(is_joint, has_lags, has_own_path, function(options, fit) {
    options$restriction == "no" && !is_filtered(fit)
  })),
  "constant variance" = cross_call(function(fit, case) {
    anova(vecm.johansen(fit), fit)
  }, anova_reading, function(options, fit) {
    options$family == "garch" && !isFALSE(options$correlation) && !is_bekk(options) &&
      !is_filtered(fit)
  }),
  spillovers = cross_call(function(fit, case) {
    anova(update(fit, spillover = FALSE), fit)
  }, anova_reading, function(options, fit) {
    isTRUE(options$spillover) && options$p > 1 && !is_filtered(fit)
  }),
  "GARCH path" = cross_call(
    function(fit, case) vecm.nsvol(fit, volatility = fit),
    when = function(options, fit) options$family == "garch"
  ),
  "other lags" = cross_call(
    function(fit, case) eval(update(fit, K = 3, evaluate = FALSE))$nobs, when = has_own_path
  ),
  "simulated data" = cross_call(
    function(fit, case) update(fit, x = simulate(fit, seed = 2))$nobs, when = has_own_path
  )
)

# These take the case's own table, or the fit in its place.
has_two_columns <- function(options, fit) options$p + (options$weak != "no") > 1

textbook_calls <- list(
  "unit roots" = cross_call(function(fit, case) {
    own <- mean_arguments(case, seq_len(cross_rows))
    test.unitroot(
      own$x, det = one_of("const", "trend"), lags = one_of(NULL, 2), B = 19, level = 0.1,
      bandwidth = one_of(NULL, 3), outliers = own$outliers, na = c(own$na, "fail")[1],
      index = own$index, gaps = own$gaps
    )
  }, function(tests, case) plain_numbers(tests[match(case$series, tests$series), ])),
  "Engle-Granger" = cross_call(function(fit, case) {
    own <- mean_arguments(case, seq_len(cross_rows))
    ca.engle(
      own$x, lags = one_of(NULL, 1), det = one_of("const", "trend"), B = 19, level = 0.1,
      leads = one_of(NULL, 0, 2), outliers = own$outliers, na = c(own$na, "fail")[1],
      index = own$index, gaps = own$gaps
    )
  }, function(test, case) test$sides[match(case$series, test$sides$series), -1], has_two_columns),
  bounds = cross_call(function(fit, case) {
    own <- mean_arguments(case, seq_len(cross_rows))
    ca.bounds(
      own$x, order = one_of(NULL, 2), det = one_of("rconst", "const", "rtrend", "trend"), B = 19,
      level = 0.1, season = own$season, exog = own[["exog"]], outliers = own$outliers,
      na = c(own$na, "fail")[1], index = own$index, gaps = own$gaps
    )
  }, function(test, case) tidy(test)[-1], has_two_columns, ordered = TRUE),
  screen = cross_call(function(fit, case) {
    own <- mean_arguments(case, seq_len(cross_rows))
    ca.screen(
      own$x, K = case$options$K, fdr = 0.1, pairs = rbind(c(case$series, case$weak)[1:2]), B = 99,
      min.rows = 20, index = own$index, seed = 1, checkpoint = NULL
    )
  }, function(screen, case) screen$statistic, has_two_columns),
  "textbook tests of a fit" = cross_call(function(fit, case) {
    one_of(test.unitroot, ca.engle, ca.bounds)(fit, B = 19)
  }, when = has_two_columns),
  "intervals of one equation" = cross_call(function(fit, case) {
    test <- one_of(ca.engle, ca.bounds)(fit, B = 19)
    confint(test, names(coef(test)), level = 0.9)
  }, when = has_two_columns)
)

cross_calls <- c(estimate_calls, forecast_calls, test_calls, refit_calls, textbook_calls)
