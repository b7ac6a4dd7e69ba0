// Generalized reduced-rank regression: Boswijk and Zu's (18) and (19). A weighted likelihood is
// quadratic in vec[Psi, Pi], so the problem is to find the Pi of rank r nearest to the
// unrestricted one in the metric of the information matrix. The GARCH family uses it for starts.
#pragma once

#include <vector>

#include "estimate/quadratic.h"
#include "model/regression.h"

namespace volcoint {

class LowRankProblem {
 public:
  LowRankProblem(QuadraticModel model, Precision precision);

  const QuadraticModel& model() const { return model_; }

  // The best of the local minima reached from its own starts and from the given relations.
  LowRankFit solve(Index rank, const std::vector<Matrix>& starts) const;

  // The minimum below the best of its starts, then the others that lie within `ratio` times its
  // distance. A likelihood that is only roughly quadratic can have a maximum near any of them.
  std::vector<Coefficients> candidates(Index rank, double ratio) const;

 private:
  struct Point {
    Matrix loadings;
    Matrix relations;   // orthonormal
    Matrix complement;  // of the relations
    double distance;
  };

  const std::vector<Matrix>& singular_vectors() const;
  std::vector<Point> own_starts(Index rank) const;
  Point with_relations(const Matrix& relations) const;
  std::optional<Point> newton_step(const Point& point) const;
  Point switching_step(const Point& point) const;
  LowRankFit descend(Point point, const LowRankFit* known) const;
  LowRankFit best_descent(const std::vector<Point>& starts) const;
  Coefficients completed(const Matrix& loadings, const Matrix& relations) const;

  QuadraticModel model_;
  Dimensions dimensions_;
  double tolerance_;
  Matrix weighted_target_;                        // metric * vec target
  mutable std::vector<Matrix> singular_vectors_;  // empty until they are needed
};

// `lower` and, of the span of `higher`, the directions furthest from it, up to the rank of
// `higher`.
Matrix extend_relations(const Matrix& lower, const Matrix& higher);

}  // namespace volcoint
