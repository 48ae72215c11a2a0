// What every reader comes down to: the readings of one channel, each at its own time.
#pragma once

#include <string>
#include <vector>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// More than this many of the usual steps is a long time between two readings.
inline constexpr double kLongSteps = 5;

struct Reading {
  double time = 0;
  double value = 0;  ///< NaN where the cell holds text.
  int line = 0;
  bool good = true;  ///< It is a number, and no glitch.
  /// It does not follow the one before, whatever its time says: the clock was set back, or a line
  /// was lost from a log without one.
  bool after_seam = false;
};

/// What the times of readings mean.
struct TimeBase {
  bool of_column = false;   ///< Otherwise they count rows.
  bool in_seconds = false;  ///< Otherwise their unit is not known.
  double origin = 0;        ///< They count from this, so that a date costs them no digits.
  std::string source;       ///< Such as `from "Time"`.
};

struct Series {
  std::string name;
  std::string path;
  TimeBase base;
  std::vector<Reading> readings;  ///< There is at least one, and their times rise.
};

}  // namespace peddpc::tools
