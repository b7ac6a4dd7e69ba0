// The family with non-stationary volatility: Boswijk and Zu.
#pragma once

#include "estimate/family.h"
#include "estimate/low_rank.h"
#include "model/regression.h"
#include "variance/path.h"
#include "variance/smoother.h"

namespace volcoint {

// A kernel, which smooths each sample's own least-squares residuals, or else a known path with a
// vectorised matrix in each column.
struct Volatility {
  std::optional<Kernel> kernel;
  Matrix known;
};

// One sample at a time, with its weights.
class WeightedRegression {
 public:
  WeightedRegression(const Volatility& volatility, Index periods);

  LowRankProblem load(const Design& design, Precision precision);
  LowRankFit solve(const LowRankProblem& problem, Index rank) const;

  const Regression& regression() const { return regression_; }
  const Path& path() const { return path_; }
  // Of [Psi, Pi] in working units.
  double log_likelihood(const Matrix& stacked);
  Curvature curvature(const Matrix& stacked);

 private:
  Columns weighted_residuals(const Matrix& stacked);

  const Volatility& volatility_;
  std::optional<Smoother> smoother_;
  Regression regression_;
  Path path_;
  Columns residuals_;
  Columns product_;
  WeightedLeastSquares solver_;
};

class NsvolFamily : public Family {
 public:
  NsvolFamily(const Design& design, Volatility volatility);

  Fit fit(Index rank) override;
  double statistic(Index rank) override;
  DrawStatistic draw_statistic(Index rank) const override;
  DrawEstimator draw_estimator(Index rank) const override;

  WeightedRegression& observed() { return observed_; }

 private:
  const LowRankFit& estimate(Index rank);

  Volatility volatility_;
  WeightedRegression observed_;
  LowRankProblem problem_;
  std::vector<LowRankFit> estimates_;  // from rank 0 up
};

}  // namespace volcoint
