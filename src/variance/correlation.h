// The correlations of the standardised errors z_it = e_it / sqrt(h_it).
#pragma once

#include <vector>

#include "numeric/columns.h"
#include "variance/garch_layout.h"

namespace volcoint {

// What the information needs of the parameters of the correlations, with P_t = R_t^-1.
struct CorrelationSlopes {
  // Entry (series, series) of P_t dR_t, for one parameter, is in that column. The others are zero.
  struct Entry {
    Index parameter;  // its place in `positions`
    Index series;
    Index column;
  };
  std::vector<Index> positions;  // among the variance parameters
  std::vector<Entry> entries;
  Columns diagonals;  // empty if they are the same in every period,
  Vector constants;   // and then here
  Matrix products;    // sum_t tr(P_t dR_t P_t dR_t) / 2, for each two parameters
};

// One matrix R for all periods.
class ConstantCorrelation {
 public:
  // Takes R from the variance parameters. False if it is not positive definite.
  bool set(const VarianceLayout& layout, const Vector& parameters);

  const Matrix& matrix() const { return matrix_; }
  const Matrix& root() const { return root_; }            // lower triangular
  const Matrix& precision() const { return precision_; }  // R^-1
  double log_determinant() const { return log_determinant_; }
  CorrelationSlopes slopes(const VarianceLayout& layout, Index periods) const;

 private:
  Matrix matrix_;
  Matrix root_;
  Matrix precision_;
  double log_determinant_ = 0;
};

}  // namespace volcoint
