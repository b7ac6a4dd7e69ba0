# The same model on other rows or series.

# The setup of a fit for some consecutive rows. A regime of which they hold too little is left out.
cut_rows <- function(fit, rows) {
  rows <- rows_of_long_regimes(fit, rows)
  with_window_relations(cut_terms(fit, rows), fit, rows)
}

rows_of_long_regimes <- function(fit, rows) {
  if (is.null(fit$settings$breaks)) {
    return(rows)
  }
  regimes <- findInterval(rows, fit$settings$breaks) + 1
  lengths <- tabulate(regimes)[regimes]
  rows[lengths >= min(shortest_regime(fit$settings), max(lengths))]
}

# The same but for the restrictions, which are still those of the whole.
cut_terms <- function(fit, rows) {
  setup <- sliced_setup(fit, rows)
  if (is.array(fit$settings$volatility)) {
    periods <- match(rows[residual_rows(setup)], residual_rows(fit))
    setup$settings$volatility <- fit$settings$volatility[, , periods, drop = FALSE]
  }
  check_regimes(setup)
  without_idle_regressors(setup)
}

sliced_setup <- function(fit, rows) {
  setup <- setup_of(fit)
  setup$data <- keep_rows(fit$data, rows)
  setup$settings <- by_each_term(fit$settings, "cut", fit$settings, rows)
  setup$settings$restarts <- places_among(fit$settings$restarts, rows)
  setup$settings$absent <- if (!is.null(setup$settings$restarts)) {
    fit$settings[["absent"]][fit$settings$restarts %in% rows[-1]]
  }
  setup
}

# The setup of `part`, which was cut from the fit, on `rows` that begin with its own. It keeps its
# columns, so a later break or dummy has no effect.
continued_rows <- function(part, fit, rows) {
  longer <- sliced_setup(fit, rows)
  settings <- part$settings
  if (!is.null(settings$season)) settings$kept.seasons <- seen_seasons(settings)
  for (name in c("weak.values", "periods", "restarts", "absent")) {
    settings[[name]] <- longer$settings[[name]]
  }
  for (name in intersect(regressor_arguments, given_paths(settings))) {
    settings[[name]] <- longer$settings[[name]][, colnames(settings[[name]]), drop = FALSE]
  }
  list(data = longer$data, settings = settings, family = part$family)
}

# Has the model the same columns on any rows? The core can then count other rows of one sample.
has_uniform_windows <- function(fit) {
  settings <- fit$settings
  all(has_trait(settings, "textbook")) && !has_calendar_seasons(settings) &&
    is.null(settings$restarts) && is.null(settings$finds.outliers) && !is_restricted(fit)
}

# The fewest rows on which a fit's model might be estimated.
shortest_window <- function(fit) {
  sizes <- model_sizes(fit)
  presample(fit$settings) + sizes$k + sizes$p + 1
}

check_window_length <- function(setup) {
  check_length(setup)
  family_settings(setup, c(setup$settings, list(reused = "volatility")))
}

# Where those of the `starts` stand that lie after the first of the `rows`; NULL if none does.
places_among <- function(starts, rows) {
  inside <- starts[starts > rows[1] & starts <= last_of(rows)]
  if (length(inside) > 0) inside - rows[1] + 1L
}

# The setup of some of the series, all modelled, and without the terms of these `kinds`.
cut_series <- function(setup, series, kinds = character()) {
  setup <- setup_of(setup)
  setup$data$values <- whole_data(setup)$values[, series, drop = FALSE]
  setup$settings[unlist(lapply(term_kinds[c(drawn_kinds, kinds)], `[[`, "settings"))] <- NULL
  setup
}

# The fit's model as one with `lags` lags in levels, of which the added ones are zero. So it has the
# rows that such a model has.
with_zero_lags <- function(fit, lags) {
  setup <- restricted_to(setup_of(fit))
  setup$settings$K <- lags
  if (is.array(fit$settings$volatility)) {
    periods <- match(residual_rows(setup), residual_rows(fit))
    setup$settings$volatility <- fit$settings$volatility[, , periods, drop = FALSE]
  }
  shape <- model_shape(setup, fit$rank)
  held <- fit_equations(fit)
  held$short_run <- on_columns(held$short_run, column_names(fit, "short_run"), shape)
  added <- list(equations = without_lags(setup, shape, fit$settings$K:(lags - 1)))
  added$text <- equation_text(added$equations, shape)
  restricted_to(setup, check_restrictions(added, shape, held, equation_text(held, shape)))
}

# The equations that leave the changes at these `lags` out of every equation.
without_lags <- function(setup, shape, lags) {
  columns <- which(model_of(setup)$columns$short_run$lag %in% lags)
  fixed_cells(shape, "short_run", short_run_cells(shape, seq_along(shape$series), columns))
}

# Drops the user's regressors that the other terms already span.
without_idle_regressors <- function(setup) {
  present <- regressor_kinds[lengths(setup$settings[kind_settings[regressor_kinds]]) > 0]
  if (length(present) == 0) {
    return(setup)
  }
  model <- model_of(with_free_constant(setup))
  kinds <- unlist(lapply(model$columns, function(labels) labels$kind[is.na(labels$series)]))
  order <- order(kinds %in% present)
  parts <- qr(cbind(model$centred$unrestricted, model$centred$restricted)[, order, drop = FALSE])
  for (kind in present) {
    name <- kind_settings[[kind]]
    kept <- which(kinds == kind) %in% order[parts$pivot[seq_len(parts$rank)]]
    setup$settings[name] <- list(if (any(kept)) setup$settings[[name]][, kept, drop = FALSE])
  }
  setup
}

# A fit's given or restricted relations, on the rows of beta that a window has. Those are
#
#   beta_window = beta[kept, ] + M beta[dropped, ],
#
# since a dropped term can live on in a kept one. After a break, the constant is the sum of const
# and const.break1.
with_window_relations <- function(setup, fit, rows) {
  if (!is_restricted(fit)) {
    return(setup)
  }
  shape <- model_shape(setup, fit$rank)
  kept <- rownames(fit$beta) %in% shape$rows
  absorbed <- absorbed_terms(setup, fit, rows, rownames(fit$beta)[!kept], shape$rows)
  known <- known_beta(fit)
  if (!is.null(known)) {
    known <- known[kept, , drop = FALSE] + absorbed %*% known[!kept, , drop = FALSE]
    return(restricted_to(setup, known = known))
  }
  held <- fit_equations(fit)
  dropped <- rep(!kept, each = fit$rank)
  own <- held$beta$weights[, dropped, drop = FALSE]
  left <- own - held$beta$weights[, !dropped, drop = FALSE] %*% (absorbed %x% diag(fit$rank))
  held$beta$weights[, dropped] <- left * (abs(left) > cancellation * abs(own))
  equations <- new_equations(
    shape, beta = without_unknowns(held$beta, dropped), alpha = held$alpha,
    short_run = on_columns(held$short_run, column_names(fit, "short_run"), shape, is_free = TRUE)
  )
  added <- list(text = fit$settings$restrictions$text, equations = equations)
  restricted_to(setup, check_restrictions(added, shape))
}

# M: the coefficients of the `dropped` terms of the fit's relations on the `kept` rows of beta, in a
# window of these `rows`. The window's terms span them exactly.
absorbed_terms <- function(setup, fit, rows, dropped, kept) {
  absorbed <- matrix(0, length(kept), length(dropped), dimnames = list(kept, NULL))
  own <- lapply(given_terms(model_of(setup)), without_skipped, setup)
  if (length(dropped) == 0 || ncol(own$restricted) == 0) {
    return(absorbed)
  }
  old <- term_values(fit$settings, rows[residual_rows(setup)], NULL, "restricted")
  old <- old$restricted[, dropped, drop = FALSE]
  inside <- seq_len(ncol(own$restricted))
  weights <- qr.coef(qr(cbind(own$restricted, own$unrestricted)), old)[inside, , drop = FALSE]
  matters <- abs(weights) * sqrt(colSums(own$restricted^2)) >
    1e-8 * rep(sqrt(colSums(old^2)), each = length(inside))
  absorbed[colnames(own$restricted), ] <- ifelse(matters %in% TRUE, signif(weights, 12), 0)
  absorbed
}
