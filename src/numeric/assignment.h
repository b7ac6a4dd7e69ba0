// The assignment problem.
#pragma once

#include <vector>

#include "numeric/matrix.h"

namespace volcoint {

// A column for each row of a square matrix, each used once, such that the sum of the gains is
// greatest. The gains must be finite.
std::vector<Index> best_assignment(const Matrix& gains);

}  // namespace volcoint
