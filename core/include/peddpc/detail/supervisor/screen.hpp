// Tells an outlier from a plant that has really moved.
//
// A reading far from its prediction is ignored for a tick. A plant that was pushed then goes on
// moving away, and is believed. A faulty sensor comes back, stays off by the same amount, or is off
// by more than any plant moves, and is ignored for up to kPatience ticks.
#pragma once

#include <cstdint>

#include "peddpc/detail/signals/sizes.hpp"

namespace peddpc::detail {

/// How bad the worst of a sample's outliers is.
enum class Severity : std::uint8_t {
  explicable,  ///< There is none, or the last moves may have caused it.
  outlier,
  gross,  ///< No plant moves so far in a tick.
};

enum class Verdict : std::uint8_t {
  believe,
  ignore,  ///< The prediction stands in for each outlier.
  /// Believe it, and also the one before, which was ignored and was off by `offsets()`.
  believe_both,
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

  /// Each array has a number for each output, in any one unit. A residual beyond its limit is an
  /// outlier, and the others are set to zero.
  Verdict judge(T* residuals, const T* limits, Severity severity);
  /// The same for residuals that are known to be within their limits, while it ignores none.
  void pass() { wary_ = std::max(wary_ - 1, 0); }
  [[nodiscard]] bool ignoring() const { return ignored_ > 0; }
  [[nodiscard]] int outputs() const { return sizes_.outputs; }
  [[nodiscard]] const T* offsets() const { return offsets_; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(ignored_, 0, kPatience);
    archive.integer(wary_, 0, 2 * kMostWariness);
    archive.choice(first_, Severity::gross);
    archive.reals(offsets_, sizes_.outputs);
  }

 private:
  /// Each ignored reading adds this to the wariness, and each usual one takes 1 away.
  static constexpr int kStrike = 6;
  /// From this on, the predictions are more likely at fault than the sensor.
  static constexpr int kMostWariness = (kPatience + 1) * kStrike;

  const Sizes& sizes_;
  T* offsets_;       ///< The residuals of the first reading that is being ignored.
  int ignored_ = 0;  ///< In a row, up to the last tick.
  int wary_ = 0;
  Severity first_ = Severity::explicable;  ///< Of that first reading.
};

}  // namespace peddpc::detail
