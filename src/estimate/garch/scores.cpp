// The score of each period, for the sandwich and the outer product.
#include <algorithm>

#include "estimate/garch/likelihood.h"

namespace volcoint {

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
      score(a * p + i) += part(on_standard_[i]) * part(inverse_sd_[i]) * part(regressors_[a]);
    }
    for (Index column = first_derivative_[i]; column < first_derivative_[i + 1]; ++column) {
      score(parameter_of_[column]) +=
          0.5 * (part(standard_[i]) * part(on_standard_[i]) - 1) *
          Eigen::Map<const Eigen::ArrayXd>(log_derivatives_[column], rows);
    }
  }
  const Columns& whitened = is_plain() ? on_standard_ : whitened_;
  for (Index c = 0; !layout().model().dynamic && c < layout().correlations(); ++c) {
    const Index i = layout()[c].series;
    const Index j = layout()[c].source;
    score(mean_size() + c) =
        part(on_standard_[i]) * part(whitened[j]) - correlation_.precision()(i, j);
  }
  for (Index t = 0; layout().model().student && t < rows; ++t) {
    result[mean_size() + layout().tail()][t] = student_.tail_score(first + t);
  }
  return result;
}

// Under DCC, adds what the parameters do to each period's density through its Q. `on_q` carries
// the derivative of Q, a column for each pair, from one stretch to the next.
void Likelihood::add_feedback_scores(Index first, Matrix& on_q, Columns& scores) const {
  const Index p = dimensions_.series;
  const Index dcc = mean_size() + layout().dcc();
  const auto [a, b] = dynamic_.coefficients();
  Matrix on_z(size(), p);
  Vector score(size());
  for (Index row = 0, t = first; row < scores.rows(); ++row, ++t) {
    on_z.setZero();
    score.setZero();
    for (Index i = 0; i < p; ++i) {
      for (Index k = 0; k < regressors_.count; ++k)
        on_z(k * p + i, i) = -regressors_[k][t] * inverse_sd_[i][t];
      for (Index column = first_derivative_[i]; column < first_derivative_[i + 1]; ++column) {
        on_z(parameter_of_[column], i) -= 0.5 * standard_[i][t] * log_derivatives_[column][row];
      }
      for (Index j = 0; j <= i; ++j) {
        const Index pair = pair_index(i, j);
        score += dynamic_.on_q()[pair][t] * on_q.col(pair);
        on_q.col(pair) = b * on_q.col(pair) +
                         a * (standard_[i][t] * on_z.col(j) + standard_[j][t] * on_z.col(i));
        on_q(dcc, pair) += standard_[i][t] * standard_[j][t] - correlation_.matrix()(i, j);
        on_q(dcc + 1, pair) += a * dynamic_.on_shock()[pair][t];
      }
    }
    for (Index c = 0; c < layout().correlations(); ++c)
      on_q(mean_size() + c, pair_index(layout()[c].series, layout()[c].source)) += 1 - a - b;
    for (Index parameter = 0; parameter < size(); ++parameter)
      scores[parameter][row] += score(parameter);
  }
}

Matrix Likelihood::outer_products() {
  prepare_scores();
  list_log_derivatives(Detail::exact);
  Matrix outer = Matrix::Zero(size(), size());
  const bool dynamic = layout().model().dynamic;
  Matrix on_q = Matrix::Zero(size(), dynamic ? pair_count(dimensions_.series) : 0);
  for (Index c = 0; dynamic && c < layout().correlations(); ++c)
    on_q(mean_size() + c, pair_index(layout()[c].series, layout()[c].source)) = 1;
  visit_log_derivatives([&](Index first, Index rows) {
    Columns stretch = scores(first, rows);
    if (dynamic) add_feedback_scores(first, on_q, stretch);
    outer += symmetric_moments(stretch.all());
  });
  return outer;
}

}  // namespace volcoint
