// The checks that end control for good when a plant is in danger. They need no model, so they hold
// however wrong the method is. docs/safety.md has their promises.
#pragma once

#include <algorithm>
#include <cstdint>

#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/detail/supervisor/saturation.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

/// What a sample showed of the plant.
enum class Sight : std::uint8_t {
  clear,
  doubted,  ///< Its reading is being ignored, but may yet prove to be a load's.
  none,
};

template <class T>
class Guard {
 public:
  constexpr Guard(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        numbers_(arena.kept.take(safe * sizes.outputs + sizes.inputs)),
        saturation_(arena, sizes) {}

  /// Keeps any trip, and what it has counted.
  void configure(const BasicSettings<T>& settings, InputSet<T>& inputs);
  /// A safe input that was not given follows the bounds.
  void follow_bounds(InputSet<T>& inputs);
  /// Ends a trip.
  void reset();
  /// Counts from nothing again.
  void interrupt();

  /// Holds a reading to the trip limits. One that is not `credible` may be a glitch, and counts
  /// only if the sample before had one too.
  void check(int output, T reading, bool credible);
  /// Counts a step in automatic mode, which took the place of this many ticks.
  void count(const StepReport<T>& report, Sight sight, Effort effort, int ticks);
  [[nodiscard]] Effort effort(const T* input, const Region<T>& bounds) const;
  /// Whether an input with this value is as near to its safe one as the bounds allow.
  [[nodiscard]] bool rests(int input, T value, const Region<T>& bounds) const {
    return value == std::clamp(array(safe)[input], bounds.min()[input], bounds.max()[input]);
  }

  [[nodiscard]] Trip trip() const { return trip_; }
  [[nodiscard]] const T* safe_input() const { return array(safe); }
  [[nodiscard]] constexpr SaturationCheck<T>& saturation() { return saturation_; }

  /// All but the saturation check.
  template <class Archive>
  constexpr void transfer(Archive& archive) {
    Trip trip = trip_;
    archive.choice(trip, Trip::no_answer);
    raise(trip);
    archive.word(doubted_);
    archive.integer(blind_ticks_, 0, INT32_MAX);
    archive.integer(priming_ticks_, 0, INT32_MAX);
    archive.unused(2, sizes_.outputs);
  }

 private:
  enum Array { low, high, safe };

  [[nodiscard]] T* array(Array which) const { return numbers_ + which * sizes_.outputs; }
  /// The first reason stays.
  constexpr void raise(Trip trip) { trip_ = trip_ == Trip::none ? trip : trip_; }

  const Sizes& sizes_;
  T* numbers_;
  SaturationCheck<T> saturation_;
  int blind_limit_ = 0;
  int priming_limit_ = 0;
  int blind_ticks_ = 0;
  int priming_ticks_ = 0;
  Channels doubted_ = 0;     ///< The outputs whose last reading was not credible.
  Channels given_safe_ = 0;  ///< The inputs whose safe value is a setting.
  Trip trip_ = Trip::none;
};

}  // namespace peddpc::detail
