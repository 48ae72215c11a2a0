// The text of a log as lines, cells and values. Every view points into the caller's text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace peddpc::tools {

struct Line {
  std::string_view text;
  int number = 0;  ///< Counted from 1.
};

using LineCells = std::vector<std::string_view>;

/// The first `limit` lines that hold more than blanks and separators. A quoted cell may span two.
std::vector<Line> split_lines(std::string_view text, int limit);

/// The cells without their quotes and padding, and without empty ones at the end. A space as
/// the separator stands for any run of spaces and tabs.
LineCells split_cells(std::string_view line, char separator);

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// The line after its leading #, % or //, if it has one.
std::optional<std::string_view> comment_text(std::string_view line);

/// A plain number, with no groups or unit. May be infinite or NaN, if the cell says so.
std::optional<double> parse_number(std::string_view cell, char decimal);

}  // namespace peddpc::tools
