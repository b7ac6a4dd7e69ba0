// Student's t density of the standardised errors, scaled so that R_t is their covariance. With nu
// degrees of freedom and m_t = z_t' R_t^-1 z_t,
//
//   log f(z_t) = c - log |R_t| / 2 - (nu + p) log(1 + m_t / (nu - 2)) / 2,
//   c = log Gamma((nu + p) / 2) - log Gamma(nu / 2) - p log((nu - 2) pi) / 2.
//
// Its parameter is the tail 1 / nu, in which the likelihood is nearly quadratic.
#pragma once

#include "numeric/columns.h"

namespace volcoint {

// The information of an elliptical density (Fiorentini, Sentana and Calzolari 2003). For two
// changes dm and dS of the mean and the covariance, with T = tr(S^-1 dS), it is
//
//   mean dm' S^-1 dm + spread tr(S^-1 dS S^-1 dS) / 2 + (spread - 1) T T / 4.
//
// The defaults are the normal's.
struct DensityInformation {
  double mean = 1;
  double spread = 1;
  double cross = 0;  // between the tail and a change of the covariance, over its T
  double tail = 0;
};

class StudentDensity {
 public:
  // -2 sum_t log f(z_t), less the log determinants, from z and R^-1 z. The others are taken there.
  double deviance(double tail, const Columns& standard, const Columns& whitened);

  // -d log f / d z_t = R^-1 z_t (nu + p) / (nu - 2 + m_t)
  void scores(const Columns& whitened, Columns& out);
  // The derivative in the tail: of all periods, after scores(), and of one.
  double tail_gradient() const;
  double tail_score(Index period) const;
  DensityInformation information() const;

 private:
  double tail_slope(double periods, double logs, double shares) const;

  double df_ = 0;
  double series_ = 0;
  double logs_ = 0;
  Columns ratios_;  // 0: 1 + m / (nu - 2); 1: the factor of the scores
};

}  // namespace volcoint
