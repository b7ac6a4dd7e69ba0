#include "numeric/quasi_newton.h"

#include <cmath>
#include <utility>
#include <vector>

#include "numeric/product.h"

namespace volcoint {

namespace {

// A primal active-set method. While the coordinates S are held at their bounds b, the best step is
// u = g - Z_S' m for the whitened gradient g, where the multipliers solve Z_S Z_S' m = Z_S g - b.
class BoxProblem {
 public:
  BoxProblem(const Matrix& root, const Vector& gradient, const Vector& lower, const Vector& upper)
      : root_(root),
        gradient_(gradient),
        lower_(lower),
        upper_(upper),
        first_(root.rows() - lower.size()),
        point_(Vector::Zero(lower.size())) {
    for (Index i = 0; i < lower.size(); ++i) {
      if (lower(i) == 0 || upper(i) == 0) held_.push_back(i);
    }
  }

  // `free` is the step that ignores the bounds.
  std::optional<NewtonStep> solve(const NewtonStep& free) {
    for (Index round = 0; round < 10 * point_.size(); ++round) {
      if (!aim(free)) return std::nullopt;
      if (!move_until_blocked() && !release()) return std::move(target_);
    }
    return std::nullopt;
  }

 private:
  // Finds the best step that leaves the held coordinates where they are.
  bool aim(const NewtonStep& free) {
    const auto count = static_cast<Index>(held_.size());
    Matrix normals(root_.cols(), count);
    Vector excess(count);
    for (Index k = 0; k < count; ++k) {
      normals.col(k) = root_.row(first_ + held_[k]).transpose();
      excess(k) = free.move(first_ + held_[k]) - point_(held_[k]);
    }
    const std::optional<Matrix> factor = try_cholesky(crossprod(normals, normals));
    if (!factor) return false;
    const Vector multipliers = solve_factored(*factor, excess);
    pulls_ = multipliers.cwiseProduct(factor->rowwise().norm());
    target_.whitened = gradient_ - product(normals, multipliers);
    target_.move = product(root_, target_.whitened);
    for (const Index i : held_) target_.move(first_ + i) = point_(i);
    return true;
  }

  bool move_until_blocked() {
    const Vector move = target_.move.tail(point_.size()) - point_;
    double length = 1;
    Index blocking = -1;
    for (Index i = 0; i < point_.size(); ++i) {
      if (move(i) == 0) continue;
      const double room = ((move(i) < 0 ? lower_(i) : upper_(i)) - point_(i)) / move(i);
      if (room < length) {
        length = room;
        blocking = i;
      }
    }
    point_ += length * move;
    if (blocking < 0) return false;
    point_(blocking) = move(blocking) < 0 ? lower_(blocking) : upper_(blocking);
    held_.push_back(blocking);
    return true;
  }

  // Lets go of the coordinate that is pulled inward hardest.
  bool release() {
    double strongest = 1e-9;
    Index chosen = -1;
    for (Index k = 0; k < pulls_.size(); ++k) {
      const double inward = point_(held_[k]) == lower_(held_[k]) ? pulls_(k) : -pulls_(k);
      if (inward > strongest) {
        strongest = inward;
        chosen = k;
      }
    }
    if (chosen >= 0) held_.erase(held_.begin() + chosen);
    return chosen >= 0;
  }

  const Matrix& root_;
  const Vector& gradient_;
  const Vector& lower_;
  const Vector& upper_;
  Index first_;   // of the bounded coordinates
  Vector point_;  // their move so far
  std::vector<Index> held_;
  NewtonStep target_;
  Vector pulls_;  // the multipliers, in standard errors
};

}  // namespace

void QuasiNewton::reset(const DiagonalBlocks& blocks, double ridge, const Vector& gradient) {
  root_.setZero(gradient.size(), gradient.size());
  Index first = 0;
  for (Matrix block : blocks) {
    block.diagonal() = (1 + 1e-12) * block.diagonal().array() + ridge;
    const std::optional<Matrix> factor = try_cholesky(std::move(block));
    if (!factor) return root_.resize(0, 0);
    root_.block(first, first, factor->rows(), factor->rows()) = inverse_transposed(*factor);
    first += factor->rows();
  }
  gradient_ = crossprod(root_, gradient);
}

std::optional<NewtonStep> QuasiNewton::step(const Vector& lower, const Vector& upper) const {
  if (root_.size() == 0) return std::nullopt;
  NewtonStep free{product(root_, gradient_), gradient_};
  const auto bounded = free.move.tail(lower.size()).array();
  if ((bounded >= lower.array() && bounded <= upper.array()).all()) return free;
  return BoxProblem(root_, gradient_, lower, upper).solve(free);
}

// BFGS in the product form of Brodlie, Gourlay and Greenstadt: for the whitened move s and fall of
// the gradient y, Z becomes Z (I - s w') with w = y / s'y - s / sqrt(s'y s's). Powell's damping
// first draws y towards s, so that s'y stays positive.
void QuasiNewton::update(const NewtonStep& step, double length, const Vector& gradient) {
  const Vector moved = length * step.whitened;
  Vector change = std::exchange(gradient_, crossprod(root_, gradient));
  change -= gradient_;
  const double expected = moved.squaredNorm();
  if (moved.dot(change) < 0.2 * expected) {
    const double share = 0.8 * expected / (expected - moved.dot(change));
    change = share * change + (1 - share) * moved;
  }
  const double observed = moved.dot(change);
  if (!(observed > 0)) return;
  const Vector weights = change / observed - moved / std::sqrt(observed * expected);
  const Index size = moved.size();
  evaluate({{size, 1, size},
            {root_.data(), size},
            {step.move.data(), size},
            {weights.data(), 0, 1},
            -length,
            {root_.data(), size}});
  gradient_ -= moved.dot(gradient_) * weights;
}

}  // namespace volcoint
