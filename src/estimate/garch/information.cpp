// Second-order quantities of the GARCH likelihood, all built on d log h / d parameter.
#include <algorithm>

#include "estimate/garch/likelihood.h"
#include "numeric/lanes.h"
#include "parallel/interrupt.h"

namespace volcoint {

void Likelihood::divide_by_variance(Index series, Index first, Index rows, double* out) const {
  const double* w = inverse_sd_[series] + first;
  for_lanes(rows, [=](Index t) { at(out + t).lanes *= at(w + t).lanes * at(w + t).lanes; });
}

// Without spillovers a variance depends on its own equation only, and the other columns are not
// formed: that makes the information p^2 times cheaper.
void Likelihood::list_log_derivatives() {
  const Index p = dimensions_.series;
  first_derivative_.assign(1, 0);
  parameter_of_.clear();
  for (Index i = 0; i < p; ++i) {
    const SeriesLayout& place = layout().of(i);
    for (Index c = place.arch; c < place.garch && layout()[c].lag == 1; ++c) {
      for (Index a = 0; a < regressors_.count; ++a)
        parameter_of_.push_back(a * p + layout()[c].source);
    }
    for (Index c = place.omega; c < place.end; ++c) parameter_of_.push_back(mean_size() + c);
    first_derivative_.push_back(static_cast<Index>(parameter_of_.size()));
  }
  log_derivatives_.shape_stretch(dimensions_.periods, first_derivative_.back(),
                                 layout().model().garch_order);
}

// Puts into scratch column 0 how a parameter of the mean moves the series' ARCH terms.
void Likelihood::drive_by_mean(Index series, Index parameter, double on_start, Index first,
                               Index rows) {
  const Index source = parameter % dimensions_.series;
  const double* e = half_slopes(source) + first;
  const double* z = regressors_[parameter / dimensions_.series] + first;
  double* input = scratch_[0];
  double* on_square = scratch_[1];
  for_lanes(rows, [=](Index t) {
    at(on_square + t).lanes = -2 * at(e + t).lanes * at(z + t).lanes;
    at(input + t).lanes = Lanes{};
  });
  for (Index t = -layout().model().arch_order; t < 0; ++t) {
    on_square[t] = first == 0 ? on_start : -2 * e[t] * z[t];
  }
  recursion_.add_arch_terms(series, source, on_square, rows, input);
}

void Likelihood::drive_by_variance(const VarianceParameter& term, Index first, Index rows) {
  if (term.kind == ParameterKind::omega) {
    double* input = scratch_[0];
    for_lanes(rows, [=](Index t) { at(input + t).lanes = 1 + Lanes{}; });
  } else {
    const Columns& lagged = term.kind == ParameterKind::arch ? squares_ : variances_;
    std::copy_n(lagged[term.source] + first - term.lag, rows, scratch_[0]);
  }
}

// The margin of each column carries d h / d parameter over from the stretch before.
void Likelihood::visit_log_derivatives(const std::function<void(Index, Index)>& work) {
  const Index p = dimensions_.series;
  const Vector on_start = vec(cross_moments(residuals_.all(), regressors_)) *
                          (given_start_ ? 0 : -2 / static_cast<double>(dimensions_.periods));
  for_stretches(scratch_.length(), [&](Index first, Index rows) {
    for (Index i = 0; i < p; ++i) {
      poll_interrupt();
      const Index order = layout().of(i).garch_order();
      for (Index column = first_derivative_[i]; column < first_derivative_[i + 1]; ++column) {
        const Index parameter = parameter_of_[column];
        const bool of_mean = parameter < mean_size();
        double* out = log_derivatives_[column];
        if (first == 0)
          std::fill_n(out - order, order, of_mean && parameter % p == i ? on_start(parameter) : 0);
        if (of_mean) {
          drive_by_mean(i, parameter, on_start(parameter), first, rows);
        } else {
          drive_by_variance(layout()[parameter - mean_size()], first, rows);
        }
        recursion_.continue_garch_lags(i, scratch_[0], rows, out);
        std::copy_n(out + rows - order, order, out - order);
        divide_by_variance(i, first, rows, out);
      }
    }
    work(first, rows);
  });
}

// Sin and Ling's Delta = I + R o R^-1.
Matrix Likelihood::variance_weights() const {
  Matrix weights = correlation_.matrix().cwiseProduct(correlation_.precision());
  weights.diagonal().array() += 1;
  return weights;
}

// sum_t z_t z_t' (x) V_t^-1
Matrix Likelihood::precision_moments() {
  const Index p = dimensions_.series;
  pair_weights_.shape_stretch(dimensions_.periods, pair_count(p));
  precision_moments_.start(dimensions_.periods, regressors_.count, p);
  for_stretches(scratch_.length(), [&](Index first, Index rows) {
    for (Index i = 0; i < p; ++i) {
      for (Index j = 0; j <= i; ++j) {
        double* out = pair_weights_[pair_index(i, j)];
        const double* a = inverse_sd_[i] + first;
        const double* b = inverse_sd_[j] + first;
        const double factor = correlation_.precision()(i, j);
        for_lanes(rows,
                  [=](Index t) { at(out + t).lanes = factor * at(a + t).lanes * at(b + t).lanes; });
      }
    }
    precision_moments_.add(regressors_.rows(first, rows), pair_weights_.all().rows(0, rows));
  });
  return precision_moments_.total();
}

// `sums` are those of the columns of log derivatives.
void Likelihood::add_correlation_information(const Vector& sums, Matrix& information) const {
  const Matrix& precision = correlation_.precision();
  const auto n = static_cast<double>(dimensions_.periods);
  for (Index c = 0; c < layout().correlations(); ++c) {
    const Index i = layout()[c].series;
    const Index j = layout()[c].source;
    for (Index other = 0; other < layout().correlations(); ++other) {
      const Index k = layout()[other].series;
      const Index l = layout()[other].source;
      information(mean_size() + c, mean_size() + other) =
          n * (precision(i, k) * precision(j, l) + precision(i, l) * precision(j, k));
    }
    for (const Index series : {i, j}) {
      for (Index column = first_derivative_[series]; column < first_derivative_[series + 1];
           ++column) {
        const double cross = 0.5 * precision(i, j) * sums(column);
        information(mean_size() + c, parameter_of_[column]) += cross;
        information(parameter_of_[column], mean_size() + c) += cross;
      }
    }
  }
}

void Likelihood::add_variance_information(Index rows, Matrix& information) const {
  const Matrix weights = variance_weights() / 4;
  const auto columns_of = [&](Index i) {
    return log_derivatives_
        .range(first_derivative_[i], first_derivative_[i + 1] - first_derivative_[i])
        .rows(0, rows);
  };
  for (Index i = 0; i < dimensions_.series; ++i) {
    for (Index j = 0; j <= i; ++j) {
      if (weights(i, j) == 0) continue;
      poll_interrupt();
      const Matrix block =
          i == j ? symmetric_moments(columns_of(i)) : cross_moments(columns_of(i), columns_of(j));
      for (Index b = 0; b < block.cols(); ++b) {
        const Index second = parameter_of_[first_derivative_[j] + b];
        for (Index a = 0; a < block.rows(); ++a) {
          const Index first = parameter_of_[first_derivative_[i] + a];
          information(first, second) += weights(i, j) * block(a, b);
          if (i != j) information(second, first) += weights(i, j) * block(a, b);
        }
      }
    }
  }
}

// Sin and Ling's (3.3) and (A.2), with the cross terms that they drop.
Matrix Likelihood::information() {
  Matrix information = Matrix::Zero(size(), size());
  if (mean_size() > 0) information.topLeftCorner(mean_size(), mean_size()) = precision_moments();
  list_log_derivatives();
  Vector sums = Vector::Zero(log_derivatives_.count());
  visit_log_derivatives([&](Index /*first*/, Index rows) {
    add_variance_information(rows, information);
    for (Index column = 0; layout().correlations() > 0 && column < sums.size(); ++column) {
      sums(column) += sum(log_derivatives_[column], rows);
    }
  });
  add_correlation_information(sums, information);
  return information;
}

// The scores of one stretch; the padding stays zero.
Columns Likelihood::scores(Index first, Index length) const {
  const Index p = dimensions_.series;
  const Index rows = std::min(length, dimensions_.periods - first);
  const auto part = [&](const double* column) {
    return Eigen::Map<const Eigen::ArrayXd>(column + first, rows);
  };
  Columns result(rows, size());
  const auto score = [&](Index parameter) {
    return Eigen::Map<Eigen::ArrayXd>(result[parameter], rows);
  };
  for (Index i = 0; i < p; ++i) {
    for (Index a = 0; a < regressors_.count; ++a) {
      score(a * p + i) += part(whitened_[i]) * part(inverse_sd_[i]) * part(regressors_[a]);
    }
    for (Index column = first_derivative_[i]; column < first_derivative_[i + 1]; ++column) {
      score(parameter_of_[column]) +=
          0.5 * (part(standard_[i]) * part(whitened_[i]) - 1) *
          Eigen::Map<const Eigen::ArrayXd>(log_derivatives_[column], rows);
    }
  }
  for (Index c = 0; c < layout().correlations(); ++c) {
    const Index i = layout()[c].series;
    const Index j = layout()[c].source;
    score(mean_size() + c) =
        part(whitened_[i]) * part(whitened_[j]) - correlation_.precision()(i, j);
  }
  return result;
}

Matrix Likelihood::outer_products() {
  prepare_scores();
  list_log_derivatives();
  Matrix outer = Matrix::Zero(size(), size());
  visit_log_derivatives(
      [&](Index first, Index rows) { outer += symmetric_moments(scores(first, rows).all()); });
  return outer;
}

// A slowly varying shift d in the residuals moves h_t by 2 E_t d, where E_t is the GARCH filter
// applied to e in the place of e^2: (6.7), with a full matrix when there are spillovers. The score
// for the shift is V^-1 e + E' D^-2 (1 - z o u), and Omega_1 and Omega_1* are its variance with
// the normal and with the observed fourth moments.
Nuisance Likelihood::nuisance() {
  const Index p = dimensions_.series;
  const Index periods = dimensions_.periods;
  const auto n = static_cast<double>(periods);
  prepare_scores();

  std::vector<VarianceParameter> pairs;
  for (Index c = layout().correlations(); c < layout().size(); ++c) {
    if (layout()[c].kind == ParameterKind::arch && layout()[c].lag == 1)
      pairs.push_back(layout()[c]);
  }
  Columns shifts(periods, static_cast<Index>(pairs.size()));
  const Index length = scratch_.length();
  for (Index c = 0; c < shifts.count(); ++c) {
    std::fill_n(scratch_[0], length, 0.0);
    recursion_.add_arch_terms(pairs[c].series, pairs[c].source, half_slopes(pairs[c].source),
                              length, scratch_[0]);
    recursion_.apply_garch_lags(pairs[c].series, scratch_[0], 1, length, shifts[c]);
    divide_by_variance(pairs[c].series, 0, length, shifts[c]);
  }
  Columns surprises(periods, p);
  Columns deviations(periods, p);
  for (Index i = 0; i < p; ++i) {
    multiply(variances_[i], inverse_sd_[i], scratch_.length(), deviations[i]);
    for (Index t = 0; t < periods; ++t) surprises[i][t] = standard_[i][t] * whitened_[i][t] - 1;
  }
  const auto mean_products = [&](const Columns& columns) -> Matrix {
    return symmetric_moments(columns.all()) / n;
  };

  Nuisance result;
  result.mean_covariance = correlation_.matrix().cwiseProduct(mean_products(deviations));
  result.information = correlation_.precision().cwiseProduct(mean_products(inverse_sd_));
  result.score_variance = result.information;
  const Matrix normal = variance_weights();
  const Matrix observed = mean_products(surprises);
  const Matrix moments = mean_products(shifts);
  for (Index b = 0; b < shifts.count(); ++b) {
    for (Index a = 0; a < shifts.count(); ++a) {
      result.information(pairs[a].source, pairs[b].source) +=
          normal(pairs[a].series, pairs[b].series) * moments(a, b);
      result.score_variance(pairs[a].source, pairs[b].source) +=
          observed(pairs[a].series, pairs[b].series) * moments(a, b);
    }
  }
  return result;
}

}  // namespace volcoint
