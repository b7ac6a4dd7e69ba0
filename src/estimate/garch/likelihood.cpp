// The value, and the gradient by a reverse pass. information.cpp has the forward derivatives.
#include "estimate/garch/likelihood.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "numeric/lanes.h"
#include "numeric/product.h"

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
  const Index lags = std::max(layout_.model().arch_order, layout_.model().garch_order);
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
  const Index arch_order = layout_.model().arch_order;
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
    std::fill_n(squares - arch_order, arch_order, start_(i));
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

// Runs scratch column 0 through the series' GARCH lags.
void Likelihood::filter(Index series, Index direction, Index length, double* out) {
  const SeriesLayout& place = layout_.of(series);
  linear_filter(scratch_[0], variance_.data() + place.garch, place.garch_order(), direction, length,
                out);
}

// The filter starts from zero. This adds to its input what the values before `out` contribute.
void Likelihood::add_earlier(Index series, const double* out) {
  const SeriesLayout& place = layout_.of(series);
  for (Index c = place.garch; c < place.end; ++c) {
    const Index lag = layout_[c].lag;
    for (Index t = std::min(lag, dimensions_.periods); t-- > 0;) {
      scratch_[0][t] += variance_(c) * out[t - lag];
    }
  }
}

// Adds to scratch column 0 the series' ARCH terms in `source`, with `values` for its squares.
void Likelihood::add_arch_terms(Index series, Index source, const double* values, Index length) {
  const SeriesLayout& place = layout_.of(series);
  for (Index c = place.arch; c < place.garch; ++c) {
    if (layout_[c].source != source) continue;
    add_scaled(values - layout_[c].lag, variance_(c), length, scratch_[0]);
  }
}

bool Likelihood::update_variances(Index series) {
  const SeriesLayout& place = layout_.of(series);
  double* input = scratch_[0];
  const double omega = variance_(place.omega);
  // The first ARCH term, if there is one, shares a pass with omega.
  const bool varies = place.arch < place.garch;
  const double arch = varies ? variance_(place.arch) : 0;
  const double* lagged = varies ? squares_[layout_[place.arch].source] - 1 : squares_[series];
  for_lanes(scratch_.length(),
            [=](Index t) { at(input + t).lanes = omega + arch * at(lagged + t).lanes; });
  for (Index c = place.arch + 1; c < place.garch; ++c) {
    add_scaled(squares_[layout_[c].source] - layout_[c].lag, variance_(c), scratch_.length(),
               input);
  }
  double* h = variances_[series];
  std::fill_n(h - place.garch_order(), place.garch_order(), start_(series));
  add_earlier(series, h);
  filter(series, 1, scratch_.length(), h);
  standardise(residuals_[series], h, dimensions_.periods, inverse_sd_[series], standard_[series]);
  return omega > 0;
}

double Likelihood::value(const Matrix& stacked, const Vector& variance) {
  const Index p = dimensions_.series;
  const auto n = static_cast<double>(dimensions_.periods);
  variance_ = variance;
  double deviance = n * static_cast<double>(p) * log_two_pi;
  if (layout_.correlations() == 0) {
    precision_.setIdentity(p, p);
  } else {
    const std::optional<Matrix> root = try_cholesky(layout_.correlation_matrix(variance));
    if (!root) return impossible;
    precision_ = solve_factored(*root, Matrix::Identity(p, p));
    deviance += 2 * n * std::log(root->diagonal().prod());
  }

  if (mean_size() > 0) update_residuals(stacked);
  for (Index i = 0; i < p; ++i) {
    if (!update_variances(i)) return impossible;
    deviance += sum_of_logs(variances_[i], dimensions_.periods);
  }
  standard_moments_ = symmetric_moments(standard_.all());
  deviance += precision_.cwiseProduct(standard_moments_).sum();
  return std::isfinite(deviance) ? -deviance / 2 : impossible;
}

double Likelihood::finite_value(const Matrix& stacked, const Vector& variance) {
  const double result = value(stacked, variance);
  if (result == impossible) throw NumericalFailure("singular");
  return result;
}

void Likelihood::prepare_scores() {
  const Index p = dimensions_.series;
  evaluate({{standard_.length(), p, p},
            {whitened_[0], whitened_.stride()},
            {standard_[0], standard_.stride()},
            {precision_.data(), 1, p}});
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
  filter(series, -1, length, adjoint);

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
  for (Index c = layout_.correlations(); c < layout_.size(); ++c) {
    const VarianceParameter& term = layout_[c];
    if (term.kind != ParameterKind::arch) continue;
    double* out = on_residuals_[term.source];
    const double* e = half_slopes(term.source) + first;
    const double* later = adjoint_[term.series] + first + term.lag;
    const double arch = -2 * variance_(c);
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

  if (layout_.correlations() > 0) {
    const Matrix whitened_moments = product(precision_, product(standard_moments_, precision_));
    for (Index c = 0; c < layout_.correlations(); ++c) {
      const Index i = layout_[c].series;
      const Index j = layout_[c].source;
      gradient(mean_size() + c) = whitened_moments(i, j) - n * precision_(i, j);
    }
  }
  if (mean_size() == 0) return gradient;

  Matrix on_mean = Matrix::Zero(p, regressors_.count);
  on_start /= n;
  for_stretches(scratch_.length(), [&](Index first, Index rows) {
    fill_on_residuals(on_start, first, rows);
    add_cross_moments(on_residuals_.all().rows(0, rows), regressors_.rows(first, rows), 0, on_mean);
  });
  gradient.head(mean_size()) = vec(on_mean);
  return gradient;
}

}  // namespace volcoint
