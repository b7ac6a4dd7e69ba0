# The standard errors of a GARCH fit, and the summary of its variance.

# Without an ARCH term, only the start-up value tells omega from B. Without a, nothing shows DCC's
# b.
unidentified <- function(parameters) {
  driven <- parameters$series[parameters$kind %in% c("A", "G") & !parameters$bound]
  is_still <- any(parameters$kind == "dcc" & parameters$lag == 1 & parameters$bound)
  (parameters$kind == "B" & !parameters$series %in% driven | parameters$kind == "dcc" & is_still) &
    !parameters$bound
}

# The changes of the variance parameters that the bounds allow, a column for each that is free. On
# its bound, G follows -A, and DCC's b follows 1 - a.
variance_directions <- function(parameters) {
  directions <- diag(nrow(parameters))
  key <- function(kind) paste(kind, parameters$series, parameters$source, parameters$lag)
  tied <- which(parameters$bound & parameters$kind == "G")
  directions[cbind(tied, match(key("A")[tied], key(parameters$kind)))] <- -1
  dcc <- which(parameters$kind == "dcc")
  if (sum(parameters$estimate[dcc]) > 1 - 1e-5) directions[dcc[2], dcc[1]] <- -1
  directions[, !parameters$bound & !unidentified(parameters), drop = FALSE]
}

# With `expected`, the information stands in for the Hessian.
garch_curvature <- function(fit, expected = !is_maximum(fit)) {
  options <- replace(garch_options(fit), "one_step", expected)
  checked(core_garch_curvature(
    core_sample(fit), options, core_coefficients(fit), fit$variance.parameters$estimate
  ), fit)
}

# With symmetric errors and no leverage, the information on the mean is apart from that on the
# variance. Otherwise the score of the mean is purged of that of the variance.
garch_mean_curvature <- function(fit) {
  curvature <- with_stand_ins(fit, garch_curvature(fit, expected = TRUE))
  size <- nrow(fit$alpha) * ncol(curvature$basis)
  mean <- seq_len(size)
  purging <- diag(1, size, nrow(curvature$hessian))
  if (is_asymmetric(fit$settings)) {
    free <- variance_directions(fit$variance.parameters) / curvature$units
    on_variance <- score_weights(list(hessian = curvature$hessian[-mean, -mean]), free)
    purging[, -mean] <- -curvature$hessian[mean, -mean, drop = FALSE] %*% free %*% on_variance
  }
  curvature$outer <- purging %*% tcrossprod(curvature$outer, purging)
  curvature$hessian <- purging %*% tcrossprod(curvature$hessian, purging)
  curvature$gradient <- drop(purging %*% curvature$gradient)
  curvature
}

garch_covariance <- function(fit, type, free) {
  curvature <- with_stand_ins(fit, garch_curvature(fit), observed = is_maximum(fit))
  parameters <- fit$variance.parameters
  inner <- !parameters$bound & !unidentified(parameters)
  means <- do.call(cbind, mean_jacobians(fit, curvature, free))
  jacobian <- block_diagonal(means, variance_directions(parameters) / curvature$units)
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
  remarks[parameters$kind == "dcc" & unidentified(parameters)] <- "(a is 0)"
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
  shared <- is.na(own)
  tables <- list(
    "Variance, a column for each series" = table_of(!correlations & !shared, term, own)
  )
  if (any(correlations)) {
    tables$Correlations <- table_of(correlations, own, series[parameters$source])
  }
  if (any(shared)) {
    tables[["Shared by the series"]] <- table_of(shared, term, rep("all", length(term)))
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
