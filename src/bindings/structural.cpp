// Structural shocks, from zero restrictions or from the volatility.
#include "bindings/convert.h"
#include "estimate/structural/zeros.h"
#include "exports.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

namespace {

ImpactProblem to_impact_problem(SEXP list) {
  return {to_matrix(field(list, "covariance")), to_each(field(list, "restrictions"), to_matrix)};
}

Record describe_impact(const ImpactFit& fit) {
  return Record()
      .add("impact", fit.impact)
      .add("distance", fit.distance)
      .add("converged", Rcpp::wrap(fit.converged));
}

}  // namespace

SEXP core_impact_ranks(SEXP problem) {
  return guarded([&] {
    const ImpactRanks ranks = impact_ranks(to_impact_problem(problem));
    return Record()
        .add("parameters", static_cast<double>(ranks.parameters))
        .add("identified", static_cast<double>(ranks.identified))
        .add("singular", Rcpp::wrap(ranks.singular))
        .add("rotates", Rcpp::wrap(ranks.rotates));
  });
}

SEXP core_impact_maxima(SEXP problem) {
  return guarded([&] {
    Rcpp::List maxima;
    for (const ImpactFit& fit : impact_maxima(to_impact_problem(problem))) {
      maxima.push_back(describe_impact(fit).list());
    }
    return Record().add("maxima", maxima);
  });
}

SEXP core_impact_near(SEXP problem, SEXP estimate) {
  return guarded([&] {
    return describe_impact(impact_near(to_impact_problem(problem), to_matrix(estimate)));
  });
}

SEXP core_volatility_shocks(SEXP residuals, SEXP options) {
  return guarded([&] {
    const VolatilityFit fit =
        identify_by_volatility(to_matrix(residuals), to_shock_volatility(options));
    return Record()
        .add("impact", fit.impact)
        .add("garch", fit.volatility.garch)
        .add("variances", fit.variances)
        .add("strength", fit.strength)
        .add("converged", Rcpp::wrap(fit.converged));
  });
}
