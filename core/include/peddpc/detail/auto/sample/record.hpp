// All that has happened since a start, in fixed memory and at no set time scale. Each entry is the
// mean of a span of samples. When there is no entry left, neighbours merge and the span doubles.
//
// Its values are scaled, and count from the first sample. A line bridges a gap, and a reading that
// jumps waits for the next one to bear it out.
#pragma once

#include "peddpc/detail/auto/sample/tick.hpp"
#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Record {
 public:
  /// Float can still count the samples of the longest record.
  static constexpr int kMostMerges = 17;
  static constexpr int kLongest = kRecordEntries << kMostMerges;

  constexpr Record(Bank<T>& bank, const AutoSizes& sizes, const T* scales)
      : sizes_(sizes),
        scales_(scales),
        means_(bank.take_packed(kRecordEntries * sizes.channels)),
        numbers_(bank.take_packed(kinds * sizes.channels)) {}

  void clear();
  /// Returns its verdict on the sample. It may clear itself first, if the past is of no more use.
  Quality add(const T* sample, bool good);
  /// Some samples were never taken. They had the last input.
  void skip(int samples);
  /// Counts a channel's level from elsewhere, which is no change.
  void move_level(int channel, T amount) { at(origin, channel) += amount; }

  /// In samples.
  [[nodiscard]] constexpr int length() const { return length_; }
  [[nodiscard]] constexpr int span() const { return 1 << merges_; }
  /// The samples since the last that was believed.
  [[nodiscard]] int gap() const { return gap_; }
  /// The first `length() / span()` are complete.
  [[nodiscard]] const T* entries(int channel) const { return means_ + channel * kRecordEntries; }
  /// The last value that was believed.
  [[nodiscard]] T latest(int channel) const { return at(last, channel); }
  /// A value in the plant's units.
  [[nodiscard]] T unscaled(int channel, T value) const {
    return at(origin, channel) + value * scales_[channel];
  }
  /// The mean of `count` samples that end `ago` samples back. Before the start, all was at rest.
  [[nodiscard]] T mean(int channel, int ago, int count) const;
  /// Between the highest complete entry and the lowest.
  [[nodiscard]] T range(int channel) const;
  /// The samples before the first entry that is an eighth of that range from the first.
  [[nodiscard]] int onset(int channel) const;

  /// The usual size of a second difference, which is about twice the noise.
  [[nodiscard]] T roughness(int channel) const { return at(bend, channel); }
  /// The least change so far, which is a stepped sensor's step. It is 0 if there was none.
  [[nodiscard]] T resolution(int channel) const { return at(least, channel); }
  /// The fewest samples between two changes of the readings, or 0 if too few were seen. It is 1 for
  /// a sensor that is only coarse.
  [[nodiscard]] int refresh() const;

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.integer(merges_, 0, kMostMerges);
    archive.integer(length_, 0, (kRecordEntries << merges_) - 1);
    archive.integer(gap_, 0, length_);
    archive.flag(suspect_);
    archive.flag(leaps_);
    for (int* samples : {&changes_, &changed_, &refresh_}) archive.integer(*samples, 0, kLongest);
    archive.reals(numbers_, kinds * sizes_.channels);
    archive.reals(means_, kRecordEntries * sizes_.channels);
  }

 private:
  /// `change` is from the value before the last, and `jump` is the reading that waits.
  enum Kind { origin, last, change, bend, least, jump, kinds };
  [[nodiscard]] T& at(Kind kind, int channel) const { return numbers_[channel * kinds + kind]; }
  [[nodiscard]] T scaled(const T* sample, int channel) const;
  [[nodiscard]] bool jumps(const T* sample, T least_jump) const;
  void believe(const T* sample);
  void append(int count);

  const AutoSizes& sizes_;
  const T* scales_;
  T* means_;  ///< An entry that is not complete holds its sum so far, over the span.
  T* numbers_;
  int merges_ = 0;
  int length_ = 0;
  int gap_ = 0;
  bool suspect_ = false;  ///< The last sample jumped.
  bool leaps_ = false;    ///< The readings' changes differ in size, unlike a coarse sensor's.
  // Of the readings: how often they have changed, when they last did, and the least time between.
  int changes_ = 0;
  int changed_ = 0;
  int refresh_ = 0;
};

}  // namespace peddpc::detail
