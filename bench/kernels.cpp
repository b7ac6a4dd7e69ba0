// The floating-point rate of each hot kernel on one core, at the sizes of the benchmark, against
// the rate of a loop of nothing but fused multiply-adds. bench/kernels.R builds and runs it.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>

#include "model/recursion.h"
#include "numeric/lanes.h"
#include "variance/smoother.h"

namespace volcoint {

namespace {

// GFLOP/s in the fastest of several rounds.
double rate(double operations, const std::function<void()>& kernel) {
  constexpr int calls = 2000;
  double best = 0;
  for (int round = 0; round < 15; ++round) {
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < calls; ++call) kernel();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    best = std::max(best, 1e-9 * operations * calls / seconds.count());
  }
  return best;
}

// In the widest registers. Returns the number of operations.
double multiply_adds(double* out) {
  double operations = 0;
  in_widest_registers([&](auto cell) {
    using Value = typename decltype(cell)::Value;
    Value sums[12];
#pragma GCC unroll 12
    for (int k = 0; k < 12; ++k) sums[k] = at<Value>(out).lanes + static_cast<double>(k);
    for (int step = 0; step < 1000; ++step) {
#pragma GCC unroll 12
      for (Value& sum : sums) sum = sum * 0.5 + 0.25;
    }
#pragma GCC unroll 12
    for (const Value& sum : sums) at<Value>(out + cell.width).lanes += sum;
    operations = 24000.0 * cell.width;
  });
  return operations;
}

void report() {
  constexpr Index n = 498;
  const Columns data(Matrix::Random(n, 10));
  const Matrix errors = Matrix::Random(n, 3);
  const Vector weights = Vector::Constant(7, 0.85);
  const Columns positive(Matrix::Random(n, 1).array() + 2);
  const LevelsForm form{Matrix::Constant(3, 6, 0.1), errors};
  const Matrix start = errors.topRows(2);
  const std::vector<SignBits> signs(sign_words(n) * lane_count);
  const Matrix stacked = Matrix::Random(3, 7);
  const Matrix wide = Matrix::Random(33, 66);
  const Matrix information = tcrossprod(wide, wide);
  Columns out(n, 6);
  Recursion recursion;
  Smoother smoother({true, true, 60, 5.0, Vector(), Vector()}, n);
  const Index length = data.length();
  const auto show = [](const char* name, double value) { std::printf("%s,%.1f\n", name, value); };

  show("peak", rate(multiply_adds(out[0]), [&] { multiply_adds(out[0]); }));
  show("moments", rate(110.0 * n, [&] { symmetric_moments(data.all()); }));
  show("products", rate(42.0 * n, [&] {
         compute_residuals(data.range(0, 7), data.range(7, 3), stacked, out);
       }));
  show("small", rate(33.0 * 33 * 11, [&] { cholesky(information); }));
  show("elementwise", rate(n, [&] { multiply(data[0], data[1], length, out[0]); }));
  show("filter",
       rate(2.0 * n, [&] { linear_filter(data[0], weights.data(), 1, 1, length, out[0]); }));
  show("roots", rate(3.0 * n, [&] { standardise(data[0], positive[0], n, out[0], out[1]); }));
  show("recursion", rate(168.0 * n, [&] { recursion.run(form, start, errors, signs); }));
  show("smoother", rate(90.0 * n, [&] { smoother.apply(data.range(0, 6), out); }));
}

}  // namespace

}  // namespace volcoint

int main() { volcoint::report(); }
