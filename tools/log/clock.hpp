// How a log tells the time: by a column, by a sample time that it states, or not at all.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/log.hpp"
#include "log/log_table.hpp"

namespace peddpc::tools {

/// Among the columns not `taken`: one of stamps, else one named like a time or with a unit of time,
/// else the first if it only rises. The table's rows must have been selected.
std::optional<int> find_time_column(const LogTable& table, const std::vector<int>& taken);

/// Sets the sample time, and marks the faults in `times`, which are empty if there is no column of
/// them. Throws InputError if the time runs backwards.
void read_clock(Log& log, const std::optional<StatedTime>& stated, const std::string& name,
                const ColumnValues& times);

}  // namespace peddpc::tools
