// Simulations and forecasts of the variance processes.
#include <map>
#include <memory>

#include "bindings/convert.h"
#include "exports.h"
#include "variance/process.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

namespace {

using ProcessPointer = std::unique_ptr<VarianceProcess>;

// From the matrices `omega`, `A`, `B` and `R`, and either a `state` or the steady variances
// `start`.
ProcessPointer to_garch_process(SEXP list) {
  const Vector omega = to_matrix(field(list, "omega"));
  const std::map<ParameterKind, std::vector<Matrix>> by_lag{
      {ParameterKind::correlation, {to_matrix(field(list, "R"))}},
      {ParameterKind::omega, {Matrix(omega.asDiagonal())}},
      {ParameterKind::arch, to_each(field(list, "A"), to_matrix)},
      {ParameterKind::garch, to_each(field(list, "B"), to_matrix)}};
  const VarianceLayout layout({Rf_xlength(field(list, "A")), Rf_xlength(field(list, "B")), true,
                               true, std::vector<bool>(omega.size(), false), true});
  Vector parameters(layout.size());
  for (Index c = 0; c < layout.size(); ++c) {
    const VarianceParameter& cell = layout[c];
    parameters(c) =
        by_lag.at(cell.kind)[std::max<Index>(cell.lag - 1, 0)](cell.series, cell.source);
  }
  SEXP state = field(list, "state");
  return std::make_unique<GarchProcess>(
      layout, parameters,
      state != R_NilValue ? to_garch_state(state)
                          : GarchState::steady(to_matrix(field(list, "start")), layout.lags()));
}

ProcessPointer to_path_process(SEXP list) {
  return std::make_unique<PathProcess>(
      to_matrix(field(list, "Sigma")),
      StochasticVolatility{number(list, "vov"), number(list, "reversion")});
}

ProcessPointer to_process(SEXP list) {
  const std::map<std::string, ProcessPointer (*)(SEXP)> readers{
      {"garch", to_garch_process}, {"iid", to_path_process}, {"path", to_path_process}};
  return readers.at(text(list, "kind"))(list);
}

}  // namespace

SEXP core_errors(SEXP process, SEXP job) {
  return guarded([&] {
    Stream stream({to_seed(job), 0}, 0);
    const Matrix shocks =
        standard_shocks(count(job, "periods"), count(job, "series"), number(process, "df"), stream);
    return Record().add("errors", to_process(process)->simulate(shocks, stream));
  });
}

SEXP core_variance_forecast(SEXP process, int periods) {
  return guarded(
      [&] { return Record().add("covariances", to_process(process)->forecast(periods)); });
}
