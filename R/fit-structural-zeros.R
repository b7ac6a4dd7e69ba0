# Structural shocks from zeros in the impact and the long-run matrix; see ?vecm.structural.

# The logical matrices `impact` and `long.run` of the zeros, named by series and shock.
check_zeros <- function(impact, long_run, series) {
  p <- length(series)
  given <- Filter(Negate(is.null), list(impact = impact, long.run = long_run))
  shocks <- c(Filter(Negate(is.null), lapply(given, colnames)), list(series))[[1]]
  zeros <- Map(function(value, name) {
    wanted <- paste0("a ", p, " x ", p, " matrix of NA (free) and 0")
    is_numeric <- is.numeric(value) || is.logical(value)
    if (!is_numeric || !identical(dim(value), c(p, p))) reject(name, wanted, value)
    other <- which(value != 0 | is.nan(value))
    if (length(other) > 0) {
      abort("argument", "`", name, "` must be ", wanted, ", but it holds ", value[other[1]], ".")
    }
    order <- match_names(colnames(value), clean_names(shocks), name, FALSE)
    !is.na(rows_by_name(value, series, name)[, order, drop = FALSE])
  }, given, names(given))
  zeros[setdiff(c("impact", "long.run"), names(zeros))] <- list(matrix(FALSE, p, p))
  lapply(zeros, `dimnames<-`, list(series, repair_names(clean_names(shocks), "shocks")))
}

# See ImpactProblem in src/estimate/structural/zeros.h.
impact_problem <- function(zeros, effects, covariance) {
  restrictions <- lapply(seq_len(nrow(effects)), function(j) {
    rbind(diag(nrow(effects)), effects)[c(zeros$impact[, j], zeros$long.run[, j]), , drop = FALSE]
  })
  list(covariance = covariance, restrictions = restrictions)
}

shocks_by_zeros <- function(fit, zeros, draws, threads) {
  effects <- long_run_effects(fit_var(fit), fit)
  problem <- impact_problem(zeros, effects, fit$Sigma)
  count <- count_zeros(problem, colnames(zeros$impact), fit$rank)
  maxima <- checked(core_impact_maxima(problem))$maxima
  best <- maxima[[1]]
  impact <- `dimnames<-`(replace(best$impact, zeros$impact, 0), dimnames(zeros$impact))
  impact <- with_signs(impact, effects %*% impact, zeros)
  weights <- shock_weights(impact)
  path <- matrix(covariance_path(fit), length(impact))
  found <- list(
    impact = impact, zeros = zeros, variances = t(row_kronecker(weights, weights) %*% path),
    notes = zero_notes(maxima, weights, count)
  )
  if (any(count$rotates)) found$others <- impact[, count$rotates, drop = FALSE]
  if (count$surplus > 0) {
    plan <- bootstrap_plan(draws, threads)
    found$test <- surplus_test(fit, found, best$distance, count$surplus, plan)
  }
  found
}

# The `surplus` of independent zeros, which restrict the covariance, and for each shock whether it
# `rotates` with others while the covariance stays as it is. If all do, that is an error.
count_zeros <- function(problem, shocks, rank) {
  p <- length(shocks)
  ranks <- checked(core_impact_ranks(problem))
  if (ranks$singular) {
    abort(
      "identification", "These zeros make the impact matrix singular: some shocks could not be ",
      "told apart, or a series would have none. A fit of rank ", rank, " has at most ",
      counted(rank, "transitory shock"), "."
    )
  }
  if (any(ranks$rotates)) {
    zeros <- p^2 - ranks$parameters
    (if (all(ranks$rotates)) abort else inform)(
      "identification", "The shocks ", listed(quoted(shocks[ranks$rotates])), " are not ",
      "identified: mixtures of them meet the same zeros. There ", if (zeros == 1) "is " else "are ",
      counted(zeros, "independent zero"), " in `impact` and `long.run`, and these shocks need ",
      ranks$parameters - ranks$identified, " more.",
      if (!all(ranks$rotates)) " They are taken as one block."
    )
  }
  list(surplus = p * (p + 1) / 2 - ranks$identified, rotates = ranks$rotates)
}

# The series that belongs to each shock: that of its name if all have one, or else of its place.
own_series <- function(impact) {
  own <- match(colnames(impact), rownames(impact))
  if (anyNA(own)) seq_along(own) else own
}

with_signs <- function(impact, long_run, zeros) {
  own <- own_series(impact)
  signs <- vapply(seq_along(own), function(j) {
    shares <- impact[, j] / sqrt(rowSums(impact^2))
    effects <- c(
      shares[own[j]], if (!zeros$long.run[own[j], j]) long_run[own[j], j],
      shares[which.max(abs(shares))]
    )
    sign(effects[effects != 0][1])
  }, 0)
  impact * rep(signs, each = nrow(impact))
}

zero_notes <- function(maxima, weights, count) {
  best <- maxima[[1]]
  fits_as_well <- vapply(maxima, function(other) {
    gaps <- abs(weights %*% other$impact) - diag(nrow(weights))
    other$converged && other$distance < best$distance + 1e-9 &&
      max(abs(gaps[, !count$rotates])) > 1e-3
  }, NA)
  if (count$surplus == 0 && best$distance > 1e-8) {
    "No impact matrix with these zeros has the residuals' covariance. This is the nearest one."
  } else if (!best$converged) {
    "The search for the impact matrix did not converge."
  } else if (any(fits_as_well)) {
    paste(
      "These zeros identify the shocks only locally: another impact matrix fits as well. To be",
      "sure of one, give the shocks p - 1, p - 2, ..., 0 independent zeros."
    )
  }
}

# The impact matrix and its `distance` for a draw's VAR and covariance; NULL if the search fails.
# `found` has the `zeros`, and the `impact` of all shocks.
drawn_zero_impact <- function(found, fit, phi, covariance) {
  problem <- impact_problem(found$zeros, long_run_effects(phi, fit), covariance)
  result <- core_impact_near(problem, found$impact)
  if (isTRUE(result$converged)) {
    result$impact[found$zeros$impact] <- 0
    result
  }
}

# Independent signs make the shocks uncorrelated, so the draws meet the null hypothesis.
surplus_test <- function(fit, found, distance, df, plan) {
  draws <- numeric()
  if (plan$draws > 0) {
    lagged <- columns_of(fit, "change")
    draws <- vapply(drawn_fits(fit, c(plan, shock_flips(found$impact))), function(draw) {
      drawn <- if (!is.null(draw)) {
        drawn_zero_impact(found, fit, record_var(draw, lagged), draw$covariance)
      }
      c(fit$nobs * drawn$distance, NA)[1]
    }, 0)
  }
  method <- "Likelihood-ratio test of the surplus zeros, with the p-value"
  fields <- chisq_fields(fit$nobs * distance, df, draws)
  new_htest(fields, paste(method, p_value_words(plan$draws)), fit)
}
