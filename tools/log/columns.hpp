// Which columns of a log the user means.
#pragma once

#include <string>
#include <vector>

#include "log/log.hpp"
#include "log/log_table.hpp"

namespace peddpc::tools {

/// The indices for a comma-separated list of names, or of numbers counted from 1. A name may hold
/// commas, differ in case, or leave out its group or a unit in brackets. Throws InputError, naming
/// `where`.
std::vector<int> find_columns(const ColumnList& table, const std::string& list,
                              const std::string& where);

/// Also true of an empty list.
bool chooses_by_number(const std::string& list);

/// Whether `find_columns` would succeed.
bool has_columns(const ColumnList& table, const std::string& list);

/// All of the chosen columns or, if there are other files to have the rest, any of them.
bool has_wanted(const ColumnList& table, const LogSource& source);

/// Its name, or "column 3".
std::string column_name(const ColumnList& table, int column);

}  // namespace peddpc::tools
