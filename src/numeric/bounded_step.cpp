#include "numeric/bounded_step.h"

#include <cmath>
#include <vector>

namespace volcoint {

namespace {

// A primal active-set method for max g'd - d'Hd/2 within a box.
class BoxProblem {
 public:
  BoxProblem(const Matrix& hessian, const Vector& gradient, const Vector& lower,
             const Vector& upper)
      : hessian_(hessian),
        gradient_(gradient),
        lower_(lower),
        upper_(upper),
        step_(Vector::Zero(gradient.size())),
        held_(gradient.size()) {
    for (Index i = 0; i < step_.size(); ++i) held_[i] = lower(i) == 0 || upper(i) == 0;
  }

  Vector solve() {
    for (Index round = 0; round < 10 * step_.size(); ++round) {
      if (!move_until_blocked() && !release()) break;
    }
    return step_;
  }

 private:
  Vector slope() const { return gradient_ - product(hessian_, step_); }

  bool move_until_blocked() {
    Matrix reduced = hessian_;
    Vector right = slope();
    for (Index i = 0; i < step_.size(); ++i) {
      if (!held_[i]) continue;
      reduced.row(i).setZero();
      reduced.col(i).setZero();
      reduced(i, i) = 1;
      right(i) = 0;
    }
    const Vector move = solve_positive(reduced, right);
    double length = 1;
    Index blocking = -1;
    for (Index i = 0; i < step_.size(); ++i) {
      if (move(i) == 0) continue;
      const double room = ((move(i) < 0 ? lower_(i) : upper_(i)) - step_(i)) / move(i);
      if (room < length) {
        length = room;
        blocking = i;
      }
    }
    step_ += length * move;
    if (blocking < 0) return false;
    step_(blocking) = move(blocking) < 0 ? lower_(blocking) : upper_(blocking);
    held_[blocking] = true;
    return true;
  }

  bool release() {
    const Vector pull = slope();
    double strongest = 1e-9;
    Index chosen = -1;
    for (Index i = 0; i < step_.size(); ++i) {
      const double inward =
          (step_(i) == lower_(i) ? pull(i) : -pull(i)) / std::sqrt(hessian_(i, i));
      if (held_[i] && inward > strongest) {
        strongest = inward;
        chosen = i;
      }
    }
    if (chosen >= 0) held_[chosen] = false;
    return chosen >= 0;
  }

  const Matrix& hessian_;
  const Vector& gradient_;
  const Vector& lower_;
  const Vector& upper_;
  Vector step_;
  std::vector<bool> held_;
};

}  // namespace

// The free coordinates are eliminated through the factor, which leaves a small box problem.
Vector bounded_step(const Matrix& factor, const Vector& gradient, const Vector& lower,
                    const Vector& upper) {
  const Index bounded = lower.size();
  Vector half = solve_lower(factor, gradient);
  Vector step = solve_lower_transposed(factor, half);
  bool inside = true;
  for (Index i = 0; i < bounded; ++i) {
    const double move = step(step.size() - bounded + i);
    inside = inside && move >= lower(i) && move <= upper(i);
  }
  if (inside) return step;

  const Matrix corner = factor.bottomRightCorner(bounded, bounded);
  const Matrix hessian = tcrossprod(corner, corner);
  const Vector slope = product(corner, half.tail(bounded));
  const Vector boxed = BoxProblem(hessian, slope, lower, upper).solve();
  half.tail(bounded) = crossprod(corner, boxed);
  step = solve_lower_transposed(factor, half);
  step.tail(bounded) = boxed;
  return step;
}

}  // namespace volcoint
