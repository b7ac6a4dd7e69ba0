// Engle's (2002) dynamic conditional correlations of the standardised errors z_t:
//
//   Q_t = (1 - a - b) R + a z_{t-1} z_{t-1}' + b Q_{t-1},  from Q_1 = R,
//
// and R_t is Q_t scaled to a unit diagonal. So Q_t = R + a F_t, where F_t is the sum of the past
// z z' - R, discounted by b. Each pair of series has a column, as in model/weighted.h.
#pragma once

#include "variance/correlation.h"
#include "variance/path.h"

namespace volcoint {

struct DccCoefficients {
  double shock = 0;   // a
  double memory = 0;  // b

  static DccCoefficients of(const VarianceLayout& layout, const Vector& parameters);
  // Q_{t+1}, from R, Q_t and z_t z_t'.
  Matrix next(const Matrix& target, const Matrix& present, const Matrix& products) const {
    return (1 - shock - memory) * target + shock * products + memory * present;
  }
};

// A positive definite matrix scaled to a unit diagonal.
Matrix as_correlations(const Matrix& covariance);

class DynamicCorrelation {
 public:
  // Forms R_t and its inverse P_t. False if one is all but singular. The others are taken there.
  bool filter(const Matrix& target, DccCoefficients coefficients, const Columns& standard);
  const Path& path() const { return path_; }
  const DccCoefficients& coefficients() const { return coefficients_; }
  // Q for the period after the last.
  Matrix next(const Columns& standard) const;

  // The derivative of each period's log density in its Q, from u = P z and its derivative -v in z.
  void differentiate(const Columns& whitened, const Columns& scores);
  const Columns& on_q() const { return on_q_; }
  // After that: writes the gradient in R, a and b among the variance parameters, and adds to v
  // what z does through the later Q.
  void reverse_pass(const VarianceLayout& layout, const Columns& standard, Columns& scores,
                    double* gradient);

  // dQ_t / da by pair.
  const Columns& on_shock() const { return sums_; }
  // These leave out that the other parameters move Q through z, which is of the order of a.
  CorrelationSlopes slopes(const VarianceLayout& layout) const;

 private:
  // dQ_t / db by pair, and dQ_ijt / dR_ij.
  Columns on_memory() const;
  Eigen::ArrayXd on_target() const;
  // P_t dR_t by column, for a change of Q.
  Columns weighted_change(const Columns& change) const;

  Matrix target_;
  DccCoefficients coefficients_;
  Columns sums_;           // F
  Columns inverse_roots_;  // q_ii^-1/2
  Path path_;
  Columns on_q_;
  Columns scratch_;
};

}  // namespace volcoint
