#include "numeric/geometric_window.h"

#include <algorithm>
#include <utility>

#include "numeric/transpose.h"

namespace volcoint {

namespace {

struct Interleaved {
  double* values;
  double* sums;
  double* tails;  // room for four windows
  const double* powers;
  Index periods;
  Index window;
  double own;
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

void make_room(Columns& column, Index rows) {
  if (column.rows() < rows) column.shape(rows, 1);
}

}  // namespace

void GeometricWindow::set(const WindowShape& shape, Index periods) {
  shape_ = shape;
  periods_ = periods;
  powers_.resize(std::min(shape.reach, periods) + 1);
  powers_(0) = 1;
  for (Index j = 1; j < powers_.size(); ++j) powers_(j) = powers_(j - 1) * shape.ratio;
}

// The recursions are serial in time, so the columns go side by side into the lanes. Spare lanes
// repeat the last column.
void GeometricWindow::apply(const ColumnRange& in, Columns& out) {
  const auto smooth = [&](auto cell) {
    using Cell = decltype(cell);
    using Value = typename Cell::Value;
    constexpr Index width = Cell::width;
    make_room(values_, width * in.length);
    make_room(sums_, width * in.length);
    make_room(tails_, width * 4 * powers_.size());
    const Interleaved data{values_[0], sums_[0],           tails_[0], powers_.data(),
                           periods_,   powers_.size() - 1, shape_.own};
    for (Index column = 0; column < in.count; column += width) {
      poll_interrupt();
      const double* sources[width];
      double* targets[width];
      for (Index k = 0; k < width; ++k) {
        sources[k] = in[std::min(column + k, in.count - 1)];
        targets[k] = out[std::min(column + k, in.count - 1)];
      }
      for (Index t = 0; t < in.length; t += width) {
        copy_transposed<Cell>([&](Index k) { return sources[k] + t; },
                              [&](Index k) { return data.values + (t + k) * width; });
#pragma GCC unroll 8
        for (Index k = 0; k < width; ++k)
          at<Value>(data.sums + (t + k) * width).lanes =
              data.own * at<Value>(data.values + (t + k) * width).lanes;
      }
      if (shape_.two_sided) {
        add_sums<Cell, 2>(data);
      } else {
        add_sums<Cell, 1>(data);
      }
      for (Index t = 0; t < in.length; t += width)
        copy_transposed<Cell>([&](Index k) { return data.sums + (t + k) * width; },
                              [&](Index k) { return targets[k] + t; });
    }
  };
  if (in.count <= Narrow::width) return vectorised([&] { smooth(Narrow()); });
  // In a long sample, wider lanes would only take more memory.
  if (in.count > lane_count && periods_ <= 8 * rows_in_cache) return in_widest_registers(smooth);
  in_registers(smooth);
}

}  // namespace volcoint
