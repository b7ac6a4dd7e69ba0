// Maximises the GARCH likelihood at the rank of its start. Fisher scoring gets near the maximum;
// BFGS updates of the information then converge faster, and at a fraction of the cost a step.
#pragma once

#include "estimate/garch/coordinates.h"
#include "estimate/garch/likelihood.h"

namespace volcoint {

struct Accuracy {
  double gain;   // stop when a further step promises less log-likelihood than this
  bool confirm;  // and only when a fresh information matrix agrees
};

constexpr Accuracy reported_accuracy{1e-10, true};
constexpr Accuracy draw_accuracy{1e-6, false};
constexpr Accuracy rough_accuracy{1e-4, false};

// `information`, if given, is from a nearby point and saves the first evaluation.
GarchEstimate maximise(Likelihood& likelihood, const GarchEstimate& start, Accuracy accuracy,
                       const Matrix* information = nullptr);

}  // namespace volcoint
