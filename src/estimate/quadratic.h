// A criterion that is quadratic in theta = vec[Psi, Pi]: twice the log-likelihood lost is
//
//   (theta - optimum)' information (theta - optimum).
//
// Psi is concentrated out, which leaves floor + vec(Pi - target)' metric vec(Pi - target). That is
// exact for a weighted regression, and a local approximation for the other families.
#pragma once

#include "model/design.h"
#include "model/hypothesis.h"

namespace volcoint {

// A minimum of such a criterion.
struct LowRankFit {
  Coefficients coefficients;
  double distance = 0;  // twice the log-likelihood lost
  bool converged = true;
  Index iterations = 0;
};

class QuadraticModel {
 public:
  // `factor` is the Cholesky factor of the information, and `optimum` is [Psi, Pi].
  QuadraticModel(Matrix factor, const Matrix& optimum, const Dimensions& dimensions);
  // For the information I (x) weights, of orthonormal regressors and a constant variance. It is
  // never formed, so that many series stay cheap.
  static QuadraticModel unweighted(Matrix weights, const Matrix& optimum,
                                   const Dimensions& dimensions);

  // The model in which Psi is concentrated out subject to these equations on theta.
  QuadraticModel subject_to(const LinearEquations& equations) const;

  const Dimensions& dimensions() const { return dimensions_; }
  const Matrix& optimum() const { return optimum_; }
  const Matrix& target() const { return target_; }
  bool is_unweighted() const { return metric_.size() == 0; }
  // Only if it is not unweighted.
  const Matrix& metric() const { return metric_; }
  // The mean of the metric's p x p diagonal blocks.
  Matrix mean_weights() const;

  // metric vec(long_run), in the shape of Pi.
  Matrix times(const Matrix& long_run) const;
  double distance(const Matrix& long_run, const Matrix& other) const;
  double loss(const Matrix& long_run) const { return floor_ + distance(long_run, target_); }
  Matrix short_run_given(const Matrix& long_run) const;

  // The blocks of J' metric J, for the derivative J of vec(alpha beta') in vec alpha and vec beta'.
  Matrix on_loadings(const Matrix& relations) const;
  Matrix on_relations(const Matrix& loadings) const;
  Matrix between(const Matrix& loadings, const Matrix& relations) const;

 private:
  QuadraticModel(const Matrix& optimum, const Dimensions& dimensions);

  Dimensions dimensions_;
  Matrix factor_;   // empty for an unweighted model,
  Matrix weights_;  // which has these
  Matrix optimum_;
  Matrix target_;
  Matrix metric_;
  double floor_ = 0;
  LinearEquations equations_;
  Matrix correction_;  // how vec Psi answers a gap in each equation
};

}  // namespace volcoint
