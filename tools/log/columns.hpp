// Which columns of a log the user means.
#pragma once

#include <string>
#include <vector>

#include "log/layout.hpp"

namespace peddpc::tools {

/// The indices for a comma-separated list of names, or of numbers counted from 1. A name may hold
/// commas, differ in case or leave out a unit in brackets. Throws InputError, naming `where`.
std::vector<int> find_columns(const Layout& layout, const std::string& list,
                              const std::string& where);

/// Its name, or "column 3".
std::string column_name(const Layout& layout, int column);

}  // namespace peddpc::tools
