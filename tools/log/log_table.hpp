// What every format of log comes down to: named columns, whose values are read on demand.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/stated_time.hpp"
#include "log/values.hpp"

namespace peddpc::tools {

struct ColumnNames {
  std::string name;     ///< May be empty.
  std::string alias{};  ///< Another way to ask for it.
};

struct SampleRows {
  std::vector<int> lines;    ///< Of each sample.
  std::vector<int> skipped;  ///< Lines that may have been meant as samples, in order.
};

/// What there is to choose from.
struct ColumnList {
  std::vector<ColumnNames> columns;
  bool numbered = true;  ///< Whether the columns' numbers are worth showing.
  std::string remark;    ///< On what else the file holds, for a user who is looking for a column.
};

class LogTable : public ColumnList {
 public:
  LogTable() = default;
  LogTable(const LogTable&) = delete;
  LogTable& operator=(const LogTable&) = delete;
  virtual ~LogTable() = default;

  /// If not, the two are selected and read apart, each with a time column of its own.
  [[nodiscard]] virtual bool share_rows(int /*a*/, int /*b*/) const { return true; }

  /// Settles which rows are the samples of these columns, which share them. Throws InputError.
  virtual SampleRows select(const std::vector<int>& channels) = 0;

  /// The values of each column on the first `most` of those rows. If no channel was selected,
  /// each column has rows of its own.
  [[nodiscard]] virtual std::vector<ColumnValues> read(const std::vector<int>& indices,
                                                       int most) const = 0;

  std::optional<int> clock;  ///< The column that the format itself marks as the time.
  std::optional<StatedTime> stated_time;
  std::vector<std::string> warnings;
};

}  // namespace peddpc::tools
