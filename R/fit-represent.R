#' Moving-average and error-correction representations
#'
#' Analyses the VAR polynomial \eqn{A(z) = I - \sum_j \Phi_j z^j} at z = 1.
#'
#' The order m is that of the pole of \eqn{A(z)^{-1}} at 1, so the process is I(m). Then
#' \eqn{\Delta^m X_t = C(L)\varepsilon_t}, and the rank is p less the rank of C(1). A stationary
#' process has m = 0 and rank p; its C(L) is that of \eqn{\Delta X_t}, with C(1) = 0.
#'
#' Odaki's form is
#' \deqn{A(z) = -\bar\alpha \sum_{n<m} \bar\beta_n' (1 - z)^n z + (1 - z)^m (I - \sum_j H_j z^j)}{
#'   A(z) = -alpha sum_{n<m} beta_n' (1 - z)^n z + (1 - z)^m (I - sum_j H_j z^j)}
#' with r columns in \eqn{\bar\alpha}. For m = 1 it is the usual VECM. For m > 1 it need not exist:
#' \eqn{X_{1t} = X_{1,t-1} + X_{2,t-1} + \varepsilon_{1t}}, with a random walk \eqn{X_2}, has none.
#'
#' @param Phi (`list`, `matrix`, `vecm_model` or `vecm_fit`) The VAR matrices in levels, by lag. For
#'   a model in Odaki's form, m is the length of its `beta` and refers to the summed series. For a
#'   fit with `integration` above 1, everything refers to the differenced series.
#' @param n.ahead (`integer(1)`) The last moving-average coefficient to return.
#' @param tol (`numeric(1)`) Singular values below this count as zero, once the series are on a
#'   common scale. Raise it for matrices that were rounded.
#' @param ... Must be empty.
#' @return A list of class `vecm_representation`:
#'   \describe{
#'     \item{`m`, `rank`, `C1`}{The order, the cointegrating rank and the long-run matrix C(1).}
#'     \item{`ma`}{The list \eqn{C_0 = I, C_1, \dots}.}
#'     \item{`alpha.perp`, `beta.perp`}{Orthonormal bases of the rows and of the columns of C(1).}
#'     \item{`roots`}{The eigenvalues of the companion matrix, which are the reciprocals of the
#'       roots of \eqn{\det A(z)}, largest first.}
#'     \item{`odaki`}{A list of `alpha`, `beta` (a list from \eqn{\bar\beta_0}) and `H`; `NULL`
#'       where that form does not exist.}
#'     \item{`trends`, `deterministic`, `stationary`}{For a fit, Granger's three parts, which add
#'       up to the data after the first `K` rows. The first is C(1) times the summed residuals, and
#'       the second is the path from the starting values with no errors.}
#'   }
#'   Explosive roots, and unit roots other than 1, are an error.
#' @examples
#' vecm.represent(list(matrix(c(0.75, 0.25, 0.25, 0.75), 2)))
#' parts <- vecm.represent(vecm.johansen(log(usrates), r = 2))
#' plot(parts$trends, main = "The common trend in each rate")
#' @export
vecm.represent <- function(Phi, n.ahead = 20, tol = 1e-8, ...) {
  check_call(...)
  n.ahead <- check_count(n.ahead, "n.ahead", 0, 1e5)
  tol <- check_level(tol, "tol")
  if (inherits(Phi, c("vecm_fit", "vecm_model"))) Phi <- upgrade(Phi)
  var <- as_var(Phi)
  scale <- var$scale
  # All ranks are decided on a common scale, and the results are put back into the series' units.
  units <- outer(scale, 1 / scale)
  phi <- lapply(var$phi, function(lag) unname(lag) / units)
  pole <- pole_at_one(phi, tol)
  roots <- var_roots(phi, pole)
  refuse_other_roots(roots)
  trends <- seq_len(length(scale) - pole$rank)
  spaces <- svd(pole$leading)
  basis <- function(columns) {
    matrix(
      qr.Q(qr(columns[, trends, drop = FALSE], tol = 0)), length(scale),
      dimnames = list(var$series, NULL)
    )
  }
  named <- function(square) {
    matrix(square * units, length(scale), dimnames = list(var$series, var$series))
  }
  result <- list(
    m = pole$m, rank = pole$rank, C1 = named(pole$leading),
    ma = lapply(differenced_ma(phi, max(pole$m, 1), n.ahead), named),
    alpha.perp = basis(spaces$v / scale), beta.perp = basis(spaces$u * scale), roots = roots,
    odaki = odaki_form(phi, pole, var, tol)
  )
  if (inherits(Phi, "vecm_fit") && pole$m <= 1) result <- c(result, granger_parts(Phi, result$C1))
  new_object(result, "vecm_representation")
}

as_var <- function(object) {
  if (inherits(object, "vecm_fit")) {
    return(list(
      phi = fit_var(object), scale = unname(sqrt(diag(object$Sigma))),
      series = series_names(object), alpha = object$alpha
    ))
  }
  if (inherits(object, "vecm_model")) {
    phi <- model_var(object)
    return(
      list(phi = phi, scale = balancing_scale(phi), series = object$series, alpha = object$alpha)
    )
  }
  lags <- if (is.list(object)) object else list(object)
  if (length(lags) == 0 || length(lags[[1]]) == 0) {
    reject("Phi", "a list of square matrices, a model or a fit", object)
  }
  phi <- lapply(lags, check_matrix, "Phi", NROW(lags[[1]]), NROW(lags[[1]]))
  list(phi = phi, scale = balancing_scale(phi), series = rownames(phi[[1]]))
}

# Osborne's balancing: units in which each series acts about as strongly as it is acted on.
balancing_scale <- function(phi) {
  links <- unname(Reduce(`+`, lapply(phi, abs)))
  diag(links) <- 0
  scale <- rep(1, nrow(links))
  for (i in rep(seq_along(scale), 5)) {
    received <- sum(links[i, ] * scale) / scale[i]
    sent <- sum(links[, i] / scale) * scale[i]
    change <- if (received > 0 && sent > 0) {
      sqrt(received / sent)
    } else {
      max(received, 1) / max(sent, 1)
    }
    scale[i] <- scale[i] * 2^round(log2(change))
  }
  scale
}

# The coefficients of a matrix polynomial in 1 - z from those in z, and the other way round.
reflected <- function(coefficients) {
  degrees <- seq_along(coefficients) - 1
  lapply(degrees, function(n) Reduce(`+`, Map(`*`, coefficients, (-1)^n * choose(degrees, n))))
}

expansion_at_one <- function(phi) reflected(c(list(diag(nrow(phi[[1]]))), lapply(phi, `-`)))

# Rows of A that vanish at 1 are divided by 1 - z until A(1) is regular. The number of rounds is
# the order of the pole. Odaki's rank rule (A.12) gives it only where his form exists.
pole_at_one <- function(phi, tol = 1e-8) {
  p <- nrow(phi[[1]])
  wide <- join_lags(expansion_at_one(phi))
  pole <- list(m = 0L, rank = p, unit_roots = 0, leading = matrix(0, p, p))
  divided <- diag(p)
  repeat {
    parts <- svd(wide[, 1:p, drop = FALSE])
    vanishing <- parts$d <= tol * max(1, parts$d)
    if (!any(vanishing)) break
    if (pole$unit_roots >= p * length(phi)) reject("tol", "small enough to tell roots from 1", tol)
    wide <- crossprod(parts$u, wide)
    wide[vanishing, ] <- cbind(wide, matrix(0, p, p))[vanishing, -(1:p)]
    divided <- vanishing * crossprod(parts$u, divided)
    pole$m <- pole$m + 1L
    pole$rank <- sum(!vanishing)
    pole$unit_roots <- pole$unit_roots + sum(vanishing)
  }
  if (pole$m > 0) pole$leading <- solve(wide[, 1:p, drop = FALSE], divided)
  pole
}

# A repeated unit root comes out of eigen() with a large error, so those counted are set to 1.
var_roots <- function(phi, pole = NULL) {
  if (is.null(pole)) {
    scale <- balancing_scale(phi)
    pole <- pole_at_one(lapply(phi, `/`, outer(scale, 1 / scale)))
  }
  roots <- as.complex(eigenvalues(companion(join_lags(phi))))
  roots[order(Mod(roots - 1))[seq_len(pole$unit_roots)]] <- 1
  roots[order(-Mod(roots))]
}

refuse_other_roots <- function(roots) {
  if (Mod(roots[1]) > 1 + explosive_margin) {
    abort(
      "explosive", "The VAR is explosive: it has a root of modulus ",
      format(Mod(roots[1]), digits = 7),
      ", so no differencing makes it stationary. If the matrices were rounded, raise `tol`."
    )
  }
  seasonal <- roots[Mod(roots) > 1 - explosive_margin & abs(Arg(roots)) > 1e-3]
  if (length(seasonal) > 0) {
    abort(
      "seasonal", "The VAR has a seasonal unit root, with a period of ",
      format(2 * pi / abs(Arg(seasonal[1])), digits = 4),
      ". Only unit roots at 1 are covered: sum ",
      "the series over that period first."
    )
  }
}

# The responses Psi_0 = I, ..., Psi_count of the levels.
moving_average <- function(phi, count) {
  p <- nrow(phi[[1]])
  wide <- join_lags(phi)
  past <- diag(1, ncol(wide), p)
  psi <- vector("list", count + 1)
  for (j in seq_along(psi)) {
    psi[[j]] <- past[1:p, , drop = FALSE]
    past <- rbind(wide %*% past, past)[seq_len(ncol(wide)), , drop = FALSE]
  }
  psi
}

differenced_ma <- function(phi, order, count) {
  psi <- moving_average(phi, count)
  for (step in seq_len(order)) psi <- Map(`-`, psi, c(list(0), psi[-length(psi)]))
  psi
}

# In powers of 1 - z, the first m coefficients of A(z) are the differences of alpha beta_n'.
odaki_form <- function(phi, pole, var, tol) {
  p <- nrow(phi[[1]])
  m <- max(pole$m, 1)
  expansion <- c(expansion_at_one(phi), rep(list(matrix(0, p, p)), max(m - length(phi), 0)))
  terms <- lapply(seq_len(m), function(n) -Reduce(`+`, expansion[seq_len(n)]))
  wide <- join_lags(terms)
  singular <- svd(wide, 0, 0)$d
  if (sum(singular > tol * max(1, singular)) != pole$rank) {
    return(NULL)
  }
  rest <- expansion[-seq_len(m)]
  rest[[1]] <- rest[[1]] - terms[[m]]
  alpha <- if (identical(
    ncol(var$alpha), pole$rank
  ) && qr(var$alpha / var$scale)$rank == pole$rank) {
    var$alpha / var$scale
  } else {
    # The first independent columns, so that the matching rows of beta are the identity.
    first <- qr(wide * (abs(wide) > tol))$pivot[seq_len(pole$rank)]
    wide[, first, drop = FALSE] / rep(rep(var$scale, m)[first], each = p)
  }
  beta <- if (pole$rank > 0) t(qr.coef(qr(alpha, tol = 0), wide)) else matrix(0, m * p, 0)
  named <- function(values) matrix(values, p, dimnames = list(var$series, NULL))
  list(
    alpha = named(alpha * var$scale),
    beta = lapply(seq_len(m), function(n) named(beta[(n - 1) * p + 1:p, ] / var$scale)),
    H = lapply(reflected(rest)[-1], function(lag) named(-lag * outer(var$scale, 1 / var$scale)))
  )
}

granger_parts <- function(fit, long_run) {
  phi <- fit_var(fit)
  start <- analysed_levels(fit)[seq_along(phi), , drop = FALSE]
  periods <- residual_rows(fit) - presample(fit$settings)
  levels <- analysed_levels(fit)[-seq_along(phi), , drop = FALSE]
  errors <- 0 * levels
  errors[periods, ] <- fit$residuals
  trends <- tcrossprod(apply(errors, 2, cumsum), long_run)
  random <- generate(phi, 0 * errors, 0 * start, errors)
  # The jumps across gaps are among what the errors leave.
  deterministic <- if (length(periods) < nrow(levels)) {
    levels - random
  } else {
    generate(phi, deterministic_part(fit, sample_terms(fit)), start)
  }
  parts <- list(trends = trends, deterministic = deterministic, stationary = random - trends)
  parts <- lapply(parts, without_skipped, fit)
  lapply(
    parts, function(part) in_time_class(`colnames<-`(part, series_names(fit)), residual_time(fit))
  )
}

roots_words <- function(roots) {
  others <- Mod(roots[roots != 1])
  paste0(
    sum(roots == 1), " at 1",
    if (length(others) > 0) paste("; the largest other has modulus", fixed(max(others), 3)),
    if (any(others > 1 + explosive_margin)) ", so the model is explosive"
  )
}

#' @export
print.vecm_representation <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  cat("Representation of a VAR\n\n")
  print_fields(c(
    Order = paste0("m = ", x$m, if (x$m == 0) " (stationary)"), Rank = x$rank,
    Roots = roots_words(x$roots),
    "Odaki's form" = if (is.null(x$odaki)) "does not exist for this VAR" else "exists; see $odaki",
    Granger = if (!is.null(x$trends)) "$trends, $deterministic and $stationary add up to the data"
  ))
  cat("\nLong-run matrix C(1)\n")
  print(zapsmall(x$C1, 12), digits = digits)
  invisible(x)
}
