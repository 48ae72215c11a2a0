// Turns each stride of samples into a tick: their means.
#pragma once

#include "peddpc/detail/auto/sample/tick.hpp"
#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Averager {
 public:
  constexpr Averager(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes), mean_(bank.take(sizes.channels)), sum_(bank.take(sizes.channels)) {}

  /// The next sample starts a stride.
  void restart(int stride) {
    stride_ = stride;
    taken_ = 0;
  }
  /// Returns true if the sample completes a stride.
  bool add(const T* sample, bool good);
  /// Some samples were never taken. Returns how many strides they cost. Their remainder shortens
  /// the next, but never ends it, since only a step can act on a stride.
  int skip(int samples);

  [[nodiscard]] int stride() const { return stride_; }
  /// The samples of this stride that will still come after the next.
  [[nodiscard]] int wait() const { return stride_ - 1 - taken_; }

  /// Of the stride just completed. It is measured if at least half of its samples were good.
  [[nodiscard]] Tick<T> tick() const {
    return {mean_, enough() ? Quality::measured : Quality::missing};
  }
  /// Counts a channel's level from elsewhere.
  void move_level(int channel, T amount) { mean_[channel] += amount; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(taken_, 0, stride_ - 1);
    archive.integer(good_, 0, taken_ == 0 ? stride_ : taken_);
    archive.integer(read_, good_, taken_ == 0 ? stride_ : taken_);
    archive.reals(mean_, sizes_.channels);
    archive.reals(sum_, sizes_.channels);
  }

 private:
  [[nodiscard]] bool enough() const { return 2 * good_ >= read_; }

  const AutoSizes& sizes_;
  /// Until the stride is complete: its first good sample, and the others' distances from that. So a
  /// signal that stays still has exactly that mean, and float loses nothing to a large offset.
  T* mean_;
  T* sum_;
  int stride_ = 1;
  int taken_ = 0;  ///< Skipped samples included.
  int read_ = 0;
  int good_ = 0;
};

}  // namespace peddpc::detail
