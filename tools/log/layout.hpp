// Finds the table in a log: its separator, its rows and the names of its columns. The lines that
// look most alike are the data, and the rest is judged by them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "log/cells.hpp"

namespace peddpc::tools {

/// A quantity is a number with a unit.
enum class CellKind : std::uint8_t { empty, text, number, quantity, stamp };

inline bool is_value(CellKind kind) {
  return kind != CellKind::empty && kind != CellKind::text;
}

struct Layout {
  char separator = ',';
  char decimal = 0;                ///< The mark that the rows prove, or 0.
  bool units_apart = false;        ///< The separator also stands between a number and its unit.
  std::vector<CellKind> kinds;     ///< What each column mostly holds.
  std::span<const Line> preamble;  ///< All before the first row, the header included.
  std::span<const Line> body;      ///< From the first row to the last, or empty.
  std::span<const Line> footer;
  int header = 0;                  ///< Its line, or 0.
  std::vector<std::string> names;  ///< One a column; empty where the header gives none.
  std::vector<std::string> units;  ///< Likewise, from the line after the header.

  [[nodiscard]] LineCells cells_of(const Line& line) const;
  /// Whether these cells are a sample, even one with cells missing.
  [[nodiscard]] bool is_row(const LineCells& cells) const;
  /// Whether a line before or after the body may have been meant as a sample.
  [[nodiscard]] bool resembles_row(const Line& line) const;
};

/// Of the lines that could be the header, one with names that occur in `wanted` is preferred.
Layout find_layout(std::span<const Line> lines, const std::string& wanted);

}  // namespace peddpc::tools
