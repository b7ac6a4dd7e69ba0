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

}  // namespace volcoint
