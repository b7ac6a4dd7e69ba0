// The wild bootstrap, for every family.
#pragma once

#include <vector>

#include "estimate/family.h"
#include "model/recursion.h"
#include "parallel/loop.h"
#include "random/stream.h"

namespace volcoint {

// The model that generates the draws. With every sign +1 it returns the data.
struct BootstrapModel {
  Index rank = 0;
  LevelsForm form;
  Matrix start;
  Matrix errors;
};

// With `no_drift`, the unrestricted term in that column keeps only its part in the span of alpha;
// the rest joins the errors. That term must be orthogonal to the lower powers of time.
BootstrapModel bootstrap_model(const Sample& sample, const Design& design,
                               const Coefficients& coefficients, std::optional<Index> no_drift);

struct BootstrapOptions {
  Index draws = 0;
  std::uint64_t seed = 0;
  Execution execution;
};

// The signs of one draw.
Vector bootstrap_signs(std::uint64_t seed, Index rank, Index draw, Index periods);

// A row for each draw and a column for each model. A failed draw is NaN.
Matrix bootstrap_statistics(const Sample& sample, const Family& family,
                            const std::vector<BootstrapModel>& models,
                            const BootstrapOptions& options);

// A column vec[Phi_1, ..., Phi_K] for each draw. A failed draw is NaN.
Matrix bootstrap_estimates(const Sample& sample, const Family& family, const BootstrapModel& model,
                           const BootstrapOptions& options);

}  // namespace volcoint
