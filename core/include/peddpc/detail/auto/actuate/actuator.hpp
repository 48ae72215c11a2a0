// What the actuators can do, sample by sample: the levels that an input may take, and when it may
// move. The method's input passes through here last, unless an operator or the guard has the plant.
//
// A hold divides time into windows from the first sample on, and inputs move only where one ends.
// Ticks end there too, so the plan's moves are never late.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"
#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/error.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

/// The whole steps within a distance. One that rounding has left just short counts.
template <class T>
T whole_steps(T distance, T step);

/// Refuses steps that do not fit into these bounds.
template <class T>
Error check_steps(const RegionView<T>& bounds, Span<const T> steps);

template <class T>
class Actuator {
 public:
  constexpr Actuator(Arena<T>& arena, const AutoSizes& sizes, InputSet<T>& inputs)
      : sizes_(sizes),
        inputs_(inputs),
        steps_(arena.kept.take_packed(sizes.inputs)),
        last_(arena.kept.take_packed(sizes.inputs)),
        ahead_(arena.kept.take_packed(sizes.inputs)),
        still_(arena.integers.take_packed(sizes.inputs)) {}

  void configure(const BasicSettings<T>& settings);
  /// Lowers each upper bound to a level.
  void fit_bounds();

  /// 0 for an input that takes any value.
  [[nodiscard]] Span<const T> steps() const { return {steps_, sizes_.inputs}; }
  /// 1 for a relay.
  [[nodiscard]] T steps_in_range(int input) const;
  [[nodiscard]] bool stepped() const { return stepped_; }
  /// It has steps or a hold.
  [[nodiscard]] bool paced() const { return stepped_ || hold_ > 1; }
  /// At least 1.
  [[nodiscard]] int hold() const { return hold_; }
  /// The whole number of holds that is nearest to a stride, and no less than `least` samples.
  [[nodiscard]] int fitting(int stride, int least = 1) const {
    const int holds = std::max((stride + hold_ / 2) / hold_, (least + hold_ - 1) / hold_);
    return hold_ * std::min(holds, kMaxStride / hold_);
  }
  /// The samples of this window that have gone by.
  [[nodiscard]] int phase() const { return phase_; }
  /// A window has ended since the last step.
  [[nodiscard]] bool due() const { return due_; }
  /// What the controller last asked for.
  [[nodiscard]] const T* last() const { return last_; }
  /// The level that is nearest to a value.
  [[nodiscard]] T nearest(int input, T value) const;
  /// The level that is at least as far from a centre as the value, if the range has one.
  [[nodiscard]] T beyond(int input, T value, T centre, Interval<T> range) const;
  /// The same at first. But an input with large steps then comes a step nearer on so many calls
  /// that its mean is the value.
  T modulate(int input, T value, T centre, Interval<T> range);
  /// How far an input can go in a tick, if the rate limit counts once in `spacing` samples.
  [[nodiscard]] T reach(int input, int stride, int spacing) const;

  /// Some samples have gone by.
  void pass(int samples);
  /// A step has ended with this input.
  void conclude(const T* input) {
    note(input);
    due_ = false;
  }
  /// Takes an input as it is, which may be a move.
  void note(const T* input);
  /// Moves a wanted input to one that is allowed now. The rate limit counts once in `spacing`
  /// samples.
  void pace(T* input, bool may_move, int spacing);

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.flag(due_);
    archive.integer(phase_, 0, hold_ - 1);
    archive.integers(still_, sizes_.inputs, 0, kLongest);
    archive.reals(last_, sizes_.inputs);
    archive.reals(ahead_, sizes_.inputs);
  }

 private:
  /// No count of samples goes beyond this.
  static constexpr int kLongest = 1 << 30;

  [[nodiscard]] T level(int input, T steps) const;
  [[nodiscard]] T largest_move(int input) const;
  [[nodiscard]] T least_wait(int input, int spacing) const;

  const AutoSizes& sizes_;
  InputSet<T>& inputs_;
  T* steps_;
  T* last_;
  T* ahead_;    ///< By how many steps the levels of a pulse have added up to more than its values.
  int* still_;  ///< The samples since each input last moved.
  int hold_ = 1;
  int phase_ = 0;
  bool due_ = false;
  bool stepped_ = false;
};

}  // namespace peddpc::detail
