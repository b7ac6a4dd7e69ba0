// Error processes for the simulator. Each returns a row for each period.
#pragma once

#include <vector>

#include "random/stream.h"

namespace volcoint {

// h_t = omega + sum_l arch[l] e^2_{t-l-1} + sum_l garch[l] h_{t-l-1}, with constant correlations.
struct GarchProcess {
  Vector omega;
  std::vector<Matrix> arch;
  std::vector<Matrix> garch;
  Matrix correlation;
};

// Each series' log standard deviation gets an Ornstein-Uhlenbeck term on [0, 1], from zero.
struct StochasticVolatility {
  double spread = 0;
  double reversion = 0;
};

// Independent, with variance one.
Matrix standard_shocks(Index periods, Index series, double df, Stream& stream);

// Starts from the variances `start` and drops the first `warm_up` periods.
Matrix garch_errors(const GarchProcess& process, const Vector& start, const Matrix& shocks,
                    Index warm_up);

// `path` has the vectorised covariance of each period in a column, or one column for all.
Matrix path_errors(const Matrix& path, const StochasticVolatility& volatility, const Matrix& shocks,
                   Stream& stream);

}  // namespace volcoint
