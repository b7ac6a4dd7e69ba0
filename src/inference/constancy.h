// Whether the relations are the same throughout the sample.
#pragma once

#include "model/design.h"

namespace volcoint {

// Nyblom's statistic for beta, as in Hansen and Johansen (1999), for each period t:
//
//   Q_t = |sum_{s <= t} x_s u_s'|^2 / n.
//
// x is X* outside the relations, purged of W and of the relations, and u is alpha' Sigma^-1 e,
// purged of x. Each has the identity as its moment matrix, so x_s u_s' is the standardised score of
// beta. Its partial sums stay near zero unless beta changes.
Vector constancy_path(const Design& design, const Coefficients& coefficients);

}  // namespace volcoint
