// Kernel estimates of the covariance path: Boswijk and Zu's (33) and (34).
#pragma once

#include <functional>
#include <vector>

#include "numeric/geometric_window.h"

namespace volcoint {

struct Kernel {
  bool two_sided = true;
  bool leave_out = true;
  Index window = 0;
  // Either weights exp(-rate |j| / window), which are summed in time linear in n,
  std::optional<double> rate;
  // or these, for the lags j = -window, ..., window.
  Vector weights;
  // The share of its error's variance that each residual keeps; empty if that is 1 throughout. The
  // weighted sum of the products is divided by that of these.
  Vector retained;
  bool fills_start = true;  // one-sided: the first periods take the first full average
};

class Smoother {
 public:
  Smoother(Kernel kernel, Index periods);
  // Takes another kernel, and keeps the storage.
  void set(Kernel kernel);

  // The weighted averages of each column. `out` may be `in` itself. Up to lane_count
  // columns take no longer than one.
  void apply(const ColumnRange& in, Columns& out);

 private:
  void weighted_sums(const ColumnRange& in, Columns& out);
  void direct_sums(const double* in, double* out);

  Kernel kernel_;
  Index periods_;
  GeometricWindow geometric_;
  Columns padded_;
  Columns inverse_totals_;
};

struct WindowSearch {
  Index least = 0;
  Index greatest = 0;
  // The paper's criterion: in the units of the data, and leaving out `greatest` periods at each
  // end. Otherwise the residuals are whitened, and a two-sided criterion uses every period.
  bool raw = false;
  bool exhaustive = false;
  std::function<Kernel(Index)> kernel;  // for a window
};

struct WindowCurve {
  std::vector<Index> windows;
  std::vector<double> criterion;
  Index best = 0;
};

// Cross-validation, (37) and (38).
WindowCurve choose_window(const Matrix& residuals, const WindowSearch& search);

}  // namespace volcoint
