// Squares of lanes, turned so that what lay side by side lies one after another.
#pragma once

#include <utility>

#include "numeric/lanes.h"

namespace volcoint {

// In each square of twice this Size, the two squares off the diagonal change places. Each line
// compiles to one shuffle.
template <std::size_t Size, class Value, std::size_t... Lane>
void swap_corners(Value (&rows)[sizeof...(Lane)], std::index_sequence<Lane...> lanes) {
#pragma GCC unroll 8
  for (std::size_t k = 0; k < sizeof...(Lane); ++k) {
    if ((k & Size) != 0) continue;
    const Value upper = rows[k];
    const Value lower = rows[k + Size];
    rows[k] = Value{((Lane & Size) == 0 ? upper[Lane] : lower[Lane ^ Size])...};
    rows[k + Size] = Value{((Lane & Size) == 0 ? upper[Lane ^ Size] : lower[Lane])...};
  }
  if constexpr (Size > 1) swap_corners<Size / 2>(rows, lanes);
}

// Reads row k of a square at from(k), and writes its column k at to(k).
template <class Cell, class From, class To>
void copy_transposed(const From& from, const To& to) {
  using Value = typename Cell::Value;
  Value square[Cell::width];
#pragma GCC unroll 8
  for (Index k = 0; k < Cell::width; ++k) square[k] = at<Value>(from(k)).lanes;
  swap_corners<Cell::width / 2>(square, std::make_index_sequence<Cell::width>());
#pragma GCC unroll 8
  for (Index k = 0; k < Cell::width; ++k) at<Value>(to(k)).lanes = square[k];
}

}  // namespace volcoint
