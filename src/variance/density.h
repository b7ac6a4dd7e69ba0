// The normal density of the standardised errors:
//
//   -2 log f(z_t) = p log(2 pi) + log |R| + z_t' R^-1 z_t.
#pragma once

#include "numeric/columns.h"
#include "variance/correlation.h"

namespace volcoint {

class NormalDensity {
 public:
  // The sum of the first two terms over the periods,
  static double constant(const ConstantCorrelation& correlation, Index periods);
  // and that of the last.
  double quadratic_form(const ColumnRange& standard, const ConstantCorrelation& correlation);

  // The sum of the first and the last, from z and R_t^-1 z, for any R_t.
  static double deviance(const Columns& standard, const Columns& whitened);

  // u_t = -d log f / d z_t = R^-1 z_t
  static void scores(const ColumnRange& standard, const ConstantCorrelation& correlation,
                     Columns& out);
  // sum_t u_t u_t', for the z of the last quadratic_form().
  Matrix score_moments(const ConstantCorrelation& correlation) const;

 private:
  Matrix moments_;  // z'z
};

}  // namespace volcoint
