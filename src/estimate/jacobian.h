// The chain rule from vec Pi to the factors of Pi = alpha beta'.
#pragma once

#include "numeric/matrix.h"

namespace volcoint {

// (beta' (x) I) rows and (I (x) alpha') rows, where `rows` has one row for each cell of vec Pi.
// They carry a derivative in vec Pi to vec alpha, and to vec beta'.
Matrix along_relations(const Matrix& rows, const Matrix& relations);
Matrix along_loadings(const Matrix& rows, const Matrix& loadings);

// J' rows, where J is the derivative of vec(alpha (beta + complement Phi')') in vec alpha and
// vec Phi.
Matrix along_factors(const Matrix& rows, const Matrix& loadings, const Matrix& relations,
                     const Matrix& complement);

}  // namespace volcoint
