#include "inference/bootstrap.h"

#include <limits>
#include <utility>

namespace volcoint {

namespace {

struct Workspace {
  explicit Workspace(const Sample& sample) : design(sample) {}
  Design design;
  Batch batch;
  Index experiment = -1;  // the one that `summary` belongs to
  DrawSummary summary;
};

}  // namespace

Experiment test_experiment(const Family& family, const NestedHypotheses& test, const Fit& fit,
                           std::shared_ptr<const Resampler> resampler) {
  const auto make_summary = [&family, test, fit]() -> DrawSummary {
    return [statistic = family.draw_statistic(test, fit)](const Design& draw) -> Vector {
      return Vector::Constant(1, statistic(draw));
    };
  };
  return {std::move(resampler), test.null.rank, make_summary, 1};
}

std::vector<Matrix> bootstrap(const Sample& sample, const std::vector<Experiment>& experiments,
                              const BootstrapOptions& options) {
  std::vector<Matrix> results;
  results.reserve(experiments.size());
  for (const Experiment& experiment : experiments) {
    results.emplace_back(Matrix::Constant(experiment.length, options.draws,
                                          std::numeric_limits<double>::quiet_NaN()));
  }
  const Index batches = (options.draws + lane_count - 1) / lane_count;
  parallel_for(batches * static_cast<Index>(experiments.size()), options.execution, [&]() -> Task {
    return [&, work = std::make_shared<Workspace>(sample)](Index task) {
      const Experiment& experiment = experiments[task / batches];
      if (work->experiment != task / batches) {
        work->experiment = task / batches;
        work->summary = experiment.make_summary();
      }
      const Index first = task % batches * lane_count;
      experiment.resampler->fill({options.seed, experiment.stream}, first, work->batch);
      for (Index lane = 0; lane < lane_count && first + lane < options.draws; ++lane) {
        work->design.load(work->batch.levels[lane]);
        try {
          results[work->experiment].col(first + lane) = work->summary(work->design);
        } catch (const NumericalFailure&) {
          continue;  // The draw's result stays NaN, and R reports the count.
        }
      }
    };
  });
  return results;
}

}  // namespace volcoint
