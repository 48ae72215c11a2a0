// The newest column of the Hankel matrix. It is all that the auto method keeps of its samples, and
// it tells the plant's state. A prediction may stand in for a part of it.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

/// Moves one channel's past on by a tick: `order` changes, the newest first, and then the tail.
template <class T>
void push_change(T newest, int order, T* past);

template <class T>
class History {
 public:
  constexpr History(Bank<T>& bank, const AutoSizes& sizes, const T* scales)
      : sizes_(sizes),
        scales_(scales),
        column_(bank.take(sizes.column)),
        levels_(bank.take(sizes.channels)) {}

  /// The next sample follows nothing. Until the past has been measured, it is taken to be at rest.
  void restart();

  /// Makes a sample's changes the column's present.
  void stage(const T* sample);
  /// Adds a scaled amount to a channel of the last sample.
  void amend(int channel, T amount);
  /// Counts a channel's level from elsewhere, which is no change.
  void move_level(int channel, T amount) { levels_[channel] += amount; }
  /// Moves the staged sample into the past, and leaves the present zero.
  void advance(const T* sample);
  /// Keeps this many more columns from being learned, from the staged one on and until it has left
  /// the past.
  void distrust(int ticks) { wait_ = std::min(wait_ + ticks, sizes_.lags + 1); }

  [[nodiscard]] bool started() const { return age_ > 0; }
  /// The whole past is of samples since the start, or of their stand-ins.
  [[nodiscard]] bool complete() const { return age_ == sizes_.lags; }
  /// Whether the staged column may be learned.
  [[nodiscard]] bool sound() const { return wait_ == 0; }
  [[nodiscard]] T* column() const { return column_; }
  /// An output's change in the staged column.
  [[nodiscard]] T change(int output) const { return column_[sizes_.regressors + output]; }
  /// The last sample, in the plant's units.
  [[nodiscard]] const T* levels() const { return levels_; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(age_, 0, sizes_.lags);
    archive.integer(wait_, 0, sizes_.lags + 1);
    archive.reals(levels_, sizes_.channels);
    archive.reals(column_, sizes_.past);
  }

 private:
  const AutoSizes& sizes_;
  const T* scales_;
  T* column_;
  T* levels_;
  int wait_ = 0;
  int age_ = 0;
};

}  // namespace peddpc::detail
