// Warns of a log's faults by line, and finds the readings that are glitches.
#pragma once

#include <string>
#include <vector>

#include "log/series.hpp"

namespace peddpc::tools {

/// "path: lines 3, 7-9: problem".
std::string line_warning(const std::string& path, std::vector<int> lines,
                         const std::string& problem);

/// Adds such a warning, if there are any lines and it is not there yet.
struct Warner {
  const std::string& path;
  std::vector<std::string>& warnings;

  void operator()(const std::vector<int>& lines, const std::string& problem) const;
};

inline constexpr const char* kSkippedRow = "not a row of the table; it is skipped";

/// Of the finite values. 0 if there are none.
double finite_quantile(Vector values, double fraction);
/// From the value before each. The first is NaN.
Vector differences(const Vector& values);

/// A glitch lies far outside the range of nearly all readings. On an output, it may also be a spike
/// much larger than the signal's usual moves; an input is free to pulse.
void mark_glitches(Series& series, bool is_output, const Warner& warn);

}  // namespace peddpc::tools
