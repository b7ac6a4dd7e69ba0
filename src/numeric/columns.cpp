#include "numeric/columns.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "numeric/lanes.h"
#include "random/interrupt.h"

namespace volcoint {

namespace {

constexpr Index row_block = 4 * lane_count;

Index round_up(Index value, Index multiple) { return (value + multiple - 1) / multiple * multiple; }

// A tile of a'b held in registers: 3 by 3 needs 13 of the 16.
template <int Rows, int Cols>
void add_tile(const ColumnRange& a, const ColumnRange& b, double* out, Index out_stride) {
  vectorised([=] {
    Lanes sums[Rows][Cols] = {};
    for (Index t = 0; t < a.length; t += lane_count) {
#pragma GCC unroll 3
      for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 3
        for (int j = 0; j < Cols; ++j) sums[i][j] += at(a[i] + t) * at(b[j] + t);
      }
    }
#pragma GCC unroll 3
    for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 3
      for (int j = 0; j < Cols; ++j) out[i + j * out_stride] += total(sums[i][j]);
    }
  });
}

Matrix tiled_moments(const ColumnRange& a, const ColumnRange& b, bool lower_only) {
  using Tile = void (*)(const ColumnRange&, const ColumnRange&, double*, Index);
  static constexpr Tile tiles[3][3] = {{add_tile<1, 1>, add_tile<1, 2>, add_tile<1, 3>},
                                       {add_tile<2, 1>, add_tile<2, 2>, add_tile<2, 3>},
                                       {add_tile<3, 1>, add_tile<3, 2>, add_tile<3, 3>}};
  constexpr Index rows_in_cache = 512;
  Matrix moments = Matrix::Zero(a.count, b.count);
  for (Index t = 0; t < a.length; t += rows_in_cache) {
    if (t % (32 * rows_in_cache) == rows_in_cache) poll_interrupt();
    const Index length = std::min(rows_in_cache, a.length - t);
    for (Index j = 0; j < b.count; j += 3) {
      const ColumnRange right{b[j] + t, b.stride, std::min<Index>(3, b.count - j), length};
      for (Index i = lower_only ? j : 0; i < a.count; i += 3) {
        const ColumnRange left{a[i] + t, a.stride, std::min<Index>(3, a.count - i), length};
        tiles[left.count - 1][right.count - 1](left, right, &moments(i, j), a.count);
      }
    }
  }
  return moments;
}

// Unrolling the recursion four times leaves one dependent step for every four periods.
void first_order_filter(const double* in, double b, Index direction, Index length, double* out) {
  vectorised([=] {
    const double b2 = b * b;
    const double b3 = b2 * b;
    const double b4 = b2 * b2;
    Lanes state = {};
    Index t = direction > 0 ? 0 : length - lane_count;
    for (Index done = 0; done < length; done += lane_count, t += direction * lane_count) {
      const Lanes fresh = at(in + t) + b * at(in + t - direction) +
                          b2 * at(in + t - 2 * direction) + b3 * at(in + t - 3 * direction);
      state = fresh + b4 * state;
      at(out + t) = state;
    }
  });
}

// The sum of term(t) over a padded column, in four chains so that the additions overlap.
template <class Term>
double reduce(Index length, const Term& add_term) {
  double result = 0;
  vectorised([=, &result] {
    Lanes sums[4] = {};
    for (Index t = 0; t < length; t += row_block) {
#pragma GCC unroll 4
      for (Index k = 0; k < 4; ++k) add_term(t + k * lane_count, sums[k]);
    }
    const Lanes all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    result = total(all);
  });
  return result;
}

}  // namespace

Columns::Columns(const Matrix& values) : Columns(values.rows(), values.cols()) {
  for (Index j = 0; j < count_; ++j) std::copy_n(values.col(j).data(), rows_, (*this)[j]);
}

void Columns::shape(Index rows, Index count, Index lags) {
  const Index margin = round_up(std::max(lags, lane_count), lane_count);
  const Index length = round_up(rows, row_block);
  if (rows == rows_ && count == count_ && stride_ == length + 2 * margin) return;
  rows_ = rows;
  count_ = count;
  length_ = length;
  stride_ = length + 2 * margin;
  storage_.assign(stride_ * count + margin + lane_count, 0.0);
  const auto address = reinterpret_cast<std::uintptr_t>(storage_.data());
  const auto misalignment = static_cast<Index>(address / sizeof(double) % lane_count);
  offset_ = margin + (lane_count - misalignment) % lane_count;
}

Matrix Columns::matrix(Index first, Index count) const {
  Matrix values(rows_, count);
  for (Index j = 0; j < count; ++j) std::copy_n((*this)[first + j], rows_, values.col(j).data());
  return values;
}

Matrix cross_moments(const ColumnRange& a, const ColumnRange& b) {
  return tiled_moments(a, b, false);
}

Matrix symmetric_moments(const ColumnRange& a, const ColumnRange& b) {
  Matrix moments = tiled_moments(a, b, true);
  for (Index j = 1; j < a.count; ++j) {
    for (Index i = 0; i < j; ++i) moments(i, j) = moments(j, i);
  }
  return moments;
}

void combine(const ColumnRange& columns, const double* weights, double factor, const double* base,
             double* out) {
  vectorised([=] {
    for (Index t = 0; t < columns.length; t += row_block) {
      Lanes sums[4] = {};
      for (Index j = 0; j < columns.count; ++j) {
#pragma GCC unroll 4
        for (Index k = 0; k < 4; ++k) sums[k] += weights[j] * at(columns[j] + t + k * lane_count);
      }
#pragma GCC unroll 4
      for (Index k = 0; k < 4; ++k) {
        const Index row = t + k * lane_count;
        sums[k] *= factor;
        if (base != nullptr) sums[k] += at(base + row);
        at(out + row) = sums[k];
      }
    }
  });
}

void multiply(const double* a, const double* b, Index length, double* out) {
  for_lanes(length, [=](Index t) { at(out + t) = at(a + t) * at(b + t); });
}

void add_scaled(const double* a, double factor, Index length, double* out) {
  for_lanes(length, [=](Index t) { at(out + t) += factor * at(a + t); });
}

double dot(const double* a, const double* b, Index length) {
  return reduce(length, [=](Index t, Lanes& sums) { sums += at(a + t) * at(b + t); });
}

double sum(const double* a, Index length) {
  return reduce(length, [=](Index t, Lanes& sums) { sums += at(a + t); });
}

// One logarithm for a product of 64 numbers, unless that product leaves the safe range.
double sum_of_logs(const double* a, Index rows) {
  constexpr Index block = 64;
  double result = 0;
  for (Index first = 0; first < rows; first += block) {
    const Index last = std::min(rows, first + block);
    double parts[4] = {1, 1, 1, 1};
    Index t = first;
    for (; t + 4 <= last; t += 4) {
#pragma GCC unroll 4
      for (Index k = 0; k < 4; ++k) parts[k] *= a[t + k];
    }
    for (; t < last; ++t) parts[0] *= a[t];
    if (std::all_of(parts, parts + 4, [](double x) { return x > 1e-75 && x < 1e75; })) {
      result += std::log((parts[0] * parts[1]) * (parts[2] * parts[3]));
    } else {
      for (t = first; t < last; ++t) result += std::log(a[t]);
    }
  }
  return result;
}

void linear_filter(const double* in, const double* weights, Index order, Index direction,
                   Index length, double* out) {
  if (order <= 1) {
    first_order_filter(in, order == 1 ? weights[0] : 0.0, direction, length, out);
    return;
  }
  Index t = direction > 0 ? 0 : length - 1;
  for (Index done = 0; done < length; ++done, t += direction) {
    double value = in[t];
    for (Index lag = std::min(order, done); lag > 0; --lag) {
      value += weights[lag - 1] * out[t - direction * lag];
    }
    out[t] = value;
  }
}

}  // namespace volcoint
