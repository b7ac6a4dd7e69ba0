// Joint quasi-maximum likelihood, guarded against local maxima.
#pragma once

#include <vector>

#include "estimate/garch/start.h"
#include "estimate/low_rank.h"

namespace volcoint {

// The fits at ranks 0 to full, in working units. Each rank is started from Johansen's estimate,
// from the matrices of its rank near the full-rank fit, from rival maxima of the variance, and
// from the next simpler variance model; a rank that a lower one beats starts again from that. So
// the likelihood never falls as the rank rises, and no fit depends on which rank was asked for.
std::vector<GarchEstimate> fit_all_ranks(const VarianceModel& model, const Regression& regression);

struct NestedFits {
  GarchEstimate restricted;
  GarchEstimate full;
};

// Fits from several starts and keeps the best. The likelihood is bound to the regression.
class Search {
 public:
  Search(Likelihood& likelihood, const Regression& regression, Accuracy accuracy);

  // `simpler` holds starts from the next simpler variance model, or nothing.
  std::vector<GarchEstimate> all_ranks(const std::vector<GarchEstimate>& simpler);
  // The two fits of a bootstrap draw, from the parameters that generated it.
  NestedFits draw(const GarchEstimate& truth);

 private:
  GarchEstimate from(const GarchEstimate& start);
  void improve(GarchEstimate& best, const GarchEstimate& start);
  void improve_unless_near(GarchEstimate& best, const GarchEstimate& start,
                           const LowRankProblem& problem);
  void lift(GarchEstimate& full, const GarchEstimate& below);
  void try_rivals(GarchEstimate& best);
  const Columns& residuals(const Matrix& stacked);
  Matrix information_at(const GarchEstimate& point);
  LowRankProblem around(const GarchEstimate& full, const Matrix& information) const;
  void settle_below_full(std::vector<GarchEstimate>& fits, const LowRankProblem& problem);

  Likelihood& likelihood_;
  const Regression& regression_;
  Accuracy accuracy_;
  ModeFinder modes_;
  Columns residuals_;
  std::optional<Matrix> information_;  // shared by the fits of a draw
};

}  // namespace volcoint
