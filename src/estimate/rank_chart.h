// Coordinates for the matrices of rank r near alpha beta': (alpha, Phi) stands for
// alpha (beta + beta_perp Phi')'. The chart is laid anew as beta moves, so that no series has to
// carry the normalisation.
#pragma once

#include "numeric/matrix.h"

namespace volcoint {

// (beta' (x) I) rows and (I (x) alpha') rows, where `rows` has one row for each cell of vec Pi.
Matrix along_relations(const Matrix& rows, const Matrix& relations);
Matrix along_loadings(const Matrix& rows, const Matrix& loadings);

// J' rows, where J is the derivative of vec(alpha beta') in (vec alpha, vec Phi).
Matrix along_chart(const Matrix& rows, const Matrix& loadings, const Matrix& relations,
                   const Matrix& complement);

}  // namespace volcoint
