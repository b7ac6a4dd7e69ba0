// Long computations call poll_interrupt() now and then. It throws if they should stop.
#pragma once

#include <functional>
#include <utility>

namespace volcoint {

// Installs, for its lifetime, what poll_interrupt() does on this thread.
class InterruptScope {
 public:
  explicit InterruptScope(std::function<void()> check)
      : check_(std::move(check)), outer_(current()) {
    current() = this;
  }
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope(InterruptScope&&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  InterruptScope& operator=(InterruptScope&&) = delete;
  ~InterruptScope() { current() = outer_; }

  static void poll() {
    if (current() != nullptr) current()->check_();
  }

 private:
  static const InterruptScope*& current() {
    static thread_local const InterruptScope* scope = nullptr;
    return scope;
  }

  std::function<void()> check_;
  const InterruptScope* outer_;
};

inline void poll_interrupt() { InterruptScope::poll(); }

}  // namespace volcoint
