// The jobs that are the same for every family, and the bindings that need no family.
#include <atomic>
#include <thread>

#include "bindings/convert.h"
#include "exports.h"

namespace volcoint {

namespace {

BootstrapModel model_for(const Sample& sample, const Design& design,
                         const Coefficients& coefficients, SEXP job) {
  std::optional<Index> no_drift;
  if (field(job, "no_drift") != R_NilValue) no_drift = count(job, "no_drift") - 1;
  return bootstrap_model(sample, design, coefficients, no_drift);
}

Record run_test(const Sample& sample, const Design& design, Family& family, SEXP job,
                const Annotation& annotate) {
  const Rcpp::IntegerVector ranks(field(job, "ranks"));
  const BootstrapOptions options = to_bootstrap_options(job);
  Rcpp::List nulls(ranks.size());
  std::vector<BootstrapModel> models;
  for (R_xlen_t i = 0; i < ranks.size(); ++i) {
    const Fit fit = family.fit(ranks[i]);
    Record record = describe(fit).add("statistic", family.statistic(ranks[i]));
    annotate(ranks[i], record);
    if (options.draws > 0) {
      models.push_back(model_for(sample, design, fit.coefficients, job));
      record.add("autoregression", models.back().form.autoregression);
    }
    nulls[i] = record.list();
  }
  return Record()
      .add("nulls", nulls)
      .add("full", describe(family.fit(design.dimensions().full_rank())).list())
      .add("draws", bootstrap_statistics(sample, family, models, options));
}

}  // namespace

Record run_job(const Sample& sample, const Design& design, Family& family, SEXP job,
               const Annotation& annotate) {
  const auto kind = Rcpp::as<std::string>(field(job, "kind"));
  if (kind == "test") return run_test(sample, design, family, job, annotate);
  const Index rank = count(job, "rank");
  const Fit fit = family.fit(rank);
  if (kind == "estimates") {
    return Record().add(
        "draws",
        bootstrap_estimates(sample, family, model_for(sample, design, fit.coefficients, job),
                            to_bootstrap_options(job)));
  }
  Record record = describe(fit).add("residuals", design.residuals(fit.coefficients));
  annotate(rank, record);
  return record;
}

}  // namespace volcoint

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

SEXP core_design(SEXP sample) {
  return guarded([&] {
    const Sample data = to_sample(sample);
    return Record().add("columns", Design(data).matrix());
  });
}

// One sample of the bootstrap: that of `job$draw`, or that of `job$signs`.
SEXP core_bootstrap_sample(SEXP sample, SEXP coefficients, SEXP job) {
  return guarded([&] {
    const Sample data = to_sample(sample);
    const BootstrapModel model = model_for(data, Design(data), to_coefficients(coefficients), job);
    const Vector signs = field(job, "signs") != R_NilValue
                             ? Vector(to_matrix(field(job, "signs")))
                             : bootstrap_signs(static_cast<std::uint64_t>(number(job, "seed")),
                                               model.rank, count(job, "draw") - 1, data.periods());
    return Record().add("levels",
                        generate(model.form, model.start, signs.asDiagonal() * model.errors));
  });
}

SEXP core_levels_var(SEXP long_run, SEXP short_run) {
  return guarded([&] {
    return Record().add("autoregression",
                        levels_autoregression(to_matrix(long_run), to_matrix(short_run)));
  });
}

SEXP core_generate(SEXP form, SEXP start, SEXP errors) {
  return guarded([&] {
    const LevelsForm levels{to_matrix(field(form, "autoregression")),
                            to_matrix(field(form, "deterministic"))};
    return Record().add("levels", generate(levels, to_matrix(start), to_matrix(errors)));
  });
}

// Runs `job$draws` empty tasks; with `failing`, any worker other than R's own thread throws. No
// input that R lets through makes a worker throw, so this is how the tests reach that path.
SEXP core_probe_workers(SEXP job, bool failing) {
  return guarded([&] {
    const BootstrapOptions options = to_bootstrap_options(job);
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> done{0};
    parallel_for(options.draws, options.execution, [&]() -> Task {
      if (failing && std::this_thread::get_id() != caller) {
        throw std::runtime_error("A worker failed on request.");
      }
      return [&](Index /*task*/) { ++done; };
    });
    return Record().add("done", done.load());
  });
}
