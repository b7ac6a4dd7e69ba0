// The search in a bootstrap draw. Sign flips keep every squared error, so the likelihood of the
// variance has nearly the shape that it has in the data. One information matrix serves all the fits
// of a draw, and rival maxima need be sought only where the data show a sign of them.
#include "estimate/garch/qmle.h"

namespace volcoint {

// Correlated series can lack a maximum that one of them has alone, so a lead must hold up in the
// joint likelihood. The truth joins the leads of its series, since a draw may slide away from it.
std::vector<SeriesMode> Search::leads_at(const GarchEstimate& truth) {
  const Matrix stacked = truth.mean.stacked();
  const double height = likelihood_.finite_value(stacked, truth.variance);
  std::vector<SeriesMode> kept;
  for (const SeriesMode& lead : modes_.leads(residuals(stacked), truth.variance)) {
    const Vector variance = modes_.with_mode(truth.variance, lead);
    if (likelihood_.value(stacked, variance) < height - flat_gap) {
      const GarchEstimate rival =
          trial(start_at(truth.mean, variance, truth.space), merges_with(truth, lead.series));
      const Index garch = likelihood_.layout().of(lead.series).garch;
      if (memory_gap(rival.variance(garch), truth.variance(garch)) < same_mode_gap ||
          rival.log_likelihood < height - rival_gap)
        continue;
    }
    if (kept.empty() || kept.back().series != lead.series)
      kept.push_back(modes_.mode_of(truth.variance, lead.series));
    kept.push_back(lead);
  }
  return kept;
}

// The null starts from the matrices of its rank near the full-rank fit, as in all_ranks().
NestedFits Search::rank_draw(const GarchEstimate& truth) {
  information_ = information_at(truth);
  GarchEstimate full = from(at_full_rank(truth, regression_.dimensions()));
  try_rivals(full);
  const LowRankProblem problem = around(full, *information_);
  const std::vector<Coefficients> starts = problem.candidates(truth.mean.rank(), draw_reach);
  GarchEstimate null = from(start_at(starts.front(), full.variance));
  if (!null.trouble.empty()) improve(null, truth);
  for (std::size_t other = 1; other < starts.size(); ++other)
    improve_unless_near(null, start_at(starts[other], null.variance), problem.model());
  try_rivals(null);
  restart_from(full, null);
  return {std::move(null), std::move(full)};
}

}  // namespace volcoint
