// The variance model and the order of its parameters: the correlations, then for each series
// omega, its ARCH coefficients and its GARCH coefficients.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "numeric/matrix.h"

namespace volcoint {

struct VarianceModel {
  Index arch_order = 1;
  Index garch_order = 1;
  bool spillover = false;
  bool correlation = true;
  std::vector<bool> constant;  // one flag for each series
  bool full_garch = false;     // B need not be diagonal; such a model can only be simulated
};

enum class ParameterKind : std::uint8_t { correlation, omega, arch, garch };

struct VarianceParameter {
  ParameterKind kind;
  Index series;
  Index source;  // the other series of a correlation; whose square an ARCH term takes
  Index lag;
};

// Positions in the vector of variance parameters.
struct SeriesLayout {
  Index omega;
  Index arch;
  Index garch;
  Index end;

  Index garch_order() const { return end - garch; }
};

class VarianceLayout {
 public:
  explicit VarianceLayout(VarianceModel model);

  const VarianceModel& model() const { return model_; }
  Index size() const { return static_cast<Index>(parameters_.size()); }
  Index lags() const { return std::max(model_.arch_order, model_.garch_order); }
  Index series() const { return static_cast<Index>(series_.size()); }
  Index correlations() const { return series_.front().omega; }
  const VarianceParameter& operator[](Index position) const { return parameters_[position]; }
  const SeriesLayout& of(Index series) const { return series_[series]; }

  // The factors that take parameters to series multiplied by `scale`.
  Vector units(const Vector& scale) const;
  // The parameters of a model nested in this one, with zeros for the rest.
  Vector embed(const VarianceLayout& nested, const Vector& variance) const;

 private:
  VarianceModel model_;
  std::vector<VarianceParameter> parameters_;
  std::vector<SeriesLayout> series_;
};

// The next simpler model, if this one has spillovers or an order above one.
std::optional<VarianceModel> simpler_model(const VarianceModel& model);

}  // namespace volcoint
