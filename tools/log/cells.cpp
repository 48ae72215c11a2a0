#include "log/cells.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "io/arrays.hpp"
#include "log/scan.hpp"

namespace peddpc::tools {
namespace {

bool has_odd_quotes(std::string_view line) {
  return std::count(line.begin(), line.end(), '"') % 2 == 1;
}

bool ends_within_quotes(std::string_view line) {
  if (!has_odd_quotes(line)) return false;
  const std::size_t quote = line.rfind('"');
  return quote == 0 || std::string_view(",;\t").find(line[quote - 1]) != kNowhere;
}

/// Where the quote that opens `text` closes. A doubled quote does not close it.
std::size_t closing_quote(std::string_view text) {
  if (!text.starts_with('"')) return kNowhere;
  std::size_t at = text.find('"', 1);
  while (at != kNowhere && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

}  // namespace

std::vector<Line> split_lines(std::string_view text, int limit) {
  std::vector<Line> lines;
  for (int number = 1; !text.empty() && count(lines) < limit; ++number) {
    Line line{text.substr(0, text.find('\n')), number};
    if (line.text.size() < text.size() && ends_within_quotes(line.text)) {
      const std::string_view both = text.substr(0, text.find('\n', line.text.size() + 1));
      if (!has_odd_quotes(both)) {
        line.text = both;
        ++number;
      }
    }
    text.remove_prefix(std::min(line.text.size() + 1, text.size()));
    if (line.text.find_first_not_of(" \t,;\"") != kNowhere) lines.push_back(line);
  }
  return lines;
}

LineCells split_cells(std::string_view line, char separator) {
  constexpr std::size_t kMaxCells = 20'000;
  const std::string_view ends = separator == ' ' ? " \t" : std::string_view(&separator, 1);
  LineCells cells;
  while (!line.empty() && cells.size() < kMaxCells) {
    take_while(line, separator == ' ' ? " \t" : " ");
    const std::size_t quote = closing_quote(line);
    const std::size_t end = line.find_first_of(ends, quote == kNowhere ? 0 : quote);
    std::string_view cell = trimmed(line.substr(0, end));
    if (quote != kNowhere && quote + 1 == cell.size()) cell = trimmed(cell.substr(1, quote - 1));
    cells.push_back(cell);
    line.remove_prefix(end == kNowhere ? line.size() : end + 1);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string_view trimmed(std::string_view text) {
  // The last two are the no-break and the zero-width space.
  constexpr std::array<std::string_view, 4> kBlanks = {" ", "\t", "\u00A0", "\u200B"};
  for (std::size_t before = kNowhere; text.size() < before;) {
    before = text.size();
    for (const std::string_view blank : kBlanks) {
      take(text, blank);
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::optional<std::string_view> comment_text(std::string_view line) {
  take_while(line, " \t");
  // A spreadsheet's errors stand in for values.
  for (const char* error : {"#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (line.starts_with(error)) return {};
  }
  if (take_while(line, "#%/").empty()) return {};
  take_while(line, " ");
  return line;
}

std::optional<double> parse_number(std::string_view cell, char decimal) {
  const bool negative = take(cell, "-") || take(cell, "\u2212");
  if (!negative) take(cell, "+");
  std::string with_point;
  if (decimal != '.') {
    // Beside a decimal comma, a point would group thousands.
    if (cell.find('.') != kNowhere) return {};
    with_point = cell;
    std::replace(with_point.begin(), with_point.end(), decimal, '.');
    cell = with_point;
  }
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error != std::errc() || end != cell.data() + cell.size() || cell.front() == '-') return {};
  return negative ? -value : value;
}

}  // namespace peddpc::tools
