// Finds the table in a log: its dialect, its rows and the names of its columns. The lines that
// look most alike are the data, and the rest is judged by them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "log/cells.hpp"

namespace peddpc::tools {

enum class CellKind : std::uint8_t { empty, text, number, stamp };

struct Layout {
  Dialect dialect;
  std::vector<CellKind> kinds;     ///< What each column mostly holds.
  std::span<const Line> preamble;  ///< All before the first row, the header included.
  std::span<const Line> body;      ///< From the first row to the last, or empty.
  std::vector<std::string> names;  ///< One a column; empty where the header gives none.
  std::vector<std::string> units;  ///< Likewise, from the line after the header.

  /// Whether these cells are a sample, even one with cells missing.
  [[nodiscard]] bool is_row(const LineCells& cells) const;
};

/// Of the lines that could be the header, one with names that occur in `wanted` is preferred.
Layout find_layout(std::span<const Line> lines, const std::string& wanted);

}  // namespace peddpc::tools
