// The pace at which a setpoint moves, from its values sample by sample.
//
// It is a slow mean of the changes, but never beyond what the last two agree on, give or take their
// jitter. So a step has no slope, and a ramp's ends when the ramp does. A setpoint that moves only
// now and then, such as one in whole degrees, has each change spread over the wait for it.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Slope {
 public:
  constexpr Slope(Arena<T>& arena, const AutoSizes& sizes)
      : sizes_(sizes),
        numbers_(arena.kept.take_packed((kinds + 1) * sizes.outputs)),
        counts_(arena.integers.take_packed(2 * sizes.outputs)) {}

  void clear();
  /// Takes the scaled change of an output's setpoint over the last few samples.
  void follow(int output, T change, int samples, int stride);
  /// For each output, the change a sample, or 0 if that does not stand clear of the jitter.
  [[nodiscard]] const T* values() const { return numbers_ + kinds * sizes_.outputs; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integers(counts_, 2 * sizes_.outputs, 0, kLongest);
    archive.reals(numbers_, (kinds + 1) * sizes_.outputs);
  }

 private:
  static constexpr int kLongest = 1 << 24;
  /// The last change, their mean, and the mean difference between neighbours.
  enum Kind { last, mean, jitter, kinds };

  const AutoSizes& sizes_;
  T* numbers_;   ///< Those for each output, and then the values.
  int* counts_;  ///< For each output, the samples since its last change, and those before that.
};

}  // namespace peddpc::detail
