#include "inference/constancy.h"

#include "model/regression.h"

namespace volcoint {

Vector constancy_path(const Design& design, const Coefficients& coefficients) {
  const Dimensions& size = design.dimensions();
  const auto n = static_cast<double>(size.periods);
  Regression regression;
  regression.assign(design, Precision::draw);
  const Coefficients working = regression.to_working(coefficients);
  Columns residual_columns(size.periods, size.series);
  regression.residuals(working.stacked(), residual_columns);
  const Matrix residuals = residual_columns.matrix();

  // The working X* is already purged of W, and orthonormal.
  Matrix levels(size.periods, size.long_run);
  store(regression.regressors().columns(size.short_run, size.long_run), 0, levels);
  const Matrix outside = product(levels, orthogonal_complement(working.relations));
  Matrix scores =
      product(residuals, solve_positive(crossprod(residuals, residuals), working.loadings));
  scores -= product(outside, crossprod(outside, scores)) / n;
  scores = solve_lower(cholesky(crossprod(scores, scores) / n), scores.transpose());

  Matrix sums = Matrix::Zero(scores.rows(), outside.cols());
  Vector path(size.periods);
  for (Index t = 0; t < size.periods; ++t) {
    for (Index j = 0; j < outside.cols(); ++j) sums.col(j) += outside(t, j) * scores.col(t);
    path(t) = sums.squaredNorm() / n;
  }
  return path;
}

}  // namespace volcoint
