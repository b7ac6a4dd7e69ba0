// A model to fit: the rank, and linear restrictions on alpha, beta and Psi. A test is two nested
// hypotheses.
#pragma once

#include <memory>

#include "numeric/matrix.h"

namespace volcoint {

// The vectors offset + basis * free. The basis has independent columns.
struct AffineSet {
  Vector offset;
  Matrix basis;
};

// weights * x = values, with independent rows.
struct LinearEquations {
  Matrix weights;
  Vector values;
};

// In the units of the data.
struct Restrictions {
  AffineSet relations;        // vec beta', that is beta row by row
  AffineSet loadings;         // vec alpha
  LinearEquations short_run;  // on vec Psi
  // For each relation, about the size in working units that the restrictions give it.
  Vector sizes;
};

struct Hypothesis {
  Index rank = 0;
  std::shared_ptr<const Restrictions> restrictions;  // null if there are none
};

struct NestedHypotheses {
  Hypothesis null;
  Hypothesis alternative;

  // Is it a test of the rank alone?
  bool tests_rank() const { return !null.restrictions && !alternative.restrictions; }
};

}  // namespace volcoint
