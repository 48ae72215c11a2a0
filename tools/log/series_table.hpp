// A log in which each column has times of its own. Column 1 stands for those.
#pragma once

#include <string>
#include <vector>

#include "log/log_table.hpp"

namespace peddpc::tools {

class SeriesTable : public LogTable {
 public:
  struct Entry {
    double time = 0;
    Line cell;
  };

  /// `times` says what the times are, and needs no values.
  SeriesTable(const std::string& time_name, ColumnValues times, Notation notation);

  /// The text of the cells must outlive the table. The entries may be in any order.
  void add_column(ColumnNames names, std::vector<Entry> entries);

  [[nodiscard]] bool share_rows(int a, int b) const override { return a == b; }
  SampleRows select(const std::vector<int>& channels) override;
  [[nodiscard]] std::vector<ColumnValues> read(const std::vector<int>& indices,
                                               int most) const override;

 private:
  ColumnValues times_;
  Notation notation_;
  std::vector<std::vector<Entry>> entries_;  ///< Of each column.
  int selected_ = 0;
};

}  // namespace peddpc::tools
