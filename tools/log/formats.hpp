// Tells the format of a log from its content, and opens it as a table.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "log/log.hpp"
#include "log/log_table.hpp"

namespace peddpc::tools {

struct OpenLog {
  std::unique_ptr<const std::string> text;  ///< What the table points into, if it is of text.
  std::unique_ptr<LogTable> table;
};

/// Throws InputError.
OpenLog open_log(const LogSource& source);

/// Rows of cells, or labelled values. The text must outlive the table. Throws InputError.
std::unique_ptr<LogTable> table_in_text(std::string_view text, const LogSource& source);

[[noreturn]] void refuse_as_no_table(const std::string& path);

}  // namespace peddpc::tools
