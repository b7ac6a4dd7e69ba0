// Four doubles side by side. A loop is written once with these and compiled twice, portably
// and for AVX2; the processor decides at run time which one runs.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "numeric/matrix.h"

// MinGW does not align the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define VOLCOINT_AVX2 1
#endif

namespace volcoint {

constexpr Index lane_count = 4;
// Loops take this many rows at a time.
constexpr Index row_block = 4 * lane_count;

// Vectors are passed by reference, because by value their ABI differs with AVX.
using Lanes = double __attribute__((vector_size(32)));
using Words = std::uint64_t __attribute__((vector_size(32)));  // the bits of Lanes
using Pair = double __attribute__((vector_size(16)));

// Lanes at any address. Copy the member; never bind a reference to it, or clang takes it to be
// aligned and the processor faults.
template <class Value>
struct __attribute__((packed, may_alias)) Unaligned {
  Value lanes;
};

template <class Value = Lanes>
const Unaligned<Value>& at(const double* first) {
  return *reinterpret_cast<const Unaligned<Value>*>(first);
}

template <class Value = Lanes>
Unaligned<Value>& at(double* first) {
  return *reinterpret_cast<Unaligned<Value>*>(first);
}

inline double total(const Lanes& x) { return (x[0] + x[1]) + (x[2] + x[3]); }
inline double total(const Pair& x) { return x[0] + x[1]; }

// Swaps the rows and the columns of a square.
inline void transpose(Pair (&rows)[2]) {
  const Pair first = rows[0];
  rows[0] = Pair{first[0], rows[1][0]};
  rows[1] = Pair{first[1], rows[1][1]};
}

// In two rounds, each of whose steps is one instruction.
inline void transpose(Lanes (&rows)[4]) {
  Lanes mixed[4];
#pragma GCC unroll 2
  for (int k = 0; k < 4; k += 2) {
    mixed[k] = Lanes{rows[k][0], rows[k + 1][0], rows[k][2], rows[k + 1][2]};
    mixed[k + 1] = Lanes{rows[k][1], rows[k + 1][1], rows[k][3], rows[k + 1][3]};
  }
#pragma GCC unroll 2
  for (int k = 0; k < 2; ++k) {
    rows[k] = Lanes{mixed[k][0], mixed[k][1], mixed[k + 2][0], mixed[k + 2][1]};
    rows[k + 2] = Lanes{mixed[k][2], mixed[k][3], mixed[k + 2][2], mixed[k + 2][3]};
  }
}

// Copies a square of `Value`s, whose rows lie `from_step` apart, into its transpose.
template <class Value>
void copy_transposed(const double* from, Index from_step, double* to, Index to_step) {
  constexpr Index width = sizeof(Value) / sizeof(double);
  Value square[width];
#pragma GCC unroll 4
  for (Index k = 0; k < width; ++k) square[k] = at<Value>(from + k * from_step).lanes;
  transpose(square);
#pragma GCC unroll 4
  for (Index k = 0; k < width; ++k) at<Value>(to + k * to_step).lanes = square[k];
}

inline bool uses_avx2() {
#ifdef VOLCOINT_AVX2
  static const bool available = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                                std::getenv("VOLCOINT_PORTABLE") == nullptr;
  return available;
#else
  return false;
#endif
}

#ifdef VOLCOINT_AVX2
template <class Body>
__attribute__((target("avx2,fma"), flatten, noinline)) void run_with_avx2(const Body& body) {
  // A local copy keeps the captured values in registers.
  const Body local = body;
  local();
}
#endif

// Runs body(), compiled for the best instruction set. Capture by value.
template <class Body>
__attribute__((flatten)) void vectorised(const Body& body) {
#ifdef VOLCOINT_AVX2
  if (uses_avx2()) {
    run_with_avx2(body);
    return;
  }
#endif
  const Body local = body;
  local();
}

template <class Type, Index Width>
struct Register {
  using Value = Type;
  static constexpr Index width = Width;
};

using Wide = Register<Lanes, lane_count>;
using Narrow = Register<Pair, 2>;
using Single = Register<double, 1>;

// Runs body(Wide()) with AVX2, or else body(Narrow()). Without AVX g++ keeps Lanes in memory, which
// would ruin a kernel that lives on its registers.
template <class Body>
__attribute__((flatten)) void in_registers(const Body& body) {
#ifdef VOLCOINT_AVX2
  if (uses_avx2()) return run_with_avx2([&body] { body(Wide()); });
#endif
  body(Narrow());
}

// Calls step(t) for t = 0, 4, 8, ... below length, which is a multiple of row_block.
template <class Step>
void for_lanes(Index length, const Step& step) {
  vectorised([=] {
    for (Index t = 0; t < length; t += row_block) {
#pragma GCC unroll 4
      for (Index k = 0; k < row_block; k += lane_count) step(t + k);
    }
  });
}

// The same, where step(t, sums) adds to `sums`. Four chains let the additions overlap.
template <class Step>
double sum_lanes(Index length, const Step& step) {
  double result = 0;
  vectorised([=, &result] {
    Lanes sums[4] = {};
    for (Index t = 0; t < length; t += row_block) {
#pragma GCC unroll 4
      for (Index k = 0; k < 4; ++k) step(t + k * lane_count, sums[k]);
    }
    const Lanes all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    result = total(all);
  });
  return result;
}

}  // namespace volcoint
