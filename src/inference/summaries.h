// What an interval or a band keeps of the fit to each draw.
#pragma once

#include <functional>
#include <string>

#include "estimate/structural/volatility.h"
#include "model/design.h"

namespace volcoint {

// The design is that of the draw. The sample supplies only the terms and the lags.
using FitSummary = std::function<Vector(const Sample&, const Design&, const Coefficients&)>;

// The summary of that name; summaries.cpp lists them.
FitSummary fit_summary(const std::string& name);

// The statistics for serial correlation at that many lags.
FitSummary serial_summary(Index lags);

// vec[Phi_1, ..., Phi_K, B], for the impact matrix B that is identified by volatility.
FitSummary volatility_summary(const ShockVolatility& volatility, const Matrix& estimate);

}  // namespace volcoint
