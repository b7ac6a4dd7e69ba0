// How the bootstrap draws a sample under a fit.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "model/recursion.h"
#include "numeric/lanes.h"
#include "random/stream.h"

namespace volcoint {

// The model that generates the draws. With its own errors it returns the data.
struct BootstrapModel {
  LevelsForm form;
  Matrix start;
  Matrix errors;
};

// With `no_drift`, the unrestricted term in that column keeps only its part in the span of alpha;
// the rest joins the errors. That term must be orthogonal to the lower powers of time.
BootstrapModel bootstrap_model(const Sample& sample, const Design& design,
                               const Coefficients& coefficients, std::optional<Index> no_drift);

// The samples that one thread draws at a time, and the storage behind them.
struct Batch {
  std::array<Strided<const double>, lane_count> levels{};
  std::array<Matrix, lane_count> separate;
  Recursion together;
  std::vector<SignBits> signs;
};

// A resampler need only say how the errors are drawn. It is used from several threads at once.
class Resampler {
 public:
  explicit Resampler(BootstrapModel model) : model_(std::move(model)) {}
  Resampler(const Resampler&) = delete;
  Resampler(Resampler&&) = delete;
  Resampler& operator=(const Resampler&) = delete;
  Resampler& operator=(Resampler&&) = delete;
  virtual ~Resampler() = default;

  const BootstrapModel& model() const { return model_; }
  // The errors of one draw, a row for each period.
  virtual Matrix errors(Stream& stream) const = 0;
  // The levels of one draw.
  Matrix sample(Stream stream) const { return generate(model_.form, model_.start, errors(stream)); }
  // Those of the draws from `first` on, one for each lane.
  virtual void fill(const StreamKey& key, Index first, Batch& batch) const;

 private:
  BootstrapModel model_;
};

// The wild bootstrap: e*_t = w_t e_t, where w_t is 1 or -1 with equal probability.
class SignFlips : public Resampler {
 public:
  using Resampler::Resampler;

  Matrix errors(Stream& stream) const override;
  // The same samples, from the recursion that reads the signs as bits.
  void fill(const StreamKey& key, Index first, Batch& batch) const override;
};

}  // namespace volcoint
