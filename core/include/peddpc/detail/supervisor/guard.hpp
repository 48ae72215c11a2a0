// The checks that end control for good when a plant is in danger. They need no model, so they hold
// however wrong the method is. docs/safety.md has their promises.
#pragma once

#include <cstdint>

#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

template <class T>
class Guard {
 public:
  constexpr Guard(Bank<T>& bank, const Sizes& sizes)
      : sizes_(sizes), numbers_(bank.take(safe * sizes.outputs + sizes.inputs)) {}

  /// Keeps any trip, and what it has counted.
  void configure(const BasicSettings<T>& settings, InputSet<T>& inputs);
  /// Ends a trip.
  void reset();
  /// Counts from nothing again.
  void interrupt() { blind_ticks_ = priming_ticks_ = saturated_ticks_ = 0; }

  /// Holds a reading to the trip limits. One that is not `credible` may be a glitch, and counts
  /// only if the sample before had one too.
  void check(int output, T reading, bool credible);
  /// Counts a step in automatic mode, which took the place of this many ticks.
  void count(const StepReport<T>& report, int ticks);
  /// Follows the outputs of such a step, if they are good ones, while its input is saturated.
  void follow(const T* outputs, const T* setpoint, const T* input, const Region<T>& bounds,
              int ticks);
  /// A periodic output is counted from another turn.
  void turn(int output, T amount) { array(start)[output] += amount; }

  [[nodiscard]] Trip trip() const { return trip_; }
  [[nodiscard]] const T* safe_input() const { return array(safe); }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    Trip trip = trip_;
    archive.choice(trip, Trip::no_answer);
    raise(trip);
    int doubted = doubted_;
    archive.integer(doubted, 0, UINT16_MAX);
    doubted_ = static_cast<std::uint16_t>(doubted);
    archive.integer(blind_ticks_, 0, INT32_MAX);
    archive.integer(priming_ticks_, 0, INT32_MAX);
    archive.integer(saturated_ticks_, 0, INT32_MAX);
    archive.flag(pushed_);
    archive.reals_at(numbers_, start * sizes_.outputs, sizes_.outputs);
  }

 private:
  /// `start` is the outputs when the count of saturated ticks began.
  enum Array { low, high, margin, start, safe };
  enum class Saturation : std::uint8_t { none, at_safe_input, elsewhere };

  [[nodiscard]] T* array(Array which) const { return numbers_ + which * sizes_.outputs; }
  [[nodiscard]] T margins_between(const T* outputs, const T* setpoint) const;
  [[nodiscard]] Saturation saturation(const T* input, const Region<T>& bounds) const;
  /// The first reason stays.
  constexpr void raise(Trip trip) { trip_ = trip_ == Trip::none ? trip : trip_; }

  const Sizes& sizes_;
  T* numbers_;
  int blind_limit_ = 0;
  int priming_limit_ = 0;
  int saturation_limit_ = 0;
  int blind_ticks_ = 0;
  int priming_ticks_ = 0;
  int saturated_ticks_ = 0;
  std::uint16_t doubted_ = 0;  ///< A bit for each output whose last reading was not credible.
  bool pushed_ =
      false;  ///< Since that count began, an input has been on a bound other than its safe one.
  Trip trip_ = Trip::none;
};

}  // namespace peddpc::detail
