// The value, and the gradient by a reverse pass. information.cpp has the forward derivatives.
#include "garch/likelihood.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/lanes.h"

namespace volcoint {

namespace {

constexpr double impossible = -std::numeric_limits<double>::infinity();

}  // namespace

void Likelihood::bind(const Regression& regression) {
  dimensions_ = regression.dimensions();
  regressors_ = regression.regressors();
  responses_ = regression.responses();
  allocate();
}

void Likelihood::bind_residuals(const ColumnRange& residuals, Index periods) {
  dimensions_ = Dimensions{periods, residuals.count};
  regressors_ = {nullptr, 0, 0, residuals.length};
  responses_ = residuals;
  allocate();
}

void Likelihood::allocate() {
  const Index lags = std::max(layout_.model().arch_order, layout_.model().garch_order);
  for (Columns* columns : {&residuals_, &squares_, &variances_, &inverse_sd_, &standard_,
                           &whitened_, &adjoint_, &on_residuals_}) {
    columns->shape(dimensions_.periods, dimensions_.series, lags);
  }
  scratch_.shape(dimensions_.periods, 2, lags);
  start_.resize(dimensions_.series);
}

// Runs scratch column 0 through the series' GARCH lags.
void Likelihood::filter(Index series, Index direction, double* out) {
  const SeriesLayout& place = layout_.of(series);
  linear_filter(scratch_[0], variance_.data() + place.garch, place.garch_order(), direction,
                scratch_.length(), out);
}

// Adds to scratch column 0 what a pre-sample h of `start` contributes.
void Likelihood::add_start_up(Index series, double start) {
  const SeriesLayout& place = layout_.of(series);
  for (Index c = place.garch; c < place.end; ++c) {
    for (Index t = std::min(layout_[c].lag, dimensions_.periods); t-- > 0;) {
      scratch_[0][t] += variance_(c) * start;
    }
  }
}

// Adds to scratch column 0 the series' ARCH terms in `source`, with `values` for its squares.
void Likelihood::add_arch_terms(Index series, Index source, const double* values) {
  const SeriesLayout& place = layout_.of(series);
  for (Index c = place.arch; c < place.garch; ++c) {
    if (layout_[c].source != source) continue;
    add_scaled(values - layout_[c].lag, variance_(c), scratch_.length(), scratch_[0]);
  }
}

bool Likelihood::update_variances(Index series) {
  const SeriesLayout& place = layout_.of(series);
  const Index n = dimensions_.periods;
  double* input = scratch_[0];
  const double omega = variance_(place.omega);
  for_lanes(scratch_.length(), [=](Index t) { at(input + t) = omega + Lanes{}; });
  for (Index c = place.arch; c < place.garch; ++c) {
    add_scaled(squares_[layout_[c].source] - layout_[c].lag, variance_(c), scratch_.length(),
               input);
  }
  add_start_up(series, start_(series));
  double* h = variances_[series];
  filter(series, 1, h);
  std::fill_n(h - place.garch_order(), place.garch_order(), start_(series));

  using Array = Eigen::Map<Eigen::ArrayXd>;
  Array(inverse_sd_[series], n) = Array(h, n).sqrt().inverse();
  multiply(residuals_[series], inverse_sd_[series], scratch_.length(), standard_[series]);
  return omega > 0;
}

double Likelihood::value(const Matrix& stacked, const Vector& variance) {
  const Index p = dimensions_.series;
  const auto n = static_cast<double>(dimensions_.periods);
  const Index length = residuals_.length();
  variance_ = variance;
  const std::optional<Matrix> root = try_cholesky(layout_.correlation_matrix(variance));
  if (!root) return impossible;
  precision_ = solve_factored(*root, Matrix::Identity(p, p));

  compute_residuals(regressors_, responses_, stacked, residuals_);
  for (Index i = 0; i < p; ++i) {
    multiply(residuals_[i], residuals_[i], length, squares_[i]);
    start_(i) = sum(squares_[i], length) / n;
    std::fill_n(squares_[i] - layout_.model().arch_order, layout_.model().arch_order, start_(i));
  }
  double deviance = n * static_cast<double>(p) * log_two_pi;
  for (Index i = 0; i < p; ++i) {
    if (!update_variances(i)) return impossible;
    deviance += sum_of_logs(variances_[i], dimensions_.periods) + 2 * n * std::log((*root)(i, i));
  }
  standard_moments_ = symmetric_moments(standard_.all(), standard_.all());
  deviance += precision_.cwiseProduct(standard_moments_).sum();
  return std::isfinite(deviance) ? -deviance / 2 : impossible;
}

double Likelihood::finite_value(const Matrix& stacked, const Vector& variance) {
  const double result = value(stacked, variance);
  if (result == impossible) throw NumericalFailure("singular");
  return result;
}

void Likelihood::prepare_scores() {
  for (Index i = 0; i < dimensions_.series; ++i) {
    combine(standard_.all(), precision_.col(i).data(), 1, nullptr, whitened_[i]);
  }
}

// The gradient in one series' variance parameters, and its share of that in the start-up values.
void Likelihood::reverse_pass(Index series, Vector& gradient, Vector& on_start) {
  const Index length = scratch_.length();
  const double* z = standard_[series];
  const double* u = whitened_[series];
  const double* w = inverse_sd_[series];
  double* input = scratch_[0];
  for_lanes(length, [=](Index t) {
    at(input + t) = 0.5 * (at(z + t) * at(u + t) - 1) * at(w + t) * at(w + t);
  });
  double* adjoint = adjoint_[series];
  filter(series, -1, adjoint);

  const SeriesLayout& place = layout_.of(series);
  gradient(mean_size() + place.omega) = sum(adjoint, length);
  for (Index c = place.arch; c < place.end; ++c) {
    const VarianceParameter& term = layout_[c];
    const double* lagged =
        (c < place.garch ? squares_[term.source] : variances_[series]) - term.lag;
    gradient(mean_size() + c) = dot(adjoint, lagged, length);
    for (Index t = 0; t < term.lag; ++t) on_start(term.source) += variance_(c) * adjoint[t];
  }
}

Vector Likelihood::gradient() {
  const Index p = dimensions_.series;
  const auto n = static_cast<double>(dimensions_.periods);
  const Index length = scratch_.length();
  Vector gradient(size());
  Vector on_start = Vector::Zero(p);
  prepare_scores();
  for (Index i = 0; i < p; ++i) reverse_pass(i, gradient, on_start);

  if (layout_.correlations() > 0) {
    const Matrix whitened_moments = product(precision_, product(standard_moments_, precision_));
    for (Index c = 0; c < layout_.correlations(); ++c) {
      const Index i = layout_[c].series;
      const Index j = layout_[c].source;
      gradient(mean_size() + c) = whitened_moments(i, j) - n * precision_(i, j);
    }
  }
  if (mean_size() == 0) return gradient;

  for (Index j = 0; j < p; ++j) {
    double* out = on_residuals_[j];
    const double through_start = on_start(j) / n;
    for_lanes(length, [=](Index t) { at(out + t) = through_start + Lanes{}; });
  }
  for (Index c = layout_.correlations(); c < layout_.size(); ++c) {
    const VarianceParameter& term = layout_[c];
    if (term.kind != ParameterKind::arch) continue;
    add_scaled(adjoint_[term.series] + term.lag, variance_(c), length, on_residuals_[term.source]);
  }
  for (Index j = 0; j < p; ++j) {
    double* out = on_residuals_[j];
    const double* e = residuals_[j];
    const double* u = whitened_[j];
    const double* w = inverse_sd_[j];
    for_lanes(length,
              [=](Index t) { at(out + t) = at(u + t) * at(w + t) - 2 * at(e + t) * at(out + t); });
  }
  gradient.head(mean_size()) = vec(cross_moments(on_residuals_.all(), regressors_));
  return gradient;
}

}  // namespace volcoint
