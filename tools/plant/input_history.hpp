// The past inputs of a plant with dead time.
#pragma once

#include <deque>

#include "io/arrays.hpp"

namespace peddpc::tools {

inline constexpr int kMaxDelayTicks = 10'000;

class InputHistory {
 public:
  /// Keeps the last `depth` ticks.
  explicit InputHistory(int depth) : depth_(depth) {}

  /// One input `ticks` before the tick whose inputs are `now`. All were 0 before the first tick.
  [[nodiscard]] double before(const Vector& now, int channel, int ticks) const {
    if (ticks == 0) return now[channel];
    return ticks <= count(past_) ? past_[ticks - 1][channel] : 0;
  }

  /// Ends the tick.
  void push(const Vector& now) {
    if (depth_ == 0) return;
    if (count(past_) == depth_) past_.pop_back();
    past_.push_front(now);
  }

 private:
  int depth_;
  std::deque<Vector> past_;  ///< The latest first.
};

}  // namespace peddpc::tools
