// Tells whether something outside the loop has lately made the input move: a setpoint, or a
// measured disturbance. Only such moves show the plant. The others show the feedback and the load.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Cause {
 public:
  /// `scales` has one for each channel.
  constexpr Cause(Bank<T>& bank, const AutoSizes& sizes, const T* scales)
      : sizes_(sizes), scales_(scales), means_(bank.take(sizes.measured)) {}

  /// Takes the outputs and disturbances as they are. A setpoint that differs is then a new one.
  void restart(const T* measured);
  /// Takes a tick's setpoints and disturbances. Returns whether one of them is more than `least`
  /// scales from its mean over about the last `order` ticks.
  bool follow(const T* setpoints, const T* disturbances, T least);
  /// How far, in scales, some setpoint has lately moved.
  [[nodiscard]] T distance(const T* setpoints) const;
  void move_level(int output, T amount) { means_[output] += amount; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(means_, sizes_.measured);
  }

 private:
  const AutoSizes& sizes_;
  const T* scales_;
  T* means_;
};

}  // namespace peddpc::detail
