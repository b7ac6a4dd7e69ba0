#include "variance/process.h"

#include <cmath>

namespace volcoint {

Matrix standard_shocks(Index periods, Index series, double df, Stream& stream) {
  Matrix shocks(periods, series);
  for (Index t = 0; t < periods; ++t) {
    for (Index i = 0; i < series; ++i) shocks(t, i) = stream.unit_variance(df);
  }
  return shocks;
}

GarchProcess::GarchProcess(const VarianceLayout& layout, const Vector& parameters, GarchState state)
    : recursion_(layout), state_(std::move(state)) {
  recursion_.set(parameters);
  if (!correlation_.set(layout, parameters)) throw NumericalFailure("singular");
}

Matrix GarchProcess::simulate(const Matrix& shocks, Stream& /*stream*/) const {
  Matrix errors = tcrossprod(shocks, correlation_.root());
  GarchState state = state_;
  Vector squares(errors.cols());
  for (Index t = 0; t < errors.rows(); ++t) {
    const Vector variances = recursion_.next(state);
    for (Index i = 0; i < errors.cols(); ++i) {
      errors(t, i) *= std::sqrt(variances(i));
      squares(i) = errors(t, i) * errors(t, i);
    }
    state.push(squares, variances);
  }
  return errors;
}

// A future squared error is replaced by its expectation, the variance.
Matrix GarchProcess::forecast(Index periods) const {
  Matrix covariances(correlation_.matrix().size(), periods);
  GarchState state = state_;
  for (Index t = 0; t < periods; ++t) {
    const Vector variances = recursion_.next(state);
    const Vector deviations = variances.cwiseSqrt();
    covariances.col(t) =
        vec(tcrossprod(deviations, deviations).cwiseProduct(correlation_.matrix()));
    state.push(variances, variances);
  }
  return covariances;
}

Matrix PathProcess::forecast(Index periods) const {
  return path_.rightCols(1).replicate(1, periods);
}

Matrix PathProcess::simulate(const Matrix& shocks, Stream& stream) const {
  const Index p = shocks.cols();
  const auto periods = static_cast<double>(shocks.rows());
  const auto root = [&](Index t) {
    std::optional<Matrix> lower = try_cholesky(reshape(path_.col(t), p, p));
    if (!lower) throw NumericalFailure("path", t);
    return std::move(*lower);
  };
  Matrix errors = tcrossprod(shocks, root(0));
  for (Index t = 1; t < path_.cols(); ++t) {
    errors.row(t) = tcrossprod(shocks.row(t), root(t));
  }
  if (volatility_.spread == 0) return errors;
  const double decay = std::exp(-volatility_.reversion / periods);
  for (Index i = 0; i < p; ++i) {
    double log_deviation = 0;
    for (Index t = 0; t < errors.rows(); ++t) {
      log_deviation =
          decay * log_deviation + volatility_.spread / std::sqrt(periods) * stream.normal();
      errors(t, i) *= std::exp(log_deviation);
    }
  }
  return errors;
}

}  // namespace volcoint
