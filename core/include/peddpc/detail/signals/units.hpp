// The scale and offset of each channel of a sample. The window and the factors hold scaled signals;
// samples, setpoints, limits and plans are in the plant's units.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/signals/region.hpp"
#include "peddpc/detail/signals/sizes.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
class Units {
 public:
  constexpr Units(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        scales_(arena.kept.take(sizes.channels)),
        offsets_(arena.kept.take((sizes.incremental ? 1 : 2) * sizes.channels)) {}

  /// A scale of 0 is left for `scale_inputs_by`, and matches any.
  void configure(const BasicSettings<T>& settings);
  /// An input that has no scale yet gets half its range.
  void scale_inputs_by(const Region<T>& bounds);
  void set_scale(int channel, T scale) { scales_[channel] = scale; }
  [[nodiscard]] bool matches(const BasicSettings<T>& settings) const;

  [[nodiscard]] constexpr const T* scales() const { return scales_; }
  [[nodiscard]] const T* offsets() const { return offsets_; }
  /// Where the scaled signals are zero: in the incremental form that is the sample before.
  [[nodiscard]] const T* origin(const T* previous) const {
    return sizes_.incremental ? previous : turned_offsets();
  }
  /// Not in the incremental form. They are the offsets, until a periodic output moves its own by
  /// whole periods.
  [[nodiscard]] T* turned_offsets() const { return offsets_ + sizes_.channels; }
  void unturn();
  /// scaled ← (sample − origin(previous)) / scales, for the first `channels`.
  void scale(const T* sample, const T* previous, int channels, T* scaled) const;

 private:
  template <class Visit>
  void for_each_value(const BasicSettings<T>& settings, const Visit& visit) const;

  const Sizes& sizes_;
  T* scales_;
  T* offsets_;
};

}  // namespace peddpc::detail
