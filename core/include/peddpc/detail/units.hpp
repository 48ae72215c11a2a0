// The scale and offset of each channel of a sample. The window and the factors hold scaled signals;
// samples, setpoints, limits and plans are in the plant's units.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/sizes.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
class Units {
 public:
  constexpr Units(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        scales_(arena.kept.take(sizes.channels)),
        offsets_(arena.kept.take(sizes.channels)) {}

  void configure(const BasicSettings<T>& settings);
  [[nodiscard]] bool matches(const BasicSettings<T>& settings) const;

  [[nodiscard]] const T* scales() const { return scales_; }
  [[nodiscard]] const T* offsets() const { return offsets_; }
  /// Where the scaled signals are zero: in the incremental form that is the sample before.
  [[nodiscard]] const T* origin(const T* previous) const {
    return sizes_.incremental ? previous : offsets_;
  }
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
