// A Newton step that respects bounds.
#pragma once

#include "numeric/matrix.h"

namespace volcoint {

// Maximises gradient' d - d' H d / 2, where `factor` is the Cholesky factor of H, subject to
// lower <= d <= upper on the last coordinates. The bounds must allow d = 0.
Vector bounded_step(const Matrix& factor, const Vector& gradient, const Vector& lower,
                    const Vector& upper);

}  // namespace volcoint
