// The coordinates in which the optimiser moves: Psi, then Pi at full rank or (alpha, Phi) of
// rank_chart.h below it, then the variance parameters. Each GARCH coefficient is written as a share
// of what the earlier lags leave below one, which turns sum B < 1 into plain bounds.
#pragma once

#include <string>

#include "model/design.h"
#include "variance/garch_layout.h"

namespace volcoint {

// In working units, where the residual variances are near one.
constexpr double least_omega = 1e-8;
constexpr double greatest_garch_sum = 1 - 1e-6;

struct GarchEstimate {
  Coefficients mean;
  Vector variance;
  double log_likelihood = 0;
  Index iterations = 0;
  std::string trouble;  // empty if converged
};

class Chart {
 public:
  Chart(const VarianceLayout& layout, const Dimensions& dimensions, const GarchEstimate& centre);

  const Vector& origin() const { return origin_; }
  // Bounds of the last coordinates; the others have none.
  const Vector& lower() const { return lower_; }
  const Vector& upper() const { return upper_; }

  Matrix stacked(const Vector& x) const;
  Vector variance(const Vector& x) const;
  Coefficients coefficients(const Vector& x) const;
  // Have the relations turned so far that a new chart is due?
  bool is_far(const Vector& x) const;

  // J' rows, where J is the derivative of the likelihood's parameters in these coordinates.
  Matrix pull_back(const Matrix& rows, const Vector& x) const;

 private:
  Matrix loadings(const Vector& x) const;
  Matrix turn(const Vector& x) const;
  Matrix relations(const Vector& x) const;
  Coefficients factored(const Vector& x) const;

  const VarianceLayout* layout_;
  Dimensions dimensions_;
  Index rank_;
  bool full_;
  Index short_size_;
  Index long_size_;
  Matrix relations_;
  Matrix complement_;
  Vector origin_;
  Vector lower_;
  Vector upper_;
};

}  // namespace volcoint
