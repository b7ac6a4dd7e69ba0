#include "bindings/convert.h"
#include "estimate/nsvol/family.h"
#include "exports.h"
#include "inference/path_limit.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

namespace {

Volatility to_volatility(SEXP list) {
  if (field(list, "path") != R_NilValue) return {std::nullopt, to_matrix(field(list, "path"))};
  return {to_kernel(list, count(list, "window")), Matrix()};
}

}  // namespace

SEXP core_nsvol(SEXP sample, SEXP options, SEXP job) {
  return guarded([&] {
    const Sample data = to_sample(sample);
    const Design design(data);
    NsvolFamily family(design, to_volatility(options));
    const Path& path = family.observed().path();
    const WeakSpot weakest = path.weakest();
    return run_job(data, design, family, job,
                   [](const Hypothesis& /*hypothesis*/, Record& /*record*/) {})
        .add("path", path.matrices(family.observed().regression().scale()))
        .add("weakest", weakest.ratio)
        .add("weakest_period", static_cast<double>(weakest.period + 1));
  });
}

SEXP core_nsvol_curvature(SEXP sample, SEXP options, SEXP coefficients) {
  return guarded([&] {
    const Sample data = to_sample(sample);
    const Volatility volatility = to_volatility(options);
    WeightedRegression weighted(volatility, data.periods());
    weighted.load(Design(data), Precision::reported);
    const Regression& regression = weighted.regression();
    const Matrix stacked = regression.to_working(to_coefficients(coefficients)).stacked();
    return describe(weighted.curvature(stacked), regression);
  });
}

SEXP core_window(SEXP residuals, SEXP options) {
  return guarded([&] {
    const WindowSearch search{count(options, "least"), count(options, "greatest"),
                              flag(options, "raw"), flag(options, "exhaustive"),
                              [&](Index window) { return to_kernel(options, window); }};
    const WindowCurve curve = choose_window(to_matrix(residuals), search);
    return Record()
        .add("window", Rcpp::IntegerVector(curve.windows.begin(), curve.windows.end()))
        .add("criterion", Rcpp::wrap(curve.criterion))
        .add("best", static_cast<double>(curve.best));
  });
}

SEXP core_path_limit(SEXP limit, SEXP job) {
  return guarded([&] {
    const PathLimit problem{
        to_matrix(field(limit, "path")),  count(limit, "series"),
        count(limit, "trends"),           to_limit_case(field(limit, "case")),
        to_matrix(field(limit, "local")), to_matrix(field(limit, "conditioned"))};
    const PathDraws draws = simulate_path_limit(problem, to_simulation(job));
    return Record().add_vector("adaptive", draws.adaptive).add_vector("johansen", draws.johansen);
  });
}
