// Which columns of a table hold the time.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "log/log_table.hpp"

namespace peddpc::tools {

bool named_like_time(std::string_view name);

/// One for each channel, or none. The table's is a column of stamps, else one named like a time or
/// with a unit of time, else the first if it only rises. But where several like it stand between
/// the channels, each channel has the one beside it. The table's rows must have been selected.
std::vector<int> find_time_columns(const LogTable& table, const std::vector<int>& channels);

}  // namespace peddpc::tools
