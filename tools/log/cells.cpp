#include "log/cells.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <chrono>

#include "io/arrays.hpp"
#include "log/scan.hpp"

namespace peddpc::tools {
namespace {

/// Removes up to `most` digits. Returns −1 if there are none.
int take_digits(std::string_view& text, std::size_t most) {
  unsigned value = 0;
  const auto end = std::from_chars(text.data(), text.data() + std::min(most, text.size()), value);
  text.remove_prefix(end.ptr - text.data());
  return end.ec == std::errc() ? static_cast<int>(value) : -1;
}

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

/// Removes a leading YYYY-MM-DD or YYYY/MM/DD, and returns its days since 1970.
std::optional<int> take_iso_date(std::string_view& text) {
  std::string_view rest = text;
  const auto next_part = [&] {
    return static_cast<unsigned>(take(rest, "-") || take(rest, "/") ? take_digits(rest, 2) : 0);
  };
  const int year = take_digits(rest, 4);
  const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(next_part()),
                                         std::chrono::day(next_part())};
  if (year < 1000 || !date.ok()) return {};
  text = rest;
  return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// The seconds of "H:MM[:SS[.fff]]" with AM, PM or a zone, which must be all of the text.
std::optional<double> parse_clock(std::string_view text) {
  int hours = take_digits(text, 2);
  const int minutes = take(text, ":") ? take_digits(text, 2) : -1;
  double seconds = take(text, ":") ? take_digits(text, 2) : 0;
  if (hours < 0 || minutes < 0 || seconds < 0) return {};
  if (take(text, ".") || take(text, ",") || take(text, ":")) {
    double place = 1;
    for (const char digit : take_while(text, "0123456789"))
      seconds += (digit - '0') * (place /= 10);
  }
  text = trimmed(text);
  if (take(text, "AM")) hours %= 12;
  if (take(text, "PM")) hours = hours % 12 + 12;
  if (const bool east = take(text, "+"); east || take(text, "-")) {
    const int zone_hours = take_digits(text, 2);
    take(text, ":");
    seconds += (east ? -60 : 60) * (60 * zone_hours + std::max(take_digits(text, 2), 0));
  }
  if (!text.empty() && text != "Z" && text != "UTC") return {};
  return 3600 * hours + 60 * minutes + seconds;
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

std::optional<Stamp> parse_stamp(std::string_view cell) {
  const std::optional<int> days = take_iso_date(cell);
  if (days) {
    take_while(cell, "T _");
  } else if (const std::size_t space = cell.rfind(' ', cell.find(':')); space != kNowhere) {
    if (cell.find_first_of("0123456789") < space) cell.remove_prefix(space + 1);
  }
  const std::optional<double> clock = days && cell.empty() ? 0 : parse_clock(cell);
  if (!clock) return {};
  return Stamp{86400.0 * days.value_or(0) + *clock, days.has_value()};
}

std::optional<std::string_view> take_monitor_stamp(std::string_view& line) {
  constexpr std::size_t kLongest = 40;
  const std::string_view head = line.substr(0, kLongest);
  const bool bracketed = head.starts_with('[');
  const std::size_t end = head.find(bracketed ? ']' : '>');
  if (end == kNowhere) return {};
  std::string_view text = head.substr(0, end);
  take(text, "[");
  if (text.ends_with('-')) text.remove_suffix(1);
  text = trimmed(text);
  std::string_view rest = line.substr(end + 1);
  if (!parse_stamp(text) || rest.find_first_of(",;\t|") == 0) return {};
  take(rest, " ");
  line = rest;
  return text;
}

}  // namespace peddpc::tools
