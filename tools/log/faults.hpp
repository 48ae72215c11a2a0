// Finds the samples of a log that must not be used as they stand, and warns of them by line.
#pragma once

#include <string>
#include <vector>

#include "log/log.hpp"

namespace peddpc::tools {

/// "path: lines 3, 7-9: problem".
std::string line_warning(const std::string& path, const std::vector<int>& lines,
                         const std::string& problem);

/// Adds that to the warnings, if there are any lines.
void warn_of_lines(Log& log, const std::vector<int>& lines, const std::string& problem);

inline constexpr const char* kSkippedRow =
    "not a row of the table; it is skipped, and the log is split there";

// Until `count_streaks`, a streak is 0 for a bad sample, 1 after a seam, and otherwise kUnbroken.
inline constexpr int kUnbroken = 2;

/// Marks the gaps and repeats in `times`, which has one a sample, and returns the usual step: 0 if
/// time stands still, and negative if it runs backwards.
double mark_time_faults(Log& log, const Vector& times);

void mark_glitches(Log& log);

void count_streaks(Log& log);

}  // namespace peddpc::tools
