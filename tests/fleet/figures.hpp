// The figures that compare the controller with the PID over some loops.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "controller.hpp"
#include "day.hpp"
#include "loop.hpp"
#include "score.hpp"

namespace peddpc::fleet {

struct Result {
  Loop loop;
  Score controller;
  Score pid;
  Alarms alarms;
};

/// A phase's ratio is the root of its cost over the PID's. The means over loops are geometric.
struct Figures {
  PerPhase ratios{};
  /// The mean ratio of the phases after the start.
  double running = 0;
  double start = 0;
  /// The loops with a ratio over 2 after the start, in %.
  double poor = 0;
  /// Those with one over 5.
  double lost = 0;
  /// Those whose first approach overshoots by 15 % of the way more than the PID's.
  double overshoot = 0;
  /// The input's travel at rest over the PID's.
  double busy = 0;
  /// The loops that are lost, and whose health never said so.
  double silent = 0;
  /// Those that are not lost, and whose health was poor at some time.
  double flagged = 0;
  /// Those whose guard tripped.
  double tripped = 0;
};

/// A figure on which the option --most-NAME sets a limit.
struct Headline {
  std::string_view name;
  const char* unit;
  double Figures::*figure;
};

inline constexpr std::array<Headline, 9> kHeadlines{{
    {"running", "", &Figures::running},
    {"start", "", &Figures::start},
    {"poor", " %", &Figures::poor},
    {"lost", " %", &Figures::lost},
    {"overshoot", " %", &Figures::overshoot},
    {"busy", "", &Figures::busy},
    {"silent", " %", &Figures::silent},
    {"flagged", " %", &Figures::flagged},
    {"tripped", " %", &Figures::tripped},
}};

/// There must be at least one result.
Figures figures_of(const std::vector<Result>& results);

}  // namespace peddpc::fleet
