// The one parallel loop.
#pragma once

#include <cstddef>
#include <functional>

namespace volcoint {

using Task = std::function<void(std::ptrdiff_t)>;

struct Execution {
  std::ptrdiff_t threads = 1;
  // Called on the calling thread with the share of tasks done. May be empty.
  std::function<void(double)> progress;
};

// Runs tasks 0 to count - 1. Each thread calls make_task() once, so that a task can keep its
// workspace. The first exception, in a worker or in the calling thread, stops all and is rethrown.
void parallel_for(std::ptrdiff_t count, const Execution& execution,
                  const std::function<Task()>& make_task);

}  // namespace volcoint
