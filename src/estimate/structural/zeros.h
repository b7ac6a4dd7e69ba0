// Structural shocks u_t with e_t = B u_t and covariance I, identified by linear restrictions on
// each column of the impact matrix B. It maximises
//
//   -n (log |B B'| + tr (B B')^-1 Sigma) / 2.
#pragma once

#include <vector>

#include "numeric/matrix.h"

namespace volcoint {

struct ImpactProblem {
  Matrix covariance;                 // Sigma
  std::vector<Matrix> restrictions;  // for each shock, the rows R with R b = 0; they may repeat
};

struct ImpactFit {
  Matrix impact;
  double distance = 0;  // the likelihood ratio against an unrestricted covariance, over n
  bool converged = false;
};

// What the restrictions leave of B at a point that has no other property.
struct ImpactRanks {
  Index parameters = 0;
  Index identified = 0;  // the rank of the derivative of B B' in them
  bool singular = false;
  std::vector<bool> rotates;  // for each shock: can it change while B B' stays as it is?
};
ImpactRanks impact_ranks(const ImpactProblem& problem);

// The maxima from many starts, the best first.
std::vector<ImpactFit> impact_maxima(const ImpactProblem& problem);

// The maximum for a bootstrap draw, searched from the `estimate` of the data. Each shock gets the
// sign that puts it closer to that estimate.
ImpactFit impact_near(const ImpactProblem& problem, const Matrix& estimate);

}  // namespace volcoint
