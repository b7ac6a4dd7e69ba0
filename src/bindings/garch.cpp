#include "bindings/convert.h"
#include "estimate/garch/family.h"
#include "exports.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

namespace {

GarchOptions to_garch_options(SEXP list) {
  const VarianceModel model{count(list, "arch_order"), count(list, "garch_order"),
                            flag(list, "spillover"), flag(list, "correlation"),
                            Rcpp::as<std::vector<bool>>(field(list, "constant"))};
  return {model, flag(list, "one_step"), flag(list, "hausman")};
}

Sample to_garch_sample(SEXP list, SEXP options) {
  Sample sample = to_sample(list);
  SEXP absorbed = field(options, "absorbed");
  if (absorbed == R_NilValue) return sample;
  for (const int row : Rcpp::IntegerVector(field(absorbed, "rows"))) {
    sample.absorbed.rows.push_back(row - 1);
  }
  sample.absorbed.keep = to_matrix(field(absorbed, "keep"));
  sample.absorbed.offset = to_matrix(field(absorbed, "offset"));
  return sample;
}

// A row for each variance parameter: kind, series, source, lag, estimate, on a bound.
Matrix parameter_table(GarchFamily& family, Index rank) {
  const Vector estimates = family.variance_parameters(rank);
  const std::vector<bool> bound = family.on_bound(rank);
  Matrix table(estimates.size(), 6);
  for (Index c = 0; c < estimates.size(); ++c) {
    const VarianceParameter& parameter = family.layout()[c];
    table.row(c) << static_cast<double>(parameter.kind) + 1,
        static_cast<double>(parameter.series + 1), static_cast<double>(parameter.source + 1),
        static_cast<double>(parameter.lag), estimates(c), bound[c] ? 1.0 : 0.0;
  }
  return table;
}

}  // namespace

SEXP core_garch(SEXP sample, SEXP options, SEXP job) {
  return guarded([&] {
    const Sample data = to_garch_sample(sample, options);
    const Design design(data);
    GarchFamily family(design, to_garch_options(options));
    const bool is_test = field(job, "ranks") != R_NilValue;
    return run_job(data, design, family, job, [&](Index rank, Record& record) {
      record.add("parameters", parameter_table(family, rank));
      record.add("variances", family.variances(rank));
      if (!is_test) return;
      const Nuisance nuisance = family.nuisance(rank);
      record.add("mean_covariance", nuisance.mean_covariance)
          .add("information", nuisance.information)
          .add("score_variance", nuisance.score_variance)
          .add("residuals", design.residuals(family.fit(rank).coefficients));
    });
  });
}

// The likelihood and its derivatives at any point, given in the units of the data.
SEXP core_garch_curvature(SEXP sample, SEXP options, SEXP coefficients, SEXP variance) {
  return guarded([&] {
    const Sample data = to_garch_sample(sample, options);
    const Regression regression{Design(data)};
    const GarchOptions garch = to_garch_options(options);
    Likelihood likelihood{VarianceLayout(garch.model)};
    likelihood.bind(regression);
    const Vector units = likelihood.layout().units(regression.scale());
    const Vector working = to_matrix(variance).cwiseQuotient(units);
    const Matrix stacked = regression.to_working(to_coefficients(coefficients)).stacked();
    const double value = likelihood.value(stacked, working) + regression.log_jacobian();
    return describe(garch_curvature(likelihood, stacked, working, garch.one_step), regression)
        .add_vector("units", units)
        .add("log_likelihood", value);
  });
}
