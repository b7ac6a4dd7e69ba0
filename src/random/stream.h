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

  // +1 or -1 into out[0], out[stride], ...: one random bit for each.
  void signs(Index count, Index stride, double* out) {
    static constexpr double values[2] = {-1.0, 1.0};
    std::uint64_t bits = 0;
    for (Index t = 0; t < count; ++t, bits >>= 1U) {
      if (t % 64 == 0) bits = engine_();
      out[t * stride] = values[bits & 1U];
    }
  }

  // Marsaglia's polar method.
  double normal() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    const DiscPoint point = in_disc();
    const double factor = std::sqrt(-2 * std::log(point.radius2) / point.radius2);
    spare_ = point.y * factor;
    return point.x * factor;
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
      const std::uint64_t bits = engine_();
      const double x = (static_cast<std::uint32_t>(bits >> 32U) + 0.5) * 0x1p-31 - 1;
      const double y = (static_cast<std::uint32_t>(bits) + 0.5) * 0x1p-31 - 1;
      if (x * x + y * y < 1) return {x, y, x * x + y * y};
    }
  }

  sitmo::threefry_engine<std::uint64_t, 64, 13> engine_;
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace volcoint
