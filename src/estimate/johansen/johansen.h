// Johansen's reduced-rank regression (Bierens, section 4).
#pragma once

#include "estimate/family.h"
#include "model/regression.h"

namespace volcoint {

// lambda / (1 - lambda) for Johansen's eigenvalues, largest first.
Vector johansen_ratios(const Regression& regression);

// In working units, with orthonormal relations.
Coefficients johansen_coefficients(const Regression& regression, Index rank);

enum class JohansenType : std::uint8_t { trace, eigen };

class JohansenFamily : public Family {
 public:
  JohansenFamily(const Design& design, JohansenType type);

  Fit fit(Index rank) override;
  double statistic(Index rank) override;
  DrawStatistic draw_statistic(Index rank) const override;
  DrawEstimator draw_estimator(Index rank) const override;

  const Vector& ratios() const { return ratios_; }

 private:
  JohansenType type_;
  Regression regression_;
  Vector ratios_;
  Matrix vectors_;
};

}  // namespace volcoint
