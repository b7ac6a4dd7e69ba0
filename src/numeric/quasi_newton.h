// Newton's steps within bounds, on a curvature H that learns from the gradients it meets.
//
// It keeps a root Z of the inverse, H^-1 = Z Z'. In the whitened coordinates u of a move d = Z u
// the curvature is the identity, so a step and an update each cost one pass over Z, and rounding
// cannot make H indefinite.
#pragma once

#include <array>

#include "numeric/matrix.h"

namespace volcoint {

using DiagonalBlocks = std::array<Matrix, 2>;

struct NewtonStep {
  Vector move;      // d
  Vector whitened;  // u
};

class QuasiNewton {
 public:
  // Forgets all updates, and starts from the curvature with these diagonal blocks and a `ridge` on
  // its diagonal. If that is not positive definite, there will be no step.
  void reset(const DiagonalBlocks& blocks, double ridge, const Vector& gradient);

  // Maximises gradient' d - d' H d / 2 subject to lower <= d <= upper on the last coordinates. The
  // bounds must allow d = 0.
  std::optional<NewtonStep> step(const Vector& lower, const Vector& upper) const;

  // Takes the gradient at `length` times the step.
  void update(const NewtonStep& step, double length, const Vector& gradient);

 private:
  Matrix root_;      // Z
  Vector gradient_;  // Z' gradient
};

}  // namespace volcoint
