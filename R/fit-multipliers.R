# The responses of the modelled series to those that have no equation: dynamic multipliers.

# For each such series, its `name`, its `kind` of term, its column of X* as `level`, and its columns
# of W as `short_run`, by rising lag.
outside_series <- function(fit) {
  columns <- model_of(fit)$columns
  of_kind <- function(kind, block, names) {
    Map(function(place, name) {
      list(
        name = name, kind = kind, level = if (block == "long_run") place,
        short_run = switch(kind,
          exog = place,
          weak_level = which(columns$short_run$series %in% name)
        )
      )
    }, which(columns[[block]]$kind == kind), as.character(names))
  }
  c(
    of_kind("weak_level", "long_run", weak_names(fit)),
    of_kind("exog", "short_run", colnames(fit$settings[["exog"]])),
    of_kind("restricted_exog", "long_run", colnames(fit$settings[["exog.restricted"]]))
  )
}

outside_words <- function(outside) {
  vapply(outside, function(one) {
    paste("A rise of 1 in", one$name, if (one$kind == "exog") "for one period" else "that lasts")
  }, "")
}

outside_hint <- function(fit) {
  if (is_partial(fit)) {
    paste0("For the responses to it, add impulse = ", quoted(weak_names(fit)[1]), ".")
  }
}

# One sign for all errors would keep the covariance that the coefficient of a present change
# measures. So the series that are conditioned on get signs of their own.
apart_flips <- function(fit) {
  if (is_partial(fit)) list(resampler = "projections", projections = list(diag(nrow(fit$alpha))))
}

# A function of a model from estimated_model() or drawn_models(), which gives the responses of
# `count` periods to each of the `outside` series in turn. A rise at period 0 adds to the change of
# period h the coefficient of the series' lag h in W, and from period 1 on its column of Pi.
outside_responses <- function(fit, outside, count) {
  p <- nrow(fit$alpha)
  hidden_error <- hidden_errors(fit, length(outside) > 0)
  function(model) {
    coefficients <- model$coefficients
    relations <- coefficients$relations
    rows <- seq_len(nrow(fit$beta))
    # The core may have seen the two constants of a drift as one.
    if (nrow(relations) < length(rows)) rows <- rows[-constant_row(fit)]
    short_run <- coefficients$short_run + if (isTRUE(model$is_drawn)) hidden_error() else 0
    unlist(lapply(outside, function(one) {
      level <- coefficients$loadings %*% colSums(relations[rows %in% one$level, , drop = FALSE])
      pushes <- outer(seq_len(count) > 1, c(level))
      lags <- seq_len(min(count, length(one$short_run)))
      pushes[lags, ] <- pushes[lags, ] + t(short_run[, one$short_run[lags], drop = FALSE])
      generate(model$phi, pushes, matrix(0, length(model$phi), p))
    }))
  }
}

# A draw keeps the observed change of a row with its own dummy, and so shows no error in that
# dummy's coefficient. This gives a function that draws the missing part of Psi's error, from the
# errors that stand in for such rows in the sandwich.
hidden_errors <- function(fit, is_wanted) {
  regressors <- if (is_wanted && !is.null(fit$settings[["exog"]])) equation_regressors(fit)
  stand_ins <- if (!is.null(regressors)) stand_in_errors(fit, regressors)
  if (is.null(stand_ins)) {
    return(function() 0)
  }
  is_free <- short_run_status(fit) == "free"
  influence <- influence_rows(regressors)[stand_ins$rows, seq_len(ncol(is_free)), drop = FALSE]
  function() is_free * crossprod(stand_ins$errors * rnorm(nrow(influence)), influence)
}
