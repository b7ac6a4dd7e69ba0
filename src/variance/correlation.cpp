#include "variance/correlation.h"

#include <cmath>
#include <utility>

namespace volcoint {

bool ConstantCorrelation::set(const VarianceLayout& layout, const Vector& parameters) {
  const Index p = layout.series();
  matrix_.setIdentity(p, p);
  if (layout.correlations() == 0) {
    root_ = precision_ = matrix_;
    log_determinant_ = 0;
    return true;
  }
  for (Index c = 0; c < layout.correlations(); ++c) {
    matrix_(layout[c].series, layout[c].source) = parameters(c);
    matrix_(layout[c].source, layout[c].series) = parameters(c);
  }
  std::optional<Matrix> root = try_cholesky(matrix_);
  if (!root) return false;
  root_ = std::move(*root);
  precision_ = solve_factored(root_, Matrix::Identity(p, p));
  log_determinant_ = 2 * std::log(root_.diagonal().prod());
  return true;
}

CorrelationSlopes ConstantCorrelation::slopes(const VarianceLayout& layout, Index periods) const {
  const Index count = layout.correlations();
  CorrelationSlopes slopes{{}, {}, {}, Vector(count), Matrix(count, count)};
  for (Index c = 0; c < count; ++c) {
    const Index i = layout[c].series;
    const Index j = layout[c].source;
    slopes.positions.push_back(c);
    slopes.entries.insert(slopes.entries.end(), {{c, i, c}, {c, j, c}});
    slopes.constants(c) = precision_(i, j);
    for (Index other = 0; other < count; ++other) {
      const Index k = layout[other].series;
      const Index l = layout[other].source;
      slopes.products(c, other) =
          static_cast<double>(periods) *
          (precision_(i, k) * precision_(j, l) + precision_(i, l) * precision_(j, k));
    }
  }
  return slopes;
}

}  // namespace volcoint
