#include "variance/errors.h"

#include <cmath>

namespace volcoint {

namespace {

// Adds sum_l weights[l] * history(t - l - 1) to `variance`; `start` stands for the pre-sample.
void add_lags(const std::vector<Matrix>& weights, const Matrix& history, const Vector& start,
              Index t, double* variance) {
  Index past = t;
  for (const Matrix& weight : weights) {
    --past;
    const double* values = past < 0 ? start.data() : history.col(past).data();
    for (Index j = 0; j < weight.cols(); ++j) {
      for (Index i = 0; i < weight.rows(); ++i) variance[i] += weight(i, j) * values[j];
    }
  }
}

}  // namespace

Matrix standard_shocks(Index periods, Index series, double df, Stream& stream) {
  Matrix shocks(periods, series);
  for (Index t = 0; t < periods; ++t) {
    for (Index i = 0; i < series; ++i) shocks(t, i) = stream.unit_variance(df);
  }
  return shocks;
}

Matrix garch_errors(const GarchProcess& process, const Vector& start, const Matrix& shocks,
                    Index warm_up) {
  Matrix errors = tcrossprod(shocks, cholesky(process.correlation));
  Matrix variances = process.omega.replicate(1, errors.rows());
  Matrix squares(errors.cols(), errors.rows());
  for (Index t = 0; t < errors.rows(); ++t) {
    add_lags(process.arch, squares, start, t, variances.col(t).data());
    add_lags(process.garch, variances, start, t, variances.col(t).data());
    for (Index i = 0; i < errors.cols(); ++i) {
      errors(t, i) *= std::sqrt(variances(i, t));
      squares(i, t) = errors(t, i) * errors(t, i);
    }
  }
  return errors.bottomRows(errors.rows() - warm_up);
}

Matrix path_errors(const Matrix& path, const StochasticVolatility& volatility, const Matrix& shocks,
                   Stream& stream) {
  const Index p = shocks.cols();
  const auto periods = static_cast<double>(shocks.rows());
  const auto root = [&](Index t) {
    std::optional<Matrix> lower = try_cholesky(reshape(path.col(t), p, p));
    if (!lower) throw NumericalFailure("path", t);
    return std::move(*lower);
  };
  Matrix errors = tcrossprod(shocks, root(0));
  for (Index t = 1; t < path.cols(); ++t) {
    errors.row(t) = tcrossprod(shocks.row(t), root(t));
  }
  if (volatility.spread == 0) return errors;
  const double decay = std::exp(-volatility.reversion / periods);
  for (Index i = 0; i < p; ++i) {
    double log_deviation = 0;
    for (Index t = 0; t < errors.rows(); ++t) {
      log_deviation =
          decay * log_deviation + volatility.spread / std::sqrt(periods) * stream.normal();
      errors(t, i) *= std::exp(log_deviation);
    }
  }
  return errors;
}

}  // namespace volcoint
