// The last few samples, which tell the controller the plant's state. They are kept apart from the
// window because a prediction may stand in for one here, and never there.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/window/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Past {
 public:
  constexpr Past(Arena<T>& arena, const WindowSizes& sizes)
      : sizes_(sizes), samples_(arena.kept.take(sizes.past_ticks * sizes.channels)) {}

  void clear() { known_ = measured_ = lost_ = 0; }
  /// Some ticks have gone by with nothing to stand in for them.
  void lose(int ticks) { lost_ += std::min(ticks, kMostLost - lost_); }
  /// `measured` is false if a prediction stands in for any part of the sample.
  void push(const T* sample, bool measured);
  /// Adds to a channel of the latest samples.
  void shift(int channel, T amount, int ticks);

  /// The ticks that were lost since the latest sample.
  [[nodiscard]] int lost() const { return lost_; }
  /// Whether it tells the plant's state.
  [[nodiscard]] bool whole() const { return lost_ == 0 && known_ == sizes_.past_ticks; }
  /// How many of the latest samples are known, and how many of the latest are wholly measured.
  [[nodiscard]] int known() const { return known_; }
  [[nodiscard]] int measured() const { return measured_; }
  /// Tick 0 is the oldest.
  [[nodiscard]] const T* sample(int tick) const { return samples_ + tick * sizes_.channels; }
  [[nodiscard]] const T* latest() const { return sample(sizes_.past_ticks - 1); }

  void transfer(Archive<T>& archive);
  void transfer_loss(Archive<T>& archive);

 private:
  static constexpr int kMostLost = 1 << 29;

  const WindowSizes& sizes_;
  T* samples_;
  int known_ = 0;
  int measured_ = 0;
  int lost_ = 0;
};

}  // namespace peddpc::detail
