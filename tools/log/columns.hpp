// Which columns of a log the user means.
#pragma once

#include <string>
#include <vector>

#include "log/log_table.hpp"

namespace peddpc::tools {

/// The indices for a comma-separated list of names, or of numbers counted from 1. A name may hold
/// commas, differ in case, or leave out its group or a unit in brackets. Throws InputError, naming
/// `where`.
std::vector<int> find_columns(const LogTable& table, const std::string& list,
                              const std::string& where);

/// Also true of an empty list.
bool chooses_by_number(const std::string& list);

/// Whether `find_columns` would succeed.
bool has_columns(const LogTable& table, const std::string& list);

/// Its name, or "column 3".
std::string column_name(const LogTable& table, int column);

}  // namespace peddpc::tools
