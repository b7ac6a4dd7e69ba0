// The one bootstrap loop, for every family, test and interval.
#pragma once

#include <memory>
#include <vector>

#include "estimate/family.h"
#include "inference/resampler.h"
#include "parallel/loop.h"

namespace volcoint {

// What is kept of one draw. It works on one thread, and throws NumericalFailure if it cannot.
using DrawSummary = std::function<Vector(const Design&)>;

struct Experiment {
  std::shared_ptr<const Resampler> resampler;
  Index stream = 0;  // experiments with the same stream and seed share their random numbers
  std::function<DrawSummary()> make_summary;  // called once on each thread
  Index length = 1;                           // of a summary
};

// The statistic of a test, in draws from the fit of its null. The family must outlive it.
Experiment test_experiment(const Family& family, const NestedHypotheses& test, const Fit& fit,
                           std::shared_ptr<const Resampler> resampler);

struct BootstrapOptions {
  Index draws = 0;
  std::uint64_t seed = 0;
  Execution execution;
};

// For each experiment, a matrix with the summary of each draw in a column. A failed draw is NaN.
std::vector<Matrix> bootstrap(const Sample& sample, const std::vector<Experiment>& experiments,
                              const BootstrapOptions& options);

}  // namespace volcoint
