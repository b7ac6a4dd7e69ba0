// The density of the standardised errors. For the normal,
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

  // u_t = -d log f / d z_t = R^-1 z_t
  static void scores(const ColumnRange& standard, const ConstantCorrelation& correlation,
                     Columns& out);
  // R^-1 z'z R^-1 - n R^-1: the derivative of the log-likelihood in each correlation, for the z of
  // the last quadratic_form().
  Matrix correlation_gradient(const ConstantCorrelation& correlation, Index periods) const;

 private:
  Matrix moments_;  // z'z
};

}  // namespace volcoint
