// Tells a wild reading from a plant that has really moved.
//
// A reading far from its prediction is ignored for a tick. A plant that was pushed then goes on
// moving away, and is believed. A faulty sensor comes back, stays off by the same amount, or is off
// by more than any plant moves, and is ignored for up to kPatience ticks.
#pragma once

#include <cstdint>

#include "peddpc/detail/signals/sizes.hpp"

namespace peddpc::detail {

/// What is odd about the wildest of a sample's readings.
enum class Oddness : std::uint8_t {
  explicable,  ///< Nothing, or the last moves may have caused it.
  odd,
  gross,  ///< No plant moves so far in a tick.
};

enum class Verdict : std::uint8_t {
  believe,
  ignore,  ///< The prediction stands in for each wild output.
  /// Believe it, and also the one before, which was ignored and had missed by `offsets()`.
  relent,
  /// Believe the level but not the jump to it, which says nothing of the plant's dynamics.
  relevel,
};

template <class T>
class Screen {
 public:
  static constexpr int kPatience = 8;

  constexpr Screen(Bank<T>& bank, const Sizes& sizes)
      : sizes_(sizes), offsets_(bank.take(sizes.outputs)) {}

  void clear() { ignored_ = wary_ = 0; }

  /// Each array has a number for each output, in any one unit. A miss beyond its limit is wild, and
  /// the others are set to zero.
  Verdict judge(T* misses, const T* limits, Oddness oddness);
  [[nodiscard]] int outputs() const { return sizes_.outputs; }
  [[nodiscard]] const T* offsets() const { return offsets_; }

  void transfer(Archive<T>& archive);

 private:
  /// Each ignored reading adds this to the wariness, and each tame one takes 1 away.
  static constexpr int kStrike = 6;
  /// From this on, the predictions are more likely at fault than the sensor.
  static constexpr int kMostWariness = (kPatience + 1) * kStrike;

  const Sizes& sizes_;
  T* offsets_;       ///< The misses of the first reading that is being ignored.
  int ignored_ = 0;  ///< In a row, up to the last tick.
  int wary_ = 0;
  Oddness first_ = Oddness::explicable;  ///< Of that first reading.
};

}  // namespace peddpc::detail
