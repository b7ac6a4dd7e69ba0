// Generalized reduced-rank regression: Boswijk and Zu's (18) and (19). A weighted likelihood is
// quadratic in vec[Psi, Pi], so the problem is to find the Pi of rank r nearest to the
// unrestricted one in the metric of the information matrix. The GARCH family uses it for starts.
#pragma once

#include <vector>

#include "model/design.h"

namespace volcoint {

struct LowRankFit {
  Coefficients coefficients;
  double distance = 0;  // twice the log-likelihood lost
  bool converged = true;
  Index iterations = 0;
};

class LowRankProblem {
 public:
  // `factor` is the Cholesky factor of the information, and `optimum` is [Psi, Pi].
  LowRankProblem(const Matrix& factor, const Matrix& optimum, const Dimensions& dimensions);

  // The best of the local minima reached from its own starts and from the given relations.
  LowRankFit solve(Index rank, const std::vector<Matrix>& starts) const;

  // The best solution, then its other starts that lie within `ratio` times its distance. A
  // likelihood that is only roughly quadratic can have a maximum near any of them.
  std::vector<Coefficients> candidates(Index rank, double ratio) const;

  double distance(const Matrix& long_run, const Matrix& other) const;

 private:
  struct Point {
    Matrix loadings;
    Matrix relations;   // orthonormal
    Matrix complement;  // of the relations
    double distance;
  };

  std::vector<Matrix> singular_starts(const Matrix& equations, const Matrix& regressors,
                                      Index rank) const;
  std::vector<Matrix> own_starts(Index rank) const;
  Point with_relations(const Matrix& relations) const;
  std::optional<Point> newton_step(const Point& point) const;
  Point switching_step(const Point& point) const;
  LowRankFit descend(Point point) const;
  Matrix short_run_given(const Matrix& long_run) const;

  Dimensions dimensions_;
  Matrix factor_;
  Matrix optimum_;
  Matrix target_;  // the unrestricted Pi
  Matrix metric_;  // the information on Pi, with Psi concentrated out
  Matrix pull_;    // metric * vec target
};

// `lower` and, of the span of `higher`, the directions furthest from it, up to the rank of
// `higher`.
Matrix extend_relations(const Matrix& lower, const Matrix& higher);

}  // namespace volcoint
