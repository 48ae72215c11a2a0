// Turns the cells of one column into numbers. The column as a whole settles what a single cell
// cannot: which mark is the decimal one, and which unit is meant.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/arrays.hpp"
#include "log/cells.hpp"

namespace peddpc::tools {

/// What else is known of the decimal mark. Each mark is '.', ',' or 0.
struct Notation {
  char chosen = 0;  ///< By the user.
  char of_file = 0;
  char separator = ',';
};

/// A column of cells like "2,100", which nothing settles.
struct Doubt {
  Line cell;
  char mark = ',';
  /// Whether to refuse it. Otherwise the mark is the usual decimal one for such a file.
  bool grave = false;

  /// Names the two readings, and the option that chooses between them.
  [[nodiscard]] std::string explanation(const std::string& column) const;
};

struct ColumnValues {
  Vector values;             ///< NaN where a cell holds no finite number.
  bool stamps = false;       ///< The cells are time stamps, and the values seconds.
  std::string unit;          ///< Of the values, if the cells give one.
  std::string unit_row;      ///< Otherwise, what stands below its name.
  bool bare_stamps = false;  ///< See `Stamp::bare`.
  /// For each value, whether its cell is empty or says as much, as "NaN" and "null" do.
  std::vector<bool> blank;
  std::optional<std::string> first_blank;
  std::optional<std::string> first_bad;  ///< Of the other cells that hold no number.
  std::optional<Doubt> doubt;
};

/// Each of `cells` has its text and its line.
ColumnValues read_values(std::span<const Line> cells, const Notation& notation);

/// The value, or NaN if it is not finite or so large that it must be a code for "no value".
double usable_or_nan(double value);

}  // namespace peddpc::tools
