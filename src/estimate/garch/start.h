// Starting values for the variance, with no help from the user.
//
// When GARCH is weak, a series' likelihood often has a maximum of each of three kinds: short-lived
// shocks, persistent shocks, and almost no ARCH with B near one, which fits a trend in the
// variance. They are found on the series alone, where a fit is cheap.
#pragma once

#include <vector>

#include "estimate/garch/optimiser.h"

namespace volcoint {

// A start for a model with no regressors.
GarchEstimate variance_only(Index series, const Vector& variance);

// omega, A, G and B of one series, as far as the model has them, and then its tail.
struct SeriesMode {
  Index series;
  Vector parameters;
};

// The fit with the best of a few values for DCC's a and b, which include a = 0.
GarchEstimate with_dcc_guess(Likelihood& likelihood, GarchEstimate fit);

class ModeFinder {
 public:
  explicit ModeFinder(const VarianceLayout& layout);

  // Each series' best maximum, and the correlations of the standardised residuals.
  Vector start(const Columns& residuals);

  // Maxima of another kind than those in `variance` that come close to them. There are none to
  // find unless the model is GARCH(1, 1) without spillovers.
  std::vector<SeriesMode> rivals(const Columns& residuals, const Vector& variance);

  Vector with_mode(Vector variance, const SeriesMode& mode) const;

 private:
  // What the guesses of all kinds share.
  struct Pattern {
    double mean_square = 1;
    double tilt = 0;  // G / (A + G / 2)
    double tail = 0.15;
  };

  GarchEstimate best_guess(Index kind, const Pattern& pattern);
  GarchEstimate best_mode(const Columns& residuals, Index series);
  Vector series_part(const Vector& variance, Index series) const;
  double bind(const Columns& residuals, Index series);

  VarianceLayout layout_;
  Likelihood alone_;
};

}  // namespace volcoint
