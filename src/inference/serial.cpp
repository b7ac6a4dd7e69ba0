#include "inference/serial.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "parallel/interrupt.h"

namespace volcoint {

namespace {

// A square's share in a local variance falls by the factor e over this many rows.
constexpr double reach = 5;
// Over a run of unchanged values, a local variance stops at this share of the overall one.
constexpr double least_variance = 1e-6;
constexpr int reweightings = 2;

// A lower L with L L' = a'a. The moments are quicker, and do unless a column is nearly collinear.
Matrix triangular_factor(const Matrix& a) {
  const Matrix moments = crossprod(a, a);
  std::optional<Matrix> lower = try_cholesky(moments);
  if (lower && (lower->diagonal().cwiseAbs2() - 1e-8 * moments.diagonal()).minCoeff() > 0) {
    return std::move(*lower);
  }
  return householder_factor(a);
}

// sum_s exp(-|t - s| / reach) x_s, for each t.
Vector local_sums(const Vector& x) {
  const double decay = std::exp(-1 / reach);
  Vector sums = x;
  for (Index t = 1; t < x.size(); ++t) sums(t) += decay * sums(t - 1);
  double later = 0;
  for (Index t = x.size() - 1; t > 0; --t) {
    later = decay * (later + x(t));
    sums(t - 1) += later;
  }
  return sums;
}

// The residuals of y on the regressors, by least squares on the rows times the weights.
Vector weighted_residuals(const Vector& y, const Matrix& regressors, const Vector& weights) {
  const Index k = regressors.cols();
  if (k == 0) return y;
  const Matrix factor = triangular_factor(weights.asDiagonal() * side_by_side(regressors, y));
  return y - product(regressors, solve_lower_transposed(factor.topLeftCorner(k, k),
                                                        factor.bottomLeftCorner(1, k).transpose()));
}

// [x_{t-1}, ..., x_{t-lags}]
Matrix lags_of(const Matrix& x, Index lags) {
  Matrix lagged = Matrix::Zero(x.rows(), x.cols() * lags);
  for (Index lag = 1; lag <= lags; ++lag) {
    lagged.block(lag, (lag - 1) * x.cols(), x.rows() - lag, x.cols()) = x.topRows(x.rows() - lag);
  }
  return lagged;
}

double largest_r_squared(const Matrix& residuals, const Matrix& regressors, const Matrix& weights,
                         Index lags) {
  const Index tested = residuals.cols() * lags;
  if (regressors.cols() + tested + 2 > residuals.rows()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  Matrix all = side_by_side(side_by_side(regressors, lags_of(residuals, lags)), residuals.col(0));
  double largest = 0;
  for (Index i = 0; i < residuals.cols(); ++i) {
    poll_interrupt();
    all.rightCols(1) = residuals.col(i);
    const Matrix parts =
        triangular_factor(weights.col(i).asDiagonal() * all).bottomRightCorner(1, tested + 1);
    const double share = parts.leftCols(tested).squaredNorm() / parts.squaredNorm();
    if (!std::isfinite(share)) throw NumericalFailure("singular");
    largest = std::max(largest, share);
  }
  return largest;
}

double squared_autocorrelations(const Matrix& x, Index lags) {
  const Matrix whitened = product(x, inverse_transposed(cholesky(crossprod(x, x))));
  return crossprod(lags_of(whitened, lags), whitened).squaredNorm();
}

}  // namespace

Vector serial_statistics(const Design& design, const Coefficients& coefficients, Index lags) {
  const Dimensions& size = design.dimensions();
  const Index n = size.periods;
  const Index p = size.series;
  const Matrix columns = design.matrix();
  const Matrix regressors = side_by_side(
      columns.leftCols(size.short_run),
      product(columns.middleCols(size.short_run, size.long_run), coefficients.relations));

  Matrix residuals = design.residuals(coefficients);
  Matrix weights(n, p);
  const Vector counts = local_sums(Vector::Ones(n));
  for (Index i = 0; i < p; ++i) {
    poll_interrupt();
    for (int round = 0; round < reweightings; ++round) {
      const Vector squares = residuals.col(i).cwiseAbs2();
      weights.col(i) =
          (local_sums(squares).array() / counts.array() + least_variance * squares.mean()).rsqrt();
      residuals.col(i) = weighted_residuals(residuals.col(i), regressors, weights.col(i));
    }
  }

  Vector statistics(2);
  statistics(0) = largest_r_squared(residuals, regressors, weights, lags);
  statistics(1) = squared_autocorrelations(residuals.cwiseProduct(weights), lags);
  return static_cast<double>(n) * statistics;
}

}  // namespace volcoint
