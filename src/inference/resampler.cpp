#include "inference/resampler.h"

namespace volcoint {

BootstrapModel bootstrap_model(const Sample& sample, const Design& design,
                               const Coefficients& coefficients, std::optional<Index> no_drift) {
  Coefficients used = coefficients;
  Matrix errors = design.residuals(used);
  if (no_drift) {
    // The projection is in the metric of the errors, so that it does not depend on units.
    const Matrix weighted = solve_positive(crossprod(errors, errors), used.loadings);
    used.short_run.col(*no_drift) =
        product(used.loadings, solve_positive(crossprod(weighted, used.loadings),
                                              crossprod(weighted, used.short_run.col(*no_drift))));
    errors = design.residuals(used);
  }
  return {levels_form(sample, used), sample.levels.topRows(sample.lags), errors};
}

void Resampler::fill(const StreamKey& key, Index first, Batch& batch) const {
  for (Index lane = 0; lane < lane_count; ++lane) {
    batch.separate[lane] = sample(Stream(key, first + lane));
    batch.levels[lane] = {batch.separate[lane].data(), batch.separate[lane].rows()};
  }
}

Matrix SignFlips::errors(Stream& stream) const {
  Matrix flipped = model().errors;
  SignBits word = 0;
  for (Index t = 0; t < flipped.rows(); ++t, word >>= 1U) {
    if (t % signs_in_word == 0) word = stream.bits();
    if ((word & 1U) == 0) flipped.row(t) *= -1;
  }
  return flipped;
}

void SignFlips::fill(const StreamKey& key, Index first, Batch& batch) const {
  batch.signs.resize(sign_words(model().errors.rows()) * lane_count);
  for (Index lane = 0; lane < lane_count; ++lane) {
    Stream stream(key, first + lane);
    for (std::size_t word = lane; word < batch.signs.size(); word += lane_count) {
      batch.signs[word] = stream.bits();
    }
  }
  batch.together.run(model().form, model().start, model().errors, batch.signs);
  for (Index lane = 0; lane < lane_count; ++lane) batch.levels[lane] = batch.together.levels(lane);
}

}  // namespace volcoint
