// A log of labelled values among other output. Each label that recurs is a column.
#pragma once

#include <span>
#include <vector>

#include "log/log.hpp"
#include "log/log_table.hpp"

namespace peddpc::tools {

class LabelledTable : public LogTable {
 public:
  /// The text of the lines must outlive the table. It has no columns if no label recurs.
  LabelledTable(std::span<const Line> lines, const LogSource& source);

  /// Not if lines have stamps, and one label comes far more often than the other.
  [[nodiscard]] bool share_rows(int a, int b) const override;
  /// A sample is a line with these labels, or several lines if each has only some of them.
  SampleRows select(const std::vector<int>& channels) override;
  [[nodiscard]] std::vector<ColumnValues> read(const std::vector<int>& indices,
                                               int most) const override;

  /// How many values the fullest column has.
  [[nodiscard]] int longest() const;

 private:
  struct LineRange {
    int first;
    int last;
  };

  void find_odd_lines(std::span<const Line> lines);
  [[nodiscard]] std::vector<int> lines_lacking(const std::vector<int>& channels) const;
  [[nodiscard]] std::vector<Line> cells_on_rows(int column, int most) const;

  std::vector<std::vector<Line>> cells_;  ///< Of each column, in the order of their lines.
  std::vector<int> odd_lines_;  ///< With digits, but with no stamp and no label of a column.
  std::vector<int> channels_;
  std::vector<LineRange> rows_;
  Notation notation_;
};

}  // namespace peddpc::tools
