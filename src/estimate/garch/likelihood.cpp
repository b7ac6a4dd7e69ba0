// The value, and the gradient by a reverse pass. information.cpp has the forward derivatives.
#include "estimate/garch/likelihood.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "numeric/lanes.h"

namespace volcoint {

namespace {

constexpr double impossible = -std::numeric_limits<double>::infinity();

}  // namespace

void Likelihood::bind(const Regression& regression) {
  dimensions_ = regression.dimensions();
  regressors_ = regression.regressors();
  responses_ = regression.responses();
  absorbed_ = regression.absorbed();
  allocate();
}

void Likelihood::bind_residuals(const ColumnRange& residuals, Index periods,
                                AbsorbedRows absorbed) {
  absorbed_ = std::move(absorbed);
  dimensions_ = Dimensions{periods, residuals.count};
  regressors_ = {nullptr, 0, 0, residuals.length};
  responses_ = residuals;
  allocate();
}

void Likelihood::allocate() {
  const Index lags = layout().lags();
  for (Columns* columns :
       {&residuals_, &squares_, &variances_, &inverse_sd_, &standard_, &whitened_, &adjoint_}) {
    columns->shape(dimensions_.periods, dimensions_.series, lags);
  }
  if (!absorbed_.rows.empty()) kept_.shape(dimensions_.periods, dimensions_.series, lags);
  on_residuals_.shape_stretch(dimensions_.periods, dimensions_.series);
  scratch_.shape(dimensions_.periods, 2, lags);
  start_.resize(dimensions_.series);
  if (mean_size() == 0) update_residuals(Matrix(dimensions_.series, 0));
}

void Likelihood::update_residuals(const Matrix& stacked) {
  compute_residuals(regressors_, responses_, stacked, residuals_);
  for (Index i = 0; i < dimensions_.series; ++i) {
    const double* e = residuals_[i];
    double* squares = squares_[i];
    const double total = sum_lanes(residuals_.length(), [=](Index t, Lanes& sums) {
      const Lanes square = at(e + t).lanes * at(e + t).lanes;
      at(squares + t).lanes = square;
      sums += square;
    });
    start_(i) = total / static_cast<double>(dimensions_.periods);
    if (!absorbed_.rows.empty()) replace_absorbed_squares(i);
  }
}

void Likelihood::replace_absorbed_squares(Index series) {
  std::copy_n(residuals_[series], residuals_.length(), kept_[series]);
  for (Index j = 0; j < absorbed_.keep.size(); ++j) {
    const Index t = absorbed_.rows[j];
    kept_[series][t] *= absorbed_.keep(j);
    squares_[series][t] = absorbed_.keep(j) * squares_[series][t] + absorbed_.offset(j, series);
  }
}

// Puts the start-up values before the series' squares and variances.
void Likelihood::fill_margins(Index series) {
  const Index lags = layout().lags();
  if (given_start_) {
    std::copy_n(given_start_->squares.col(series).data(), lags, squares_[series] - lags);
    std::copy_n(given_start_->variances.col(series).data(), lags, variances_[series] - lags);
  } else {
    std::fill_n(squares_[series] - lags, lags, start_(series));
    std::fill_n(variances_[series] - lags, lags, start_(series));
  }
}

// log L = sum_t [log f(z_t) - sum_i log(h_it) / 2]
double Likelihood::value(const Matrix& stacked, const Vector& variance) {
  const Index n = dimensions_.periods;
  recursion_.set(variance);
  if (!correlation_.set(layout(), variance)) return impossible;
  if (mean_size() > 0) update_residuals(stacked);
  for (Index i = 0; i < dimensions_.series; ++i) fill_margins(i);

  double deviance = NormalDensity::constant(correlation_, n);
  for (Index i = 0; i < dimensions_.series; ++i) {
    if (!(variance(layout().of(i).omega) > 0)) return impossible;
    recursion_.filter(i, squares_, scratch_[0], variances_[i]);
    standardise(residuals_[i], variances_[i], n, inverse_sd_[i], standard_[i]);
    deviance += sum_of_logs(variances_[i], n);
  }
  deviance += density_.quadratic_form(standard_.all(), correlation_);
  return std::isfinite(deviance) ? -deviance / 2 : impossible;
}

double Likelihood::finite_value(const Matrix& stacked, const Vector& variance) {
  const double result = value(stacked, variance);
  if (result == impossible) throw NumericalFailure("singular");
  return result;
}

void Likelihood::prepare_scores() {
  NormalDensity::scores(standard_.all(), correlation_, whitened_);
}

// The gradient in one series' variance parameters, and its share of that in the start-up values.
void Likelihood::reverse_pass(Index series, Vector& gradient, Vector& on_start) {
  const Index length = scratch_.length();
  const double* z = standard_[series];
  const double* u = whitened_[series];
  const double* w = inverse_sd_[series];
  double* input = scratch_[0];
  for_lanes(length, [=](Index t) {
    at(input + t).lanes =
        0.5 * (at(z + t).lanes * at(u + t).lanes - 1) * at(w + t).lanes * at(w + t).lanes;
  });
  double* adjoint = adjoint_[series];
  recursion_.apply_garch_lags(series, input, -1, length, adjoint);

  const SeriesLayout& place = layout().of(series);
  gradient(mean_size() + place.omega) = sum(adjoint, length);
  for (Index c = place.arch; c < place.end; ++c) {
    const VarianceParameter& term = layout()[c];
    const double* lagged =
        (c < place.garch ? squares_[term.source] : variances_[series]) - term.lag;
    gradient(mean_size() + c) = dot(adjoint, lagged, length);
    for (Index t = 0; t < term.lag; ++t)
      on_start(term.source) += recursion_.parameters()(c) * adjoint[t];
  }
}

// Minus the derivative in each residual of a stretch: directly, through the later variances, and
// through the start-up value.
void Likelihood::fill_on_residuals(const Vector& through_start, Index first, Index rows) {
  for (Index j = 0; j < dimensions_.series; ++j) {
    double* out = on_residuals_[j];
    const double* e = residuals_[j] + first;
    const double* u = whitened_[j] + first;
    const double* w = inverse_sd_[j] + first;
    const double start = -2 * through_start(j);
    for_lanes(rows, [=](Index t) {
      at(out + t).lanes = at(u + t).lanes * at(w + t).lanes + start * at(e + t).lanes;
    });
  }
  for (Index c = layout().correlations(); c < layout().size(); ++c) {
    const VarianceParameter& term = layout()[c];
    if (term.kind != ParameterKind::arch) continue;
    double* out = on_residuals_[term.source];
    const double* e = half_slopes(term.source) + first;
    const double* later = adjoint_[term.series] + first + term.lag;
    const double arch = -2 * recursion_.parameters()(c);
    for_lanes(rows,
              [=](Index t) { at(out + t).lanes += arch * at(later + t).lanes * at(e + t).lanes; });
  }
}

Vector Likelihood::gradient() {
  const Index p = dimensions_.series;
  const auto n = static_cast<double>(dimensions_.periods);
  Vector gradient(size());
  Vector on_start = Vector::Zero(p);
  prepare_scores();
  for (Index i = 0; i < p; ++i) reverse_pass(i, gradient, on_start);

  if (layout().correlations() > 0) {
    const Matrix on_correlations = density_.correlation_gradient(correlation_, dimensions_.periods);
    for (Index c = 0; c < layout().correlations(); ++c) {
      gradient(mean_size() + c) = on_correlations(layout()[c].series, layout()[c].source);
    }
  }
  if (mean_size() == 0) return gradient;

  Matrix on_mean = Matrix::Zero(p, regressors_.count);
  on_start /= n;
  if (given_start_) on_start.setZero();
  for_stretches(scratch_.length(), [&](Index first, Index rows) {
    fill_on_residuals(on_start, first, rows);
    add_cross_moments(on_residuals_.all().rows(0, rows), regressors_.rows(first, rows), 0, on_mean);
  });
  gradient.head(mean_size()) = vec(on_mean);
  return gradient;
}

}  // namespace volcoint
