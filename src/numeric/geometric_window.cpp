#include "numeric/geometric_window.h"

#include <algorithm>
#include <utility>

namespace volcoint {

namespace {

struct Interleaved {
  const double* values;
  double* sums;
  double* tails;  // room for four windows
  const double* powers;
  Index periods;
  Index window;
};

// Time is cut into blocks of N, so that a window is the tail of one block and the head of the next.
// Nothing is ever subtracted, and a huge outlier leaves no rounding error behind once the window
// has passed it. The second side is the same in reversed time. Each sum waits on its last value, so
// the sides, and the tails that the next block needs, share one loop.
template <class Cell, int Sides>
void add_sums(const Interleaved data) {
  using Value = typename Cell::Value;
  constexpr Index width = Cell::width;
  const double ratio = data.powers[1];
  double* tails = data.tails;
  double* next_tails = tails + Sides * data.window * width;
  std::fill(tails, next_tails, 0.0);
  for (Index first = 0; first < data.periods; first += data.window) {
    const Index count = std::min(data.window, data.periods - first);
    Value heads[Sides] = {};
    Value running[Sides] = {};
    for (Index j = 0, back = count - 1; j < count; ++j, --back) {
#pragma GCC unroll 2
      for (Index side = 0; side < Sides; ++side) {
        const auto place = [&](Index step) {
          return (side == 0 ? first + step : data.periods - 1 - first - step) * width;
        };
        at<Value>(data.sums + place(j)).lanes +=
            ratio * heads[side] +
            data.powers[j] * at<Value>(tails + (j * Sides + side) * width).lanes;
        heads[side] = ratio * heads[side] + at<Value>(data.values + place(j)).lanes;
        running[side] +=
            data.powers[data.window - back] * at<Value>(data.values + place(back)).lanes;
        at<Value>(next_tails + (back * Sides + side) * width).lanes = running[side];
      }
    }
    std::swap(tails, next_tails);
  }
}

}  // namespace

GeometricWindow::GeometricWindow(const WindowShape& shape, Index periods)
    : shape_(shape),
      periods_(periods),
      powers_(std::min(shape.reach, periods) + 1),
      values_(lane_count, padded(periods)),
      sums_(lane_count, padded(periods)),
      tails_(lane_count, 4 * powers_.size()) {
  powers_(0) = 1;
  for (Index j = 1; j < powers_.size(); ++j) powers_(j) = powers_(j - 1) * shape.ratio;
}

// The recursions are serial in time, so the columns go side by side into the lanes. Spare lanes
// repeat the last column.
void GeometricWindow::apply(const ColumnRange& in, Columns& out) {
  const Interleaved data{values_.data(), sums_.data(), tails_.data(),
                         powers_.data(), periods_,     powers_.size() - 1};
  in_registers([=, shape = shape_, values = values_.data(), target = out[0],
                stride = out.stride()](auto cell) {
    using Cell = decltype(cell);
    using Value = typename Cell::Value;
    constexpr Index width = Cell::width;
    for (Index column = 0; column < in.count; column += width) {
      const auto of_lane = [&](Index k) { return std::min(column + k, in.count - 1); };
      poll_interrupt();
      Value square[width];
      for (Index t = 0; t < in.length; t += width) {
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k) square[k] = at<Value>(in[of_lane(k)] + t).lanes;
        transpose(square);
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k) {
          at<Value>(values + (t + k) * width).lanes = square[k];
          at<Value>(data.sums + (t + k) * width).lanes = shape.own * square[k];
        }
      }
      if (shape.two_sided) {
        add_sums<Cell, 2>(data);
      } else {
        add_sums<Cell, 1>(data);
      }
      for (Index t = 0; t < in.length; t += width) {
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k) square[k] = at<Value>(data.sums + (t + k) * width).lanes;
        transpose(square);
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k)
          at<Value>(target + of_lane(k) * stride + t).lanes = square[k];
      }
    }
  });
}

}  // namespace volcoint
