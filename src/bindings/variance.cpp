// Simulations, filters and forecasts of the variance processes.
#include <atomic>
#include <map>
#include <memory>

#include "bindings/convert.h"
#include "exports.h"
#include "inference/futures.h"
#include "variance/bekk_process.h"
#include "variance/density.h"
#include "variance/path.h"
#include "variance/process.h"
#include "variance/student.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

namespace {

using ProcessPointer = std::unique_ptr<VarianceProcess>;

VarianceRegressors regressors_of(SEXP process) {
  VarianceRegressors regressors = to_variance_regressors(field(process, "regressors"));
  if (regressors.count() != Rf_xlength(field(process, "D")) ||
      (regressors.count() > 0 && regressors.values.rows() == 0))
    throw std::invalid_argument("The process lacks the values of its regressors.");
  return regressors;
}

// From `omega`, `A`, `G`, `B`, `R` and `dcc`, any `regressors` with their `D`, and either a `state`
// or the steady variances `start`. G has as many lags as A, or none.
std::unique_ptr<GarchProcess> to_garch_process(SEXP list) {
  const Vector omega = to_matrix(field(list, "omega"));
  SEXP dcc = field(list, "dcc");
  const std::map<ParameterKind, std::vector<Matrix>> by_lag{
      {ParameterKind::correlation, {to_matrix(field(list, "R"))}},
      {ParameterKind::omega, {Matrix(omega.asDiagonal())}},
      {ParameterKind::regressor, to_each(field(list, "D"), to_matrix)},
      {ParameterKind::arch, to_each(field(list, "A"), to_matrix)},
      {ParameterKind::asymmetry, to_each(field(list, "G"), to_matrix)},
      {ParameterKind::garch, to_each(field(list, "B"), to_matrix)}};
  RecursionForm form{Rf_xlength(field(list, "A")), Rf_xlength(field(list, "B")),
                     std::vector<bool>(omega.size(), false)};
  form.spillover = form.full_garch = true;
  form.asymmetric = Rf_xlength(field(list, "G")) > 0;
  form.regressors = Rf_xlength(field(list, "D"));
  GarchModel model =
      assemble({form, dcc != R_NilValue ? CorrelationKind::dynamic : CorrelationKind::constant});
  Vector parameters(model.layout.size());
  for (Index c = 0; c < model.recursion.of(omega.size() - 1).end; ++c) {
    const VarianceParameter& cell = model.layout[c];
    parameters(c) =
        by_lag.at(cell.kind).at(std::max<Index>(cell.lag - 1, 0))(cell.series, cell.source);
  }
  if (dcc != R_NilValue) parameters.tail(2) = to_matrix(dcc);
  SEXP state = field(list, "state");
  if (state == R_NilValue) {
    GarchState steady = model.recursion.steady_state(to_matrix(field(list, "start")));
    return std::make_unique<GarchProcess>(std::move(model), parameters, std::move(steady), Matrix(),
                                          regressors_of(list));
  }
  return std::make_unique<GarchProcess>(
      std::move(model), parameters, to_garch_state(state),
      dcc != R_NilValue ? to_matrix(field(state, "dcc")) : Matrix(), regressors_of(list));
}

// From `C`, the lists `D`, `A`, `G` and `B`, any `regressors`, and the `past` of its `state`.
std::unique_ptr<BekkProcess> to_bekk_process(SEXP list) {
  std::vector<Matrix> factors{to_matrix(field(list, "C"))};
  for (const char* name : {"D", "A", "G", "B"}) {
    for (Matrix& factor : to_each(field(list, name), to_matrix))
      factors.push_back(std::move(factor));
  }
  RecursionForm form{1, 1, std::vector<bool>(factors.front().rows(), false), true};
  form.asymmetric = Rf_xlength(field(list, "G")) > 0;
  form.regressors = Rf_xlength(field(list, "D"));
  VarianceLayout layout;
  BekkRecursion recursion(form, layout);
  Vector parameters(layout.size());
  for (std::size_t term = 0; term < recursion.terms().size(); ++term)
    recursion.put(recursion.terms()[term], factors.at(term), parameters);
  recursion.set(parameters);
  return std::make_unique<BekkProcess>(recursion, to_matrix(field(field(list, "state"), "past")),
                                       regressors_of(list));
}

ProcessPointer to_path_process(SEXP list) {
  return std::make_unique<PathProcess>(
      to_matrix(field(list, "Sigma")),
      StochasticVolatility{number(list, "vov"), number(list, "reversion")});
}

ShockLaw to_law(SEXP list) {
  ShockLaw law{number(list, "df"), field(list, "joint") != R_NilValue && flag(list, "joint")};
  if (field(list, "pool") != R_NilValue) law.pool = to_matrix(field(list, "pool"));
  return law;
}

Future to_future(SEXP list) {
  return {to_matrix(field(list, "autoregression")), to_process(field(list, "process")),
          to_law(field(list, "law"))};
}

Outcomes to_outcomes(SEXP list) {
  Outcomes outcomes{to_matrix(field(list, "weights")), {}, {}, flag(list, "symmetric")};
  if (field(list, "gain") != R_NilValue) {
    outcomes.given = to_positions(field(list, "given"));
    outcomes.gain = to_matrix(field(list, "gain"));
  }
  return outcomes;
}

}  // namespace

ProcessPointer volcoint::to_process(SEXP list) {
  if (text(list, "kind") == "bekk") return to_bekk_process(list);
  return text(list, "kind") == "garch" ? to_garch_process(list) : to_path_process(list);
}

SEXP core_errors(SEXP process, SEXP job) {
  return guarded([&] {
    Stream stream({to_seed(job), 0}, 0);
    const Matrix shocks =
        standard_shocks(count(job, "periods"), count(job, "series"), to_law(process), stream);
    return Record().add("errors", to_process(process)->simulate(shocks, stream));
  });
}

SEXP core_variance_forecast(SEXP process, int periods) {
  return guarded(
      [&] { return Record().add("covariances", to_process(process)->forecast(periods)); });
}

SEXP core_error_covariances(SEXP autoregression, SEXP covariances) {
  return guarded([&] {
    return Record().add("covariances", forecast_error_covariances(to_matrix(autoregression),
                                                                  to_matrix(covariances)));
  });
}

SEXP core_shocks(SEXP errors, SEXP covariances) {
  return guarded(
      [&] { return Record().add("shocks", shocks_of(to_matrix(errors), to_matrix(covariances))); });
}

// A list of paths, each a copy of the matrix `mean` with the forecast errors added to the `columns`
// of the modelled series.
SEXP core_paths(SEXP future, SEXP mean, SEXP columns, SEXP job) {
  return guarded([&] {
    const Future model = to_future(future);
    const Simulation simulation = to_simulation(job);
    const std::vector<Index> places = to_positions(columns);
    Rcpp::List paths(simulation.draws);
    std::vector<double*> cells(simulation.draws);
    Rcpp::unwindProtect([&] {
      for (Index path = 0; path < simulation.draws; ++path)
        cells[path] = REAL(SET_VECTOR_ELT(paths, path, Rf_shallow_duplicate(mean)));
      return R_NilValue;
    });
    std::atomic<bool> finite{true};
    simulate_futures(model, simulation, [&]() -> PathReader {
      return [&](Index first, const View& errors) {
        if (!errors.rightCols(model.series()).allFinite()) finite = false;
        for (Index path = 0; path < errors.rows(); ++path) {
          for (Index i = 0; i < model.series(); ++i) {
            double* column = cells[first + path] + places.at(i) * simulation.steps;
            for (Index h = 0; h < simulation.steps; ++h)
              column[h] += errors(path, h * model.series() + i);
          }
        }
      };
    });
    return Record().add("paths", paths).add("finite", Rcpp::wrap(finite.load()));
  });
}

// A column for each portfolio of a period, then the next period's. For each, the quantiles at the
// query's `probabilities`, the means below them, and the log density at its entry of any `points`.
SEXP core_predictive(SEXP future, SEXP query, SEXP job) {
  return guarded([&] {
    const std::vector<Histogram> laws =
        predictive_laws(to_future(future), to_outcomes(query), to_simulation(job));
    const Vector probabilities = to_matrix(field(query, "probabilities"));
    const Vector points = to_matrix(field(query, "points"));
    Matrix quantiles(probabilities.size(), laws.size());
    Matrix tail_means(probabilities.size(), laws.size());
    Vector densities(points.size());
    for (Index cell = 0; cell < quantiles.cols(); ++cell) {
      for (Index k = 0; k < probabilities.size(); ++k) {
        const Tail tail = laws[cell].lower_tail(probabilities(k));
        quantiles(k, cell) = tail.quantile;
        tail_means(k, cell) = tail.mean;
      }
      if (cell < points.size()) densities(cell) = laws[cell].log_density(points(cell));
    }
    return Record()
        .add("quantiles", quantiles)
        .add("tail_means", tail_means)
        .add_vector("log_densities", densities);
  });
}

SEXP core_garch_filter(SEXP process, SEXP errors) {
  return guarded([&] {
    if (text(process, "kind") == "bekk") {
      const FilteredBekk path = to_bekk_process(process)->filter(to_matrix(errors));
      return Record()
          .add("covariances", path.covariances)
          .add("state", Record().add("past", path.past).list());
    }
    const FilteredPath path = to_garch_process(process)->filter(to_matrix(errors));
    Record state;
    state.add("squares", path.state.squares)
        .add("variances", path.state.variances)
        .add("dcc", path.dcc);
    return Record().add("covariances", path.covariances).add("state", state.list());
  });
}

// The kernel averages of the outer products. A one-sided kernel sees no later row, unless it
// `fills_start` as the family's does.
SEXP core_kernel_averages(SEXP errors, SEXP options) {
  return guarded([&] {
    const Columns columns(to_matrix(errors));
    Kernel kernel = to_kernel(options, count(options, "window"));
    kernel.fills_start = field(options, "fills_start") != R_NilValue;
    Smoother smoother(kernel, columns.rows());
    Path path;
    path.shape(columns.rows(), columns.count());
    pair_products(columns.all(), path.covariances());
    smoother.apply(path.covariances().all(), path.covariances());
    return Record().add("covariances", path.matrices(Vector::Ones(columns.count())));
  });
}

// The log-likelihood of errors with these covariances, and `df` degrees of freedom.
SEXP core_log_density(SEXP errors, SEXP covariances, double df) {
  return guarded([&] {
    const Columns columns(to_matrix(errors));
    Path path;
    path.assign(to_matrix(covariances), Vector::Ones(columns.count()));
    Columns weighted(columns.rows(), columns.count());
    apply_weights(path.weights().all(), columns.all(), weighted);
    VarianceLayout layout;
    const double deviance =
        std::isfinite(df) ? StudentDensity(layout).whitened_deviance(1 / df, columns, weighted)
                          : NormalDensity::whitened_deviance(columns, weighted);
    return Record().add("value", -(deviance + path.log_determinants()) / 2);
  });
}
