// Notices thousands separators that also separate the cells. In "1,217,2,100" under three names,
// nothing says which two cells are one number, so such a log cannot be mended, only reported.
#pragma once

#include <map>
#include <optional>

#include "log/cells.hpp"

namespace peddpc::tools {

class SplitNumbers {
 public:
  struct Finding {
    Line example;         ///< The two cells, and their line.
    bool likely = false;  ///< Otherwise the header may as well be short.
  };

  void add(const LineCells& row, int line);

  /// Whether nearly all rows with more than `columns` cells could have had that many. For 0, the
  /// least number that recurs is taken.
  [[nodiscard]] std::optional<Finding> find(int columns) const;

 private:
  struct Tally {
    int rows = 0;
    Line example;
    bool zero = false;  ///< Its second half starts with 0, as no cell of its own would.
  };

  /// By the cells of a row, and by how few it could have had.
  std::map<std::pair<int, int>, Tally> tallies_;
};

}  // namespace peddpc::tools
