#include "variance/garch_layout.h"

#include <algorithm>
#include <utility>

namespace volcoint {

VarianceLayout::VarianceLayout(VarianceModel model) : model_(std::move(model)) {
  const auto p = static_cast<Index>(model_.constant.size());
  for (Index j = 0; model_.correlation && j < p; ++j) {
    for (Index i = j + 1; i < p; ++i) parameters_.push_back({ParameterKind::correlation, i, j, 0});
  }
  for (Index i = 0; i < p; ++i) {
    const bool varies = !model_.constant[i];
    const Index omega = size();
    parameters_.push_back({ParameterKind::omega, i, i, 0});
    for (Index lag = 1; varies && lag <= model_.arch_order; ++lag) {
      for (Index j = 0; j < p; ++j) {
        if (j == i || model_.spillover) parameters_.push_back({ParameterKind::arch, i, j, lag});
      }
    }
    const Index garch = size();
    for (Index lag = 1; varies && lag <= model_.garch_order; ++lag) {
      for (Index j = 0; j < p; ++j) {
        if (j == i || model_.full_garch) parameters_.push_back({ParameterKind::garch, i, j, lag});
      }
    }
    series_.push_back({omega, omega + 1, garch, size()});
  }
}

Vector VarianceLayout::units(const Vector& scale) const {
  Vector factors = Vector::Ones(size());
  for (Index c = correlations(); c < size(); ++c) {
    const VarianceParameter& parameter = parameters_[c];
    const double ratio = scale(parameter.series) /
                         (parameter.kind == ParameterKind::omega ? 1 : scale(parameter.source));
    factors(c) = ratio * ratio;
  }
  return factors;
}

Vector VarianceLayout::embed(const VarianceLayout& nested, const Vector& variance) const {
  Vector embedded = Vector::Zero(size());
  Index taken = 0;
  for (Index c = 0; c < size() && taken < nested.size(); ++c) {
    const VarianceParameter& ours = parameters_[c];
    const VarianceParameter& theirs = nested[taken];
    if (ours.kind == theirs.kind && ours.series == theirs.series && ours.source == theirs.source &&
        ours.lag == theirs.lag) {
      embedded(c) = variance(taken++);
    }
  }
  return embedded;
}

std::optional<VarianceModel> simpler_model(const VarianceModel& model) {
  VarianceModel simpler = model;
  if (model.spillover && model.constant.size() > 1) {
    simpler.spillover = false;
  } else if (model.arch_order > 1 || model.garch_order > 1) {
    simpler.arch_order = std::min<Index>(model.arch_order, 1);
    simpler.garch_order = std::min<Index>(model.garch_order, 1);
  } else {
    return std::nullopt;
  }
  return simpler;
}

}  // namespace volcoint
