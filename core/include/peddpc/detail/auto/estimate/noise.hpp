// The noise on each output: the variance of a usual residual of the prediction, scaled.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Noise {
 public:
  constexpr Noise(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes), numbers_(bank.take(kinds * sizes.outputs)) {}

  void clear();
  void copy_from(const Noise& other);
  /// Takes note of a change, to learn the sensor's range. Its resolution is only learned from an
  /// `exact` one, which is between two readings and not from a stand-in.
  void note(int output, T change, bool exact);
  /// The output is known to have ranged this far.
  void note_range(int output, T range) { at(below, output) = range; }
  /// Takes a step towards the median of the residuals, so that it follows the sensor and ignores
  /// events.
  void follow(int output, T squared_residual);
  void set(int output, T variance) { at(measured, output) = variance; }

  /// As it was measured.
  [[nodiscard]] T seen(int output) const { return at(measured, output); }
  /// The standard deviation of that, on the noisiest output.
  [[nodiscard]] T largest() const;
  /// The standard deviation that even the quietest sensor is taken to have.
  [[nodiscard]] T least(int output) const;
  /// What a far quieter one lacks of that.
  [[nodiscard]] T lack(int output) const;
  /// As measured, but no less than that, or than the sensor's steps cause.
  [[nodiscard]] T variance(int output) const;
  /// The least change of an output, in scales, that is neither noise nor too small to matter.
  [[nodiscard]] T notable() const;
  /// 1, or less while the output has moved too little for its scale to be believed. Sizes that
  /// depend on the scale shrink with it.
  [[nodiscard]] T reach(int output) const;
  [[nodiscard]] T reach() const;  ///< The largest of those.
  [[nodiscard]] static T reach_of(T range);

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    for (int i = 0; i < sizes_.outputs; ++i) {
      archive.reals_at(numbers_, i * kinds + measured, 1);
      archive.unused(0, 1);
      archive.reals_at(numbers_, i * kinds + resolution, kinds - resolution);
    }
  }

 private:
  /// `above` and `below` are the distances from the last sample to the highest and the lowest.
  enum Kind { measured, resolution, above, below, kinds };
  [[nodiscard]] T& at(Kind kind, int output) const { return numbers_[output * kinds + kind]; }

  const AutoSizes& sizes_;
  T* numbers_;
};

}  // namespace peddpc::detail
