# The fitted GARCH variance: its matrices, moments, forecasts, standard errors and summary.

# The fields of a fit, from the core's columns with an entry for each variance parameter.
garch_fields <- function(result, setup) {
  parameters <- result$parameters
  series <- series_names(setup)
  p <- length(series)
  cells <- function(kind, lag) {
    chosen <- parameters$kind == kind & parameters$lag == lag
    values <- matrix(0, p, p, dimnames = list(series, series))
    values[cbind(parameters$series[chosen], parameters$source[chosen])] <-
      parameters$estimate[chosen]
    values
  }
  below <- cells("R", 0)
  garch <- list(
    omega = setNames(parameters$estimate[parameters$kind == "omega"], series),
    A = lapply(seq_len(setup$settings$order[1]), cells, kind = "A"),
    B = lapply(seq_len(setup$settings$order[2]), cells, kind = "B"),
    R = below + t(below) + diag(p)
  )
  name <- paste0(parameter_symbols(parameters), ":", series[parameters$series])
  paired <- parameters$kind %in% c("R", "A")
  name[paired] <- paste0(name[paired], ":", series[parameters$source[paired]])
  variances <- result$variances
  colnames(variances) <- series
  list(
    garch = garch, variances = variances,
    variance.parameters = new_frame(c(list(name = name), parameters)),
    moments = garch_moments(garch, result$residuals^2 / variances, setup$settings$spillover)
  )
}

# "omega", "A1", "B2" and so on.
parameter_symbols <- function(parameters) {
  paste0(parameters$kind, replace(parameters$lag, parameters$lag == 0, ""))
}

# The lags' matrices one below the other, with zeros up to `count` lags.
stacked_lags <- function(lags, p, count) {
  do.call(rbind, c(lags, list(matrix(0, p * (count - length(lags)), p))))
}

# h_t is the first block of a state that moves by a random matrix M with first block column
# (A_l diag(eta^2) + B_l). The moments exist when E M and E[M (x) M] have spectral radius below one.
growth_factors <- function(arch, garch, squares_covariance) {
  p <- ncol(arch)
  size <- nrow(arch)
  mean <- cbind(arch + garch, diag(1, size, size - p))
  shocked <- cbind(arch, matrix(0, size, size - p))
  spread <- matrix(0, size, size)
  spread[1:p, 1:p] <- squares_covariance
  second <- mean %x% mean + (shocked %x% shocked) * rep(spread, each = size^2)
  c(spectral_radius(mean), spectral_radius(second))
}

garch_moments <- function(garch, squares, spillover) {
  series <- names(garch$omega)
  p <- length(series)
  count <- max(length(garch$A), length(garch$B))
  arch <- stacked_lags(garch$A, p, count)
  own <- stacked_lags(garch$B, p, count)
  n <- nrow(squares)
  covariance <- n * crossprod(squares) / tcrossprod(.colSums(squares, n, p)) - 1
  if (spillover && p > 1) {
    # The eigenvalues do not depend on units, but their accuracy does.
    units <- outer(rep(1 / garch$omega, count), garch$omega)
    factors <- cbind(growth_factors(arch * units, own * units, covariance))
    series <- "system"
  } else if (count == 1) {
    diagonal <- seq.int(1, p * p, p + 1)
    mean <- arch[diagonal] + own[diagonal]
    factors <- rbind(mean, mean^2 + covariance[diagonal] * arch[diagonal]^2)
  } else {
    factors <- vapply(seq_len(p), function(i) {
      rows <- i + p * (seq_len(count) - 1)
      growth_factors(arch[rows, i, drop = FALSE], own[rows, i, drop = FALSE], covariance[i, i])
    }, numeric(2))
  }
  list(persistence = setNames(factors[1, ], series), fourth = setNames(factors[2, ], series))
}

garch_estimates <- function(object) object$variance.parameters

garch_fitted_variances <- function(fit) fit$variances

garch_correlation_root <- function(fit) matrix_power(fit$garch$R, -0.5)

# Sigma_t = D_t R D_t, where D_t has the standard deviations on its diagonal.
garch_path <- function(fit) {
  deviations <- sqrt(fit$variances)
  array(t(row_kronecker(deviations, deviations)) * c(fit$garch$R), c(dim(fit$garch$R), fit$nobs))
}

garch_error_model <- function(fit) do.call(err.garch, c(fit$garch, list(start = diag(fit$Sigma))))

garch_future <- function(fit) c(list(kind = "garch", state = final_state(fit)), fit$garch)

# The recursion's state at the end of the sample; see GarchState in src/variance/garch_recursion.h.
final_state <- function(fit) {
  lags <- max(fit$settings$order)
  recent <- fit$nobs - lags + seq_len(lags)
  squares <- fit$residuals^2
  absorbed <- absorbed_squares(fit)
  if (!is.null(absorbed)) {
    squares[absorbed$rows, ] <- absorbed$keep * squares[absorbed$rows, ] + absorbed$offset
  }
  list(squares = squares[recent, , drop = FALSE], variances = fit$variances[recent, , drop = FALSE])
}

# Without an ARCH term, only the start-up value tells omega from B.
unidentified <- function(parameters) {
  driven <- parameters$series[parameters$kind == "A" & !parameters$bound]
  parameters$kind == "B" & !parameters$series %in% driven & !parameters$bound
}

# With `expected`, the information stands in for the Hessian.
garch_curvature <- function(fit, expected = !is_maximum(fit)) {
  options <- replace(garch_options(fit), "one_step", expected)
  checked(core_garch_curvature(
    core_sample(fit), options, core_coefficients(fit), fit$variance.parameters$estimate
  ), fit)
}

# With symmetric errors, the information on the mean is apart from that on the variance.
garch_mean_curvature <- function(fit) {
  curvature <- garch_curvature(fit, expected = TRUE)
  mean <- seq_len(nrow(fit$alpha) * ncol(curvature$basis))
  curvature$outer <- with_stand_in_scores(fit, curvature)[mean, mean, drop = FALSE]
  curvature$hessian <- curvature$hessian[mean, mean, drop = FALSE]
  curvature$gradient <- curvature$gradient[mean]
  curvature
}

garch_covariance <- function(fit, type, free) {
  curvature <- garch_curvature(fit)
  parameters <- fit$variance.parameters
  inner <- !parameters$bound & !unidentified(parameters)
  curvature$outer <- with_stand_in_scores(fit, curvature)
  means <- do.call(cbind, mean_jacobians(fit, curvature, free))
  jacobian <- block_diagonal(means, diag(1 / curvature$units, length(inner))[, inner, drop = FALSE])
  second_order <- if (is_maximum(fit)) bilinear_hessian(fit, curvature, free, ncol(jacobian))
  estimated <- c(rep(TRUE, ncol(means)), inner)
  covariance <- matrix(NA_real_, length(estimated), length(estimated))
  covariance[estimated, estimated] <- mapped_covariance(curvature, jacobian, type, second_order)
  covariance
}

garch_variance <- function(fit, type, errors) {
  parameters <- fit$variance.parameters
  series <- series_names(fit)
  errors <- errors[length(errors) - nrow(parameters) + seq_len(nrow(parameters))]
  remarks <- ifelse(parameters$bound, "(bound)", ifelse(unidentified(parameters), "(no ARCH)", ""))
  term <- parameter_symbols(parameters)
  crossed <- parameters$kind == "A" & fit$settings$spillover
  term[crossed] <- paste(term[crossed], series[parameters$source[crossed]])
  table_of <- function(chosen, rows, columns) {
    lapply(list(
      estimates = parameters$estimate, errors = errors, remarks = remarks
    ), function(values) {
      cells <- matrix(
        if (is.character(values)) "" else NA, length(unique(rows[chosen])),
        length(unique(columns[chosen])),
        dimnames = list(unique(rows[chosen]), unique(columns[chosen]))
      )
      cells[cbind(rows, columns)[chosen, , drop = FALSE]] <- values[chosen]
      cells
    })
  }
  correlations <- parameters$kind == "R"
  own <- series[parameters$series]
  tables <- list("Variance, a column for each series" = table_of(!correlations, term, own))
  if (any(correlations)) {
    tables$Correlations <- table_of(correlations, own, series[parameters$source])
  }
  list(tables = tables, notes = moment_words(fit$moments))
}

moment_words <- function(moments) {
  owners <- names(moments$persistence)
  lacking <- function(factors) {
    if (all(factors < 1)) "finite" else paste("not finite for", listed(owners[factors >= 1]))
  }
  c(
    Persistence = listed(paste0(fixed(moments$persistence, 3), " (", owners, ")"), most = Inf),
    Moments = paste0("second ", lacking(moments$persistence), "; fourth ", lacking(moments$fourth))
  )
}
