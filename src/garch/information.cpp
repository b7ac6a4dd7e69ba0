// Second-order quantities of the GARCH likelihood, all built on d log h / d parameter.
#include <algorithm>

#include "garch/likelihood.h"
#include "model/weighted.h"
#include "numeric/lanes.h"
#include "random/interrupt.h"

namespace volcoint {

// Filters scratch column 0, divides by h, and clears the scratch column for the next.
void Likelihood::log_derivative(Index series, double* out) {
  filter(series, 1, out);
  const double* w = inverse_sd_[series];
  double* input = scratch_[0];
  for_lanes(scratch_.length(), [=](Index t) {
    at(out + t) *= at(w + t) * at(w + t);
    at(input + t) = Lanes{};
  });
}

// Without spillovers a variance depends on its own equation only, and the other columns are not
// formed: that makes the information p^2 times cheaper.
void Likelihood::fill_log_derivatives() {
  const Index p = dimensions_.series;
  const Index length = scratch_.length();
  const Index arch_order = layout_.model().arch_order;
  first_derivative_.assign(1, 0);
  parameter_of_.clear();
  for (Index i = 0; i < p; ++i) {
    const SeriesLayout& place = layout_.of(i);
    for (Index c = place.arch; c < place.garch && layout_[c].lag == 1; ++c) {
      for (Index a = 0; a < regressors_.count; ++a)
        parameter_of_.push_back(a * p + layout_[c].source);
    }
    for (Index c = place.omega; c < place.end; ++c) parameter_of_.push_back(mean_size() + c);
    first_derivative_.push_back(static_cast<Index>(parameter_of_.size()));
  }
  log_derivatives_.shape(dimensions_.periods, first_derivative_.back());

  std::fill_n(scratch_[0], length, 0.0);
  for (Index i = 0; i < p; ++i) {
    poll_interrupt();
    for (Index column = first_derivative_[i]; column < first_derivative_[i + 1]; ++column) {
      const Index parameter = parameter_of_[column];
      if (parameter < mean_size()) {
        const Index source = parameter % p;
        double* on_square = scratch_[1];
        const double* e = residuals_[source];
        const double* z = regressors_[parameter / p];
        for_lanes(length, [=](Index t) { at(on_square + t) = -2 * at(e + t) * at(z + t); });
        const double on_start = sum(on_square, length) / static_cast<double>(dimensions_.periods);
        std::fill_n(on_square - arch_order, arch_order, on_start);
        add_arch_terms(i, source, on_square);
        if (source == i) add_start_up(i, on_start);
      } else if (const VarianceParameter& term = layout_[parameter - mean_size()];
                 term.kind == ParameterKind::omega) {
        std::fill_n(scratch_[0], length, 1.0);
      } else {
        const Columns& lagged = term.kind == ParameterKind::arch ? squares_ : variances_;
        std::copy_n(lagged[term.source] - term.lag, length, scratch_[0]);
      }
      log_derivative(i, log_derivatives_[column]);
    }
  }
}

// Sin and Ling's Delta = I + R o R^-1.
Matrix Likelihood::variance_weights() const {
  Matrix weights = layout_.correlation_matrix(variance_).cwiseProduct(precision_);
  weights.diagonal().array() += 1;
  return weights;
}

// sum_t z_t z_t' (x) V_t^-1
Matrix Likelihood::precision_moments(const ColumnRange& regressors) {
  const Index p = dimensions_.series;
  pair_weights_.shape(dimensions_.periods, pair_count(p));
  for (Index i = 0; i < p; ++i) {
    for (Index j = 0; j <= i; ++j) {
      double* out = pair_weights_[pair_index(i, j)];
      const double* a = inverse_sd_[i];
      const double* b = inverse_sd_[j];
      const double factor = precision_(i, j);
      for_lanes(scratch_.length(), [=](Index t) { at(out + t) = factor * at(a + t) * at(b + t); });
    }
  }
  return weighted_moments(regressors, pair_weights_, p, work_);
}

void Likelihood::add_correlation_information(Matrix& information) const {
  if (layout_.correlations() == 0) return;
  const auto n = static_cast<double>(dimensions_.periods);
  Vector sums(log_derivatives_.count());
  for (Index column = 0; column < sums.size(); ++column) {
    sums(column) = sum(log_derivatives_[column], scratch_.length());
  }
  for (Index c = 0; c < layout_.correlations(); ++c) {
    const Index i = layout_[c].series;
    const Index j = layout_[c].source;
    for (Index other = 0; other < layout_.correlations(); ++other) {
      const Index k = layout_[other].series;
      const Index l = layout_[other].source;
      information(mean_size() + c, mean_size() + other) =
          n * (precision_(i, k) * precision_(j, l) + precision_(i, l) * precision_(j, k));
    }
    for (const Index series : {i, j}) {
      for (Index column = first_derivative_[series]; column < first_derivative_[series + 1];
           ++column) {
        const double cross = 0.5 * precision_(i, j) * sums(column);
        information(mean_size() + c, parameter_of_[column]) += cross;
        information(parameter_of_[column], mean_size() + c) += cross;
      }
    }
  }
}

// Sin and Ling's (3.3) and (A.2), with the cross terms that they drop.
Matrix Likelihood::information() {
  Matrix information = Matrix::Zero(size(), size());
  if (mean_size() > 0) {
    information.topLeftCorner(mean_size(), mean_size()) = precision_moments(regressors_);
  }
  fill_log_derivatives();
  const Matrix weights = variance_weights() / 4;
  const auto columns_of = [&](Index i) {
    return log_derivatives_.range(first_derivative_[i],
                                  first_derivative_[i + 1] - first_derivative_[i]);
  };
  for (Index i = 0; i < dimensions_.series; ++i) {
    for (Index j = 0; j <= i; ++j) {
      if (weights(i, j) == 0) continue;
      poll_interrupt();
      const Matrix block = i == j ? symmetric_moments(columns_of(i), columns_of(i))
                                  : cross_moments(columns_of(i), columns_of(j));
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
  add_correlation_information(information);
  return information;
}

Matrix Likelihood::outer_products() {
  const Index p = dimensions_.series;
  const Index length = scratch_.length();
  prepare_scores();
  fill_log_derivatives();
  Columns scores(dimensions_.periods, size());
  for (Index i = 0; i < p; ++i) {
    multiply(whitened_[i], inverse_sd_[i], length, scratch_[1]);
    for (Index a = 0; a < regressors_.count; ++a) {
      multiply(scratch_[1], regressors_[a], length, scores[a * p + i]);
    }
  }
  for (Index i = 0; i < p; ++i) {
    for (Index column = first_derivative_[i]; column < first_derivative_[i + 1]; ++column) {
      double* score = scores[parameter_of_[column]];
      for (Index t = 0; t < dimensions_.periods; ++t) {
        score[t] += 0.5 * (standard_[i][t] * whitened_[i][t] - 1) * log_derivatives_[column][t];
      }
    }
  }
  for (Index c = 0; c < layout_.correlations(); ++c) {
    const Index i = layout_[c].series;
    const Index j = layout_[c].source;
    for (Index t = 0; t < dimensions_.periods; ++t) {
      scores[mean_size() + c][t] = whitened_[i][t] * whitened_[j][t] - precision_(i, j);
    }
  }
  return symmetric_moments(scores.all(), scores.all());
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
  for (Index c = layout_.correlations(); c < layout_.size(); ++c) {
    if (layout_[c].kind == ParameterKind::arch && layout_[c].lag == 1) pairs.push_back(layout_[c]);
  }
  Columns shifts(periods, static_cast<Index>(pairs.size()));
  std::fill_n(scratch_[0], scratch_.length(), 0.0);
  for (Index c = 0; c < shifts.count(); ++c) {
    add_arch_terms(pairs[c].series, pairs[c].source, residuals_[pairs[c].source]);
    log_derivative(pairs[c].series, shifts[c]);
  }
  Columns surprises(periods, p);
  Columns deviations(periods, p);
  for (Index i = 0; i < p; ++i) {
    multiply(variances_[i], inverse_sd_[i], scratch_.length(), deviations[i]);
    for (Index t = 0; t < periods; ++t) surprises[i][t] = standard_[i][t] * whitened_[i][t] - 1;
  }
  const auto mean_products = [&](const Columns& columns) -> Matrix {
    return symmetric_moments(columns.all(), columns.all()) / n;
  };

  Nuisance result;
  result.mean_covariance =
      layout_.correlation_matrix(variance_).cwiseProduct(mean_products(deviations));
  result.information = precision_.cwiseProduct(mean_products(inverse_sd_));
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
