// The correlations of the standardised errors z_it = e_it / sqrt(h_it).
#pragma once

#include "variance/garch_layout.h"

namespace volcoint {

// One matrix R for all periods.
class ConstantCorrelation {
 public:
  // Takes R from the variance parameters. False if it is not positive definite.
  bool set(const VarianceLayout& layout, const Vector& parameters);

  const Matrix& matrix() const { return matrix_; }
  const Matrix& root() const { return root_; }            // lower triangular
  const Matrix& precision() const { return precision_; }  // R^-1
  double log_determinant() const { return log_determinant_; }

 private:
  Matrix matrix_;
  Matrix root_;
  Matrix precision_;
  double log_determinant_ = 0;
};

}  // namespace volcoint
