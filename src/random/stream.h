// A random stream for each unit of work, so that no result depends on which thread ran it.
#pragma once

#include <threefry.h>

#include <cmath>
#include <cstdint>

#include "numeric/matrix.h"

namespace volcoint {

// One seed serves several jobs, such as the null ranks of a test, without overlap.
struct StreamKey {
  std::uint64_t seed = 0;
  Index job = 0;
};

// The transforms are ours because those of the standard library differ between compilers.
class Stream {
 public:
  Stream(const StreamKey& key, Index draw) : engine_(key.seed) {
    engine_.set_counter(0, static_cast<std::uint64_t>(draw), static_cast<std::uint64_t>(key.job));
  }

  std::uint64_t bits() { return engine_(); }

  // Marsaglia's polar method.
  double normal() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    const DiscPoint point = in_disc();
    const double factor = std::sqrt(-2 * std::log(point.radius2) / point.radius2);
    spare_ = point.y * factor;
    return point.x * factor;
  }

  // Chi-squared with more than two degrees of freedom, by Marsaglia and Tsang's method.
  double chi_squared(double df) {
    const double mode = df / 2 - 1.0 / 3;
    for (;;) {
      const double x = normal();
      const double cube = std::pow(1 + x / std::sqrt(9 * mode), 3);
      const double uniform = (static_cast<double>(bits() >> 11U) + 0.5) * 0x1p-53;
      if (cube > 0 && std::log(uniform) < x * x / 2 + mode * (1 - cube + std::log(cube)))
        return 2 * mode * cube;
    }
  }

  // Student's t by Bailey's polar method, scaled to variance one; normal for infinite df.
  double unit_variance(double df) {
    if (std::isinf(df)) return normal();
    const DiscPoint point = in_disc();
    return point.x *
           std::sqrt((df - 2) * std::expm1(-2 / df * std::log(point.radius2)) / point.radius2);
  }

 private:
  struct DiscPoint {
    double x;
    double y;
    double radius2;
  };

  DiscPoint in_disc() {
    for (;;) {
      const std::uint64_t word = bits();
      const double x = (static_cast<std::uint32_t>(word >> 32U) + 0.5) * 0x1p-31 - 1;
      const double y = (static_cast<std::uint32_t>(word) + 0.5) * 0x1p-31 - 1;
      if (x * x + y * y < 1) return {x, y, x * x + y * y};
    }
  }

  sitmo::threefry_engine<std::uint64_t, 64, 13> engine_;
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace volcoint
