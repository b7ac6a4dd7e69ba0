// Moving sums with geometric weights, in time that does not grow with the window:
//
//   out_t = own in_t + sum_{j=1}^N ratio^j (in_{t-j} + in_{t+j}),
//
// or without the later values. Values outside the sample count as zero.
#pragma once

#include "numeric/columns.h"

namespace volcoint {

struct WindowShape {
  Index reach;  // N
  double ratio;
  double own;
  bool two_sided;
};

class GeometricWindow {
 public:
  // The storage is kept from one shape to the next.
  void set(const WindowShape& shape, Index periods);

  // The sums of each column. `out` may be `in` itself.
  void apply(const ColumnRange& in, Columns& out);

 private:
  WindowShape shape_{};
  Index periods_ = 0;
  Vector powers_;
  // Each of these is one long column: the lanes of a period, and then those of the next.
  Columns values_;
  Columns sums_;
  Columns tails_;
};

}  // namespace volcoint
