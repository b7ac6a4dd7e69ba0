// Whether the residuals are serially correlated.
#pragma once

#include "model/design.h"

namespace volcoint {

// Two statistics for the first h `lags` of the residuals, which are zero before the sample:
//
//   the largest over the equations of Breusch and Godfrey's n R^2, for adding those lags of every
//   equation's residual to the regressors [W, X* beta], or NaN if the rows are too few for that;
//   the portmanteau n sum_{j <= h} tr(C_j' C_0^-1 C_j C_0^-1), for the autocovariances C_j.
//
// Each equation is weighted by the inverse of its local variance, a two-sided average of its
// squared residuals, and those come from the weighted fit in turn. Without weights, a few turbulent
// rows would decide a regression with many coefficients, and no bootstrap could mend its size.
Vector serial_statistics(const Design& design, const Coefficients& coefficients, Index lags);

}  // namespace volcoint
