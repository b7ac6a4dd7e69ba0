// Sin and Ling's own procedure: the variance is fitted once, to least-squares residuals, and the
// mean takes one scoring step. As in their (5.9), the unrestricted terms are partialled out by
// least squares and take no step.
#pragma once

#include "estimate/garch/optimiser.h"

namespace volcoint {

// `start` holds variance parameters to begin from; if it is empty they are searched for.
GarchEstimate fit_variance(const VarianceLayout& layout, const Regression& regression,
                           const Vector& start, Accuracy accuracy);

// (3.4) at full rank, (4.9) and (4.10) below it. The likelihood is bound to the regression.
GarchEstimate one_step(Likelihood& likelihood, const Regression& regression,
                       const GarchEstimate& variance_fit, Index rank);

// (5.3)
double one_step_ratio(Likelihood& likelihood, const GarchEstimate& restricted,
                      const GarchEstimate& full);

}  // namespace volcoint
