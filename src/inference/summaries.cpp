#include "inference/summaries.h"

#include <map>

#include "model/recursion.h"

namespace volcoint {

namespace {

// vec[Phi_1, ..., Phi_K]
Vector autoregression(const Sample& sample, const Design& /*design*/, const Coefficients& fit) {
  return vec(levels_form(sample, fit).autoregression);
}

}  // namespace

FitSummary fit_summary(const std::string& name) {
  const std::map<std::string, FitSummary> summaries{{"autoregression", autoregression}};
  return summaries.at(name);
}

}  // namespace volcoint
