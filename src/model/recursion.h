// The recursion that generates samples, for the bootstrap and the simulator alike. It is serial
// in time, so four samples run side by side in vector lanes.
#pragma once

#include "model/design.h"

namespace volcoint {

// [Phi_1, ..., Phi_K] in X_t = sum_j Phi_j X_{t-j} + ..., and the rest of the right-hand side
// apart from the error, with a row for each period.
struct LevelsForm {
  Matrix autoregression;
  Matrix deterministic;
};

LevelsForm levels_form(const Sample& sample, const Coefficients& coefficients);

class Recursion {
 public:
  // `signs` holds four numbers for each period: lane k has errors.row(t) * signs[4 t + k].
  // `start` has a row for each lag, oldest first.
  void run(const LevelsForm& form, const Matrix& start, const Matrix& errors, const double* signs);

  // The start and the generated rows of one lane.
  LevelsView view(Index lane) const;
  Matrix levels(Index lane) const;

 private:
  std::vector<double> state_;  // by period, then series, then lane
  Index series_ = 0;
  Index rows_ = 0;
};

// One sample, with errors.row(t) * signs(t).
Matrix generate(const LevelsForm& form, const Matrix& start, const Matrix& errors,
                const Vector& signs);

}  // namespace volcoint
