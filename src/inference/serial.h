// Whether the residuals are serially correlated.
#pragma once

#include "model/design.h"

namespace volcoint {

// The largest over the equations of Breusch and Godfrey's n R^2, for adding the first `lags` lags
// of every equation's residual to the regressors [W, X* beta]. Residuals are zero before the
// sample.
//
// Each equation is weighted by the inverse of its local variance, a two-sided average of its
// squared residuals, and those come from the weighted fit in turn. Without weights, a few turbulent
// rows would decide a regression with many coefficients, and no bootstrap could mend its size.
double serial_statistic(const Design& design, const Coefficients& coefficients, Index lags);

}  // namespace volcoint
