# The shocks of an impulse analysis: their impact matrix, and its bootstrap draws.

# The `fit`, the `type` of the shocks, their `impact`, any `notes`, and what they add to the `plan`
# of the draws. `drawn(draw, phi, covariance)` gives the impact, or NULL, for one of drawn_fits(),
# its VAR and a drawn covariance. `is_other` marks the shocks that are not identified.
impulse_shocks <- function(object, type) {
  types <- c("orthogonal", "generalized")
  if (inherits(object, "vecm_structural")) {
    if (!identical(type, types) && !identical(type, "structural")) {
      abort("argument", "Structural shocks are already identified, so they take no `type`.")
    }
    return(structural_shocks(upgrade(object)))
  }
  fit <- check_estimated(object)
  type <- check_choice(type, "type", types)
  impact_of <- function(draw, phi, covariance) {
    if (type == "orthogonal") {
      t(chol(covariance))
    } else {
      covariance / rep(sqrt(diag(covariance)), each = nrow(covariance))
    }
  }
  list(
    fit = fit, type = type, impact = impact_of(covariance = fit$Sigma), drawn = impact_of,
    is_other = logical(nrow(fit$Sigma))
  )
}

structural_shocks <- function(structural) {
  fit <- structural$fit
  shocks <- impulse_shocks(fit, "orthogonal")
  structural$impact <- whole_impact(structural)
  shocks$is_other <- colnames(structural$impact) %in% colnames(structural[["others"]])
  shocks[c("type", "impact", "notes")] <- list("structural", structural$impact, structural$notes)
  if (structural$identify == "zeros") {
    shocks$drawn <- function(draw, phi, covariance) {
      drawn_zero_impact(structural, fit, phi, covariance)$impact
    }
    return(shocks)
  }
  # One sign for all the shocks would keep their products, and with them the estimate.
  shocks$plan <- shock_flips(structural$impact)
  shocks$plan$shocks <- c(shock_volatility(fit), structural[c("impact", "garch")])
  # The draw has the directions of the shocks, and the drawn covariance gives them their sizes.
  weights <- shock_weights(structural$impact)
  shocks$drawn <- function(draw, phi, covariance) {
    sizes <- sqrt(rowSums(weights %*% covariance * weights))
    draw$impact * rep(sizes, each = length(sizes))
  }
  shocks
}

# A matrix that sums the shocks into parts: each identified one, and the block of the others.
shock_parts <- function(shocks) {
  own <- which(!shocks$is_other)
  parts <- diag(length(shocks$is_other))[, own, drop = FALSE]
  if (any(shocks$is_other)) parts <- cbind(parts, shocks$is_other)
  `colnames<-`(parts, make.unique(c(colnames(shocks$impact)[own], "others"))[seq_len(ncol(parts))])
}

# The VAR `phi`, the `impact` and the `coefficients` of the fit itself.
estimated_model <- function(shocks) {
  fit <- shocks$fit
  list(phi = fit_var(fit), impact = shocks$impact, coefficients = core_coefficients(fit))
}

# The same for each draw that did not fail.
drawn_models <- function(shocks, plan) {
  fit <- shocks$fit
  draws <- drawn_fits(fit, c(plan, shocks$plan))
  covariances <- draw_covariances(fit, plan$draws, family_of(fit)$given_path)
  lagged <- columns_of(fit, "change")
  models <- lapply(which(lengths(draws) > 0), function(j) {
    phi <- record_var(draws[[j]], lagged)
    impact <- shocks$drawn(draws[[j]], phi, covariances[[j]])
    list(phi = phi, impact = impact, coefficients = draws[[j]], is_drawn = TRUE)
  })
  Filter(function(model) !is.null(model$impact), models)
}

# The `estimate` of measure(model) and, with draws, its `lower` and `upper` percentiles, the number
# of draws that `failed`, and `notes` on those. A band also spans a correction of itself, which
# depends on the `kinds` of its cell. With f for the factor by which the residuals are too small:
#   "share"       has none;
#   "sized"       grows with the shocks' size, and is multiplied by f;
#   "unit"        has an error that is multiplied by f;
#   "multiplier"  the same, once it has lost its bias. That is the draws' median less the estimate,
#                 and the draws hold it twice.
measure_with_bands <- function(shocks, measure, plan, level, kinds) {
  estimate <- measure(estimated_model(shocks))
  if (plan$draws == 0) {
    return(list(estimate = estimate))
  }
  check_memory(3 * plan$draws * length(estimate))
  values <- vapply(drawn_models(shocks, plan), function(model) c(measure(model)), c(estimate))
  values <- matrix(values, length(estimate))
  values <- values[, !is.na(colSums(values[!is.na(estimate), , drop = FALSE])), drop = FALSE]
  bands <- apply(values, 1, quantile, interval_tails(level), names = FALSE, type = 6, na.rm = TRUE)
  kinds <- rep(rep_len(kinds, length(estimate)), each = 2)
  middle <- rep(c(estimate), each = 2) * (kinds != "sized")
  medians <- rep(apply(values, 1, median), each = 2)
  bias <- ifelse(kinds == "multiplier", medians - middle, 0)
  factor <- ifelse(kinds == "share", 1, sqrt(unbiasing_factor(shocks$fit)))
  widened <- middle - bias + (bands - middle - bias) * factor
  failed <- plan$draws - ncol(values)
  c(
    list(
      estimate = estimate, lower = pmin(estimate, bands[1, ], widened[1, ]),
      upper = pmax(estimate, bands[2, ], widened[2, ]), failed = failed
    ),
    if (failed > 0) list(notes = failed_draws_note(failed, plan$draws))
  )
}
