// Limit distributions of the rank statistics, from random walks.
#pragma once

#include <vector>

#include "numeric/columns.h"
#include "parallel/loop.h"
#include "random/stream.h"

namespace volcoint {

// The regressor F of the limit is the Brownian motion less its fit on the first `purged` powers
// of time. The next power joins it when that is restricted to the relations, and takes the place
// of its last coordinate when there is drift.
//
// After a break every power but that of a drift starts afresh (Johansen, Mosconi and Nielsen 2000).
// Each series that is conditioned on adds a last coordinate to F, but none to dB (Harbo, Johansen,
// Nielsen and Rahbek 1998).
struct LimitCase {
  Index purged = 0;
  bool restricted = false;
  bool drift = false;
  std::vector<double> breaks;  // as rising fractions of the sample
  Index conditioned = 0;

  Index regimes() const { return static_cast<Index>(breaks.size()) + 1; }
  double start_of(Index regime) const {
    if (regime == 0) return 0;
    return regime < regimes() ? breaks[regime - 1] : 1;
  }
  Index powers() const { return purged + (restricted || drift ? 1 : 0); }
  // The deterministic and the random columns of F.
  Index fixed() const { return restricted ? regimes() : powers() - purged; }
  Index walks(Index trends) const { return trends + conditioned - (drift ? 1 : 0); }
  Index width(Index trends) const { return fixed() + walks(trends); }
};

struct Simulation {
  Index draws = 0;
  Index steps = 0;
  StreamKey key;
  Execution execution;
};

// Calls a task, made once for each thread, with every draw and its stream.
using DrawTask = std::function<void(Index, Stream&)>;
void for_each_stream(const Simulation& simulation, const std::function<DrawTask()>& make_task);

// Polynomials in time of rising degree, orthogonal with mean square one.
Matrix orthogonal_polynomials(Index steps, Index count);

// zeta = (F'F)^-1/2 F'dB from the moments of [powers, walks] with themselves and with dB.
Matrix standardised_integral(const Matrix& moments, const Matrix& cross, Index purged);

// The two rank statistics of each draw.
struct RankDraws {
  Vector trace;
  Vector largest;
};

// `coarse` is from every second point of the same walk, which measures the bias of a finite step.
struct LimitDraws {
  RankDraws fine;
  RankDraws coarse;
};

// The draws of each case, all from the same walks. They must have the same breaks, and condition
// on as many series.
std::vector<LimitDraws> simulate_limit(Index trends, const std::vector<LimitCase>& cases,
                                       const Simulation& simulation);

// A vectorised matrix in a column for each draw.
struct Integrals {
  Matrix stochastic;  // int B dB'
  Matrix moments;     // int B B'
};
Integrals simulate_integrals(Index trends, const Simulation& simulation);

// The draws of zeta, one below the other, and independent standard normals of the same shape.
struct MixtureParts {
  Matrix zeta;
  Matrix noise;
};
MixtureParts simulate_mixture_parts(Index trends, const LimitCase& limit_case,
                                    const Simulation& simulation);

// Sin and Ling's (5.5) and Lemma 5.1: the trace or the largest eigenvalue of M'M, where
// M = zeta * on_zeta + noise * on_noise.
struct Mixture {
  Eigen::Map<const Matrix> zeta;
  Eigen::Map<const Matrix> noise;
  Index width;  // rows of one draw
  Matrix on_zeta;
  Matrix on_noise;
  bool largest;
};
Vector mixture_draws(const Mixture& mixture);

// Quantiles of non-negative numbers in linear time, from a fine histogram of their roots.
Vector histogram_quantiles(const Vector& values, const Vector& probabilities);

}  // namespace volcoint
