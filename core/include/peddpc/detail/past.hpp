// The last few samples, which tell the controller the plant's state. They are kept apart from the
// window because a prediction may stand in for one here, and never there.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Past {
 public:
  constexpr Past(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes), samples_(arena.kept.take(sizes.past_ticks * sizes.channels)) {}

  void clear() { known_ = measured_ = 0; }
  /// `measured` is false if a prediction stands in for any part of the sample.
  void push(const T* sample, bool measured);

  /// How many of the latest samples are known, and how many of the latest are wholly measured.
  [[nodiscard]] int known() const { return known_; }
  [[nodiscard]] int measured() const { return measured_; }
  /// Tick 0 is the oldest.
  [[nodiscard]] const T* sample(int tick) const { return samples_ + tick * sizes_.channels; }
  [[nodiscard]] const T* latest() const { return sample(sizes_.past_ticks - 1); }

  void transfer(Archive<T>& archive);

 private:
  const Sizes& sizes_;
  T* samples_;
  int known_ = 0;
  int measured_ = 0;
};

}  // namespace peddpc::detail
