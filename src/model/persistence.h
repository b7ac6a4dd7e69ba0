// How fast a relation returns after a shock.
#pragma once

#include "numeric/matrix.h"

namespace volcoint {

// Pesaran and Shin's (1996) persistence profile of the relation b is
//
//   h(n) = b' Psi_n Sigma Psi_n' b / b' Sigma b,
//
// for the moving-average matrices Psi_n of the VAR in levels. Its root is the size of a deviation
// after n periods. The half-life is the last n at which that falls to one half, interpolated on a
// logarithmic scale, which is exact for a first-order autoregression. It is infinite if the root
// is still above one half after 100 times the `periods` of the sample. `relations` has the rows of
// the series only.
Vector half_lives(const Matrix& autoregression, const Matrix& relations, const Matrix& covariance,
                  Index periods);

}  // namespace volcoint
