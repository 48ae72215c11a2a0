// The arrays of a MATLAB file as columns: each vector, and each column of a matrix.
#pragma once

#include <string>
#include <vector>

#include "log/log_table.hpp"
#include "log/mat_file.hpp"

namespace peddpc::tools {

class MatTable : public LogTable {
 public:
  /// Throws InputError if there is no vector or matrix.
  MatTable(std::vector<MatArray> arrays, std::string path);

  [[nodiscard]] bool share_rows(int a, int b) const override;
  SampleRows select(const std::vector<int>& channels) override;
  [[nodiscard]] std::vector<ColumnValues> read(const std::vector<int>& indices,
                                               int most) const override;

 private:
  struct Signal {
    const double* first;
    int length;
    int stride;
  };

  void add_columns(const MatArray& array);

  std::string path_;
  std::vector<MatArray> arrays_;
  std::vector<Signal> signals_;  ///< One a column.
  int length_ = 0;               ///< Of the selected channels.
};

}  // namespace peddpc::tools
