// The first moves on a plant of which nothing is known: pulses away from the first input, with
// rests between them.
//
// A pulse starts small and grows for as long as the outputs keep still, to a size that follows the
// error. It ends early once an output has gone far enough. One that goes unanswered is followed by
// as long a rest and then by a longer pulse, so no time scale is assumed. Several inputs join a
// pulse one after another, or take turns if there are some to spare.
#pragma once

#include "peddpc/detail/auto/excite/range.hpp"
#include "peddpc/detail/auto/sample/record.hpp"

namespace peddpc::detail {

template <class T>
class Opening {
 public:
  /// `weights` is the matrix of the outputs' weights.
  constexpr Opening(Bank<T>& bank, const AutoSizes& sizes, const T* scales, const T* weights,
                    const PrimingRange<T>& range, const Region<T>& output_bounds)
      : sizes_(sizes),
        scales_(scales),
        weights_(weights),
        range_(range),
        output_bounds_(output_bounds),
        pushes_(bank.take_packed(sizes.inputs)),
        start_(bank.take_packed(sizes.outputs)) {}

  /// The input may move only once in this many ticks, which makes the pulses longer by `unit()`.
  void set_hold(int ticks);
  [[nodiscard]] int unit() const { return unit_; }

  /// With spare inputs, each pulse is of one input. Together they might cancel each other.
  void take_turns(bool alone) { alone_ = alone; }

  void restart();
  /// Takes a setpoint to be far off.
  void embolden() { bold_ = true; }
  /// Goes on as after a pulse of this many ticks that was cut short.
  void rest(int ticks);
  /// The record has begun again, and so does the pulse.
  void interrupt() { clock_ = 0; }
  /// Takes the scaled distances from the outputs to their setpoints, which are 0 for an output that
  /// has none, and the setpoints' slopes a sample. It restarts when one is far off for the first
  /// time.
  void aim(const Record<T>& record, const T* errors, const T* slopes);
  /// Takes that back if the setpoints were met at first and are again, so that only a swing of its
  /// own making can have been far off.
  void reconsider(const Record<T>& record, const T* errors);
  /// Writes a tick's input, about a centre. All pulses and rests fit into `patience` ticks.
  void step(const Record<T>& record, const T* errors, const T* centre, int patience, T* input);

  /// The pulse that has just ended was too short to show in entries of this many ticks.
  [[nodiscard]] bool outpaces(int span) const {
    return clock_ == 0 && cut_ && span > 1 && length_ < 4 * span;
  }
  /// Some setpoint is far off, or has been. Otherwise the pulses stay small.
  [[nodiscard]] bool bold() const { return bold_; }
  /// Some setpoint is on a ramp. While it is far ahead, the pulses are full and the rests short.
  [[nodiscard]] bool chasing() const { return chasing_; }
  /// Some output has a limit.
  [[nodiscard]] bool limited() const;
  /// The outputs have answered. Returns how many pulses have ended since the first such call.
  int since_answer() {
    if (answered_ == 0) answered_ = pulses_ + 1;
    return pulses_ + 1 - answered_;
  }
  /// That have ended, with their rests.
  [[nodiscard]] int pulses() const { return pulses_; }
  [[nodiscard]] int ticks() const { return ticks_; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.flag(bold_);
    archive.flag(chasing_);
    archive.flag(cut_);
    for (int* count : {&ticks_, &pulses_, &clock_, &length_, &still_, &answered_})
      archive.integer(*count, 0, kLongest);
    archive.reals(&gone_, 1);
    archive.reals(pushes_, sizes_.inputs);
    archive.reals(start_, sizes_.outputs);
  }

 private:
  /// No count of ticks goes beyond this.
  static constexpr int kLongest = 4 * Record<T>::kLongest;

  /// What the outputs have done since the pulse began.
  struct Progress {
    T gone = 0;           ///< The largest part that one has gone of the way that ends the pulse.
    bool moved = false;   ///< One has clearly moved,
    bool nearer = false;  ///< and towards its setpoint.
  };

  void begin_pulse(const Record<T>& record, const T* errors, const T* centre);
  [[nodiscard]] Progress progress(const Record<T>& record, const T* errors) const;
  [[nodiscard]] T error_of(int input, const T* errors) const;
  [[nodiscard]] bool behind(T error) const;
  void grow(int input, T error, T left, bool slow);

  const AutoSizes& sizes_;
  const T* scales_;
  const T* weights_;
  const PrimingRange<T>& range_;
  const Region<T>& output_bounds_;
  T* pushes_;   ///< Each input's distance from the centre during a pulse, in scales.
  T* start_;    ///< The outputs when the pulse began, as the record has them.
  T gone_ = 0;  ///< The progress on the last tick.
  int unit_ = 1;
  int ticks_ = 0;
  int pulses_ = 0;
  int clock_ = 0;     ///< The ticks since the pulse began.
  int length_ = 0;    ///< Of the pulse, without its rest.
  int still_ = 0;     ///< The last tick of the pulse on which no output had moved.
  int answered_ = 0;  ///< The pulse that was first answered, from 1.
  bool chasing_ = false;
  bool alone_ = false;
  bool bold_ = false;
  bool cut_ = false;  ///< The pulse ended early.
};

}  // namespace peddpc::detail
