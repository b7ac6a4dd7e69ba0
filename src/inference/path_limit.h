// The limits of the adaptive statistic (Boswijk and Zu's Theorem 1 and Corollary 2) and of
// Johansen's (their (14)) for a given covariance path, under the null or a local alternative.
#pragma once

#include "inference/limit.h"

namespace volcoint {

struct PathLimit {
  // A vectorised covariance in each column, in coordinates where the first r equations span alpha
  // and the last are the common trends K. With drift, only the very last one has it.
  Matrix path;
  Index series = 0;
  Index trends = 0;
  LimitCase limit_case;
  Matrix local;  // A in (13); zero under the null
  // The errors of the series that are conditioned on, a row for each period of the path. Their
  // walks take these times standard normals as steps, and so have their volatility.
  Matrix conditioned;
};

// The two statistics of each draw.
struct PathDraws {
  Vector adaptive;
  Vector johansen;
};

PathDraws simulate_path_limit(const PathLimit& limit, const Simulation& simulation);

}  // namespace volcoint
