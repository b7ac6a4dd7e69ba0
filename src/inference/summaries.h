// What an interval or a band keeps of the fit to each draw.
#pragma once

#include <string>

#include "model/design.h"

namespace volcoint {

// The design is that of the draw. The sample supplies only the terms and the lags.
using FitSummary = Vector (*)(const Sample&, const Design&, const Coefficients&);

// The summary of that name; summaries.cpp lists them.
FitSummary fit_summary(const std::string& name);

}  // namespace volcoint
