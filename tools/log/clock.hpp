// How a log tells the time: by a column, by a sample time that it states, or not at all.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/faults.hpp"
#include "log/log_table.hpp"
#include "log/series.hpp"

namespace peddpc::tools {

struct RowTime {
  double time = 0;
  int row = 0;
  bool after_seam = false;
};

struct Clock {
  TimeBase base;
  std::vector<RowTime> rows;  ///< In order of time. Two may have one time.
};

/// For a log without a time column. A skipped line leaves a seam.
Clock count_rows(const SampleRows& rows, const std::optional<StatedTime>& stated);

/// `times` has one for each of the lines. If the rows are `whole_samples`, with inputs and outputs,
/// they may be more even than their stamps. Throws InputError if the times run backwards.
Clock read_clock(const std::string& name, const ColumnValues& times, const std::vector<int>& lines,
                 const std::optional<StatedTime>& stated, bool whole_samples, const Warner& warn);

}  // namespace peddpc::tools
