// The columns of a log with their ranges, for a user who has yet to choose among them.
#pragma once

#include <string>
#include <vector>

#include "log/log.hpp"

namespace peddpc::tools {

struct ColumnSummary {
  int number = 0;    ///< Counted from 1, or 0 if the columns go by their names alone.
  std::string name;  ///< The user's text, and empty if there is no header.
  std::string unit;
  bool stamps = false;  ///< The range is then in seconds after the earliest.
  int values = 0;       ///< The cells that hold a number.
  double min = NAN;     ///< NaN if there are none, or if their decimal mark is in doubt.
  double max = NAN;
};

struct Listing {
  std::vector<ColumnSummary> columns;  ///< Without those that have neither a name nor a number.
  std::string remark;
  std::vector<std::string> warnings;
};

/// The source's inputs and outputs are empty. Throws InputError.
Listing list_columns(const LogSource& source);

}  // namespace peddpc::tools
