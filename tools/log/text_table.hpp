// A log with a row on each line, and separators between its cells.
#pragma once

#include <string>
#include <vector>

#include "log/layout.hpp"
#include "log/log.hpp"
#include "log/log_table.hpp"
#include "log/split_numbers.hpp"

namespace peddpc::tools {

class TextTable : public LogTable {
 public:
  /// The text of the lines must outlive the table.
  TextTable(std::vector<Line> lines, const LogSource& source);

  SampleRows select(const std::vector<int>& channels) override;
  [[nodiscard]] std::vector<ColumnValues> read(const std::vector<int>& indices,
                                               int most) const override;

  /// Its body is empty if the lines hold no table.
  [[nodiscard]] const Layout& layout() const { return layout_; }

 private:
  void take_stamps();
  void name_columns();
  void warn_of_other_table(std::span<const Line> lines);
  void check_split_numbers(const SplitNumbers& splits);

  std::string path_;
  std::vector<Line> lines_;
  std::vector<std::string_view> stamps_;  ///< A serial monitor's, one a line; or none at all.
  int stamp_words_ = 0;
  int first_cell_ = 0;  ///< The column of a row's first cell.
  int named_ = 0;       ///< The cells up to the last that has a name.
  Layout layout_;
  Notation notation_;
  std::vector<const Line*> rows_;
};

}  // namespace peddpc::tools
