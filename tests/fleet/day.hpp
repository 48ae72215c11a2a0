// The working day of a loop: what it is asked and what befalls it, tick by tick.
#pragma once

#include <array>
#include <vector>

#include "loop.hpp"

namespace peddpc::fleet {

/// A day lasts this many of its loop's periods.
inline constexpr int kPeriods = 20;

/// A part of the day that is judged: the periods from `first` up to `end`, which is left out.
struct Phase {
  const char* name;
  int first;
  int end;

  [[nodiscard]] constexpr bool holds(int period) const { return period >= first && period < end; }
};

inline constexpr Phase kStart{"start", 0, 4};
inline constexpr Phase kSteps{"steps", 4, 8};
inline constexpr Phase kLoads{"loads", 9, 13};
inline constexpr Phase kRest{"rest", 14, 16};
inline constexpr Phase kReturn{"return", 18, kPeriods};
inline constexpr std::array kPhases{kStart, kSteps, kLoads, kRest, kReturn};

/// One number a phase.
using PerPhase = std::array<double, kPhases.size()>;

struct Day {
  std::vector<double> setpoints;
  std::vector<double> loads;
  std::vector<double> noise;
};

/// With `ramps`, each of the steps is spread over its period.
Day draw_day(const Loop& loop, bool ramps);

}  // namespace peddpc::fleet
