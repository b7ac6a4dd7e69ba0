// All that a family adds to the shared regression: a fit at rank r and a statistic for rank r.
#pragma once

#include <functional>
#include <string>

#include "model/design.h"

namespace volcoint {

struct Fit {
  Coefficients coefficients;  // in the units of the data
  double log_likelihood = 0;
  Index iterations = 0;
  std::string trouble;  // why the optimiser stopped short; empty if it converged
};

// Each works on one bootstrap sample after another, on one thread, and owns its workspace.
// It throws NumericalFailure when a sample defeats it.
using DrawStatistic = std::function<double(const Design&)>;
using DrawEstimator = std::function<Coefficients(const Design&)>;

// An object holds one observed sample. fit(rank) is called before the other members for that
// rank; the const members are then called from several threads at once.
class Family {
 public:
  Family() = default;
  Family(const Family&) = delete;
  Family(Family&&) = delete;
  Family& operator=(const Family&) = delete;
  Family& operator=(Family&&) = delete;
  virtual ~Family() = default;

  virtual Fit fit(Index rank) = 0;
  virtual double statistic(Index rank) = 0;
  virtual DrawStatistic draw_statistic(Index rank) const = 0;
  virtual DrawEstimator draw_estimator(Index rank) const = 0;
};

}  // namespace volcoint
