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
  /// Takes note of a change that was measured, to learn the sensor's range and its resolution.
  void note(int output, T change);
  /// The output is known to have ranged this far.
  void note_range(int output, T range) { at(below, output) = range; }
  /// Takes a step towards the median of the residuals, so that it follows the sensor and ignores
  /// events. `squared_residual` is over the variance that was expected of it.
  void follow(int output, T squared_residual);
  void set(int output, T variance) { at(measured, output) = variance; }
  /// The mean square of the changes that the model was learned from.
  void set_pace(int output, T mean_square) { at(pace, output) = mean_square; }

  /// As it was measured.
  [[nodiscard]] T seen(int output) const { return at(measured, output); }
  /// The standard deviation of that, on the noisiest output.
  [[nodiscard]] T largest() const;
  /// As measured, but no less than the sensor's steps cause, or than a residual too small to
  /// matter.
  [[nodiscard]] T variance(int output) const;
  /// The variance of such a residual, for a sensor far quieter than that. It is 0 if none is.
  [[nodiscard]] T lack() const;
  /// 1, or less while the output has moved too little for its scale to be believed. Sizes that
  /// depend on the scale shrink with it.
  [[nodiscard]] T reach(int output) const;
  [[nodiscard]] static T reach_of(T range);

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.reals(numbers_, kinds * sizes_.outputs);
  }

 private:
  /// `above` and `below` are the distances from the last sample to the highest and the lowest.
  enum Kind { measured, pace, resolution, above, below, kinds };
  [[nodiscard]] T floor(int output) const;
  [[nodiscard]] T& at(Kind kind, int output) const { return numbers_[output * kinds + kind]; }

  const AutoSizes& sizes_;
  T* numbers_;
};

}  // namespace peddpc::detail
