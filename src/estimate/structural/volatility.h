// Structural shocks u_t = B^-1 e_t that stay uncorrelated while their variances lambda_it move
// (Rigobon 2003; Lanne and Luetkepohl 2008). B B' is the average covariance, and the rotation that
// this leaves open solves the Gaussian score equations (Pham and Cardoso 2001)
//
//   sum_t u_it u_jt (1 / lambda_it - 1 / lambda_jt) = 0.
//
// These hold for any lambda_it that leaves out u_t, so its model need not be right.
#pragma once

#include <optional>

#include "variance/smoother.h"

namespace volcoint {

// Where lambda comes from: a kernel average of the shock's other squares, a known covariance path
// with a vectorised matrix in each column, or else a GARCH(1, 1) for each shock.
struct ShockVolatility {
  std::optional<Kernel> kernel;
  Matrix path;
  Matrix garch;  // the coefficients A and B, a row for each shock
};

struct VolatilityFit {
  Matrix impact;
  ShockVolatility volatility;
  Matrix variances;  // lambda, a row for each period
  // For each pair, the t ratio of the covariance of (u_i^2 - u_j^2) / (u_i^2 + u_j^2) with
  // log(lambda_i / lambda_j). It is of order one unless the ratio of their variances moves, and
  // neither fat tails nor a common volatility raise it.
  Matrix strength;
  bool converged = false;
};

// The shocks are ordered to maximise the product of the absolute diagonal of B, which is positive.
VolatilityFit identify_by_volatility(const Matrix& residuals, ShockVolatility volatility);

// The impact matrix of a bootstrap draw. Its shocks take the order and the signs that correlate
// best with those of the `estimate`. Throws NumericalFailure if it does not converge.
Matrix impact_near(const Matrix& residuals, const ShockVolatility& volatility,
                   const Matrix& estimate);

}  // namespace volcoint
