// A table with a name, a value and a time in each row, as Home Assistant and InfluxDB export it.
#pragma once

#include <memory>
#include <span>

#include "log/layout.hpp"
#include "log/log.hpp"
#include "log/log_table.hpp"

namespace peddpc::tools {

/// Whether it could hardly be meant as anything else.
bool is_long_table(const Layout& layout);

/// A column for each name. Null if the table has no names or no times. The text of the lines must
/// outlive it.
std::unique_ptr<LogTable> read_long_table(std::span<const Line> lines, const Layout& layout,
                                          const LogSource& source);

}  // namespace peddpc::tools
