// How a log tells the time: by a column, by a sample time that it states, or not at all.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "log/layout.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// Among the columns not `taken`: one of stamps, else one named like a time, else the first if it
/// only rises.
std::optional<int> find_time_column(const Layout& layout, const std::vector<int>& taken);

/// A stamp in seconds, or a number as it stands, or NaN. A time of day is put on the day that
/// brings it nearest to `previous`, unless that is NaN.
double parse_time(std::string_view cell, char decimal, double previous);

/// Sets the sample time, and marks the faults in `times`, the values of the time column if there is
/// one. Throws InputError if the time runs backwards.
void read_clock(Log& log, const Layout& layout, std::optional<int> column, const Vector& times);

}  // namespace peddpc::tools
