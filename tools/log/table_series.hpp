// Takes the chosen columns out of a table, each with the times of its own readings.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/log_table.hpp"
#include "log/series.hpp"

namespace peddpc::tools {

/// A series for each channel. `time` is what --time says. Throws InputError.
std::vector<Series> read_series(LogTable& table, const std::string& path,
                                const std::vector<int>& channels,
                                const std::optional<std::string>& time,
                                std::vector<std::string>& warnings);

}  // namespace peddpc::tools
