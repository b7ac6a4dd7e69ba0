// The GARCH family: Sin and Ling; Wong, Li and Ling.
#pragma once

#include "estimate/family.h"
#include "estimate/garch/qmle.h"
#include "model/weighted.h"

namespace volcoint {

struct GarchOptions {
  VarianceModel model;
  bool one_step = false;
  bool hausman = false;
};

class GarchFamily : public Family {
 public:
  GarchFamily(const Design& design, const GarchOptions& options);

  Fit fit(Index rank) override;
  double statistic(Index rank) override;
  DrawStatistic draw_statistic(Index rank) const override;
  DrawEstimator draw_estimator(Index rank) const override;

  // These are in the units of the data.
  Vector variance_parameters(Index rank);
  Matrix variances(Index rank);
  Nuisance nuisance(Index rank);

  // For each variance parameter: is it on a bound of the parameter space?
  std::vector<bool> on_bound(Index rank);
  const VarianceLayout& layout() const { return likelihood_.layout(); }

 private:
  const GarchEstimate& estimate(Index rank);
  void evaluate(Index rank);

  GarchOptions options_;
  Regression regression_;
  Likelihood likelihood_;
  GarchEstimate variance_fit_;  // of the one-step method
  std::vector<std::optional<GarchEstimate>> estimates_;
};

// At the given point, in working units. The Hessian differences the analytic gradient; with
// `expected`, the information takes its place.
Curvature garch_curvature(Likelihood& likelihood, const Matrix& stacked, const Vector& variance,
                          bool expected);

}  // namespace volcoint
