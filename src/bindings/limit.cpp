#include "bindings/convert.h"
#include "exports.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

namespace {

Eigen::Map<const Matrix> view(SEXP x) { return {REAL(x), Rf_nrows(x), Rf_ncols(x)}; }

}  // namespace

SEXP core_limit(int trends, SEXP cases, SEXP job) {
  return guarded([&] {
    const std::vector<LimitCase> all = to_each(cases, to_limit_case);
    return Record().add("draws", simulate_limit(trends, all, to_simulation(job)));
  });
}

SEXP core_integrals(int trends, SEXP job) {
  return guarded(
      [&] { return Record().add("draws", simulate_integrals(trends, to_simulation(job))); });
}

SEXP core_mixture_parts(int trends, SEXP limit_case, SEXP job) {
  return guarded([&] {
    const MixtureParts parts =
        simulate_mixture_parts(trends, to_limit_case(limit_case), to_simulation(job));
    return Record().add("zeta", parts.zeta).add("noise", parts.noise);
  });
}

SEXP core_mixture_quantiles(SEXP parts, SEXP mixing, SEXP probabilities) {
  return guarded([&] {
    const Mixture mixture{view(field(parts, "zeta")),
                          view(field(parts, "noise")),
                          count(parts, "width"),
                          to_matrix(field(mixing, "on_zeta")),
                          to_matrix(field(mixing, "on_noise")),
                          flag(mixing, "largest")};
    return Record().add_vector(
        "quantiles", histogram_quantiles(mixture_draws(mixture), to_matrix(probabilities)));
  });
}
