#include "log/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/columns.hpp"
#include "log/faults.hpp"

namespace peddpc::tools {
namespace {

/// Whether a word of the text, as in "time_ms" or "TimeMs", is among the space-separated `words`.
bool mentions(std::string_view text, std::string_view words) {
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
  std::string spaced;
  for (const char c : text) {
    if (is_upper(c) && !spaced.empty() && is_lower(spaced.back())) spaced += ' ';
    spaced += std::string_view("()[]_-/.,:").find(c) == std::string_view::npos ? c : ' ';
  }
  spaced = lower_case(spaced);
  const LineCells found = split_cells(spaced, ' ');
  return std::ranges::find_first_of(found, split_cells(words, ' ')) != found.end();
}

std::optional<double> seconds_per_unit(std::string_view label) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits = {{
      {"ns nanos nanoseconds", 1e-9},
      {"us \u00B5s \u03BCs usec micros microsecond microseconds", 1e-6},
      {"ms msec millis millisecond milliseconds", 1e-3},
      {"s sec secs second seconds", 1},
      {"min mins minute minutes", 60},
      {"h hr hrs hour hours", 3600},
  }};
  for (const auto& [words, seconds] : kUnits) {
    if (mentions(label, words)) return seconds;
  }
  return {};
}

/// Unix time shows its unit by its size, between the years 2001 and 2096.
std::optional<double> seconds_per_unix_unit(double time) {
  for (const double seconds : {1.0, 1e-3, 1e-6, 1e-9}) {
    if (time * seconds > 1e9 && time * seconds < 4e9) return seconds;
  }
  return {};
}

bool named_like_time(std::string_view name) {
  const std::string_view first_word = name.substr(0, name.find_first_of(" _([/"));
  return first_word == "t" ||
         mentions(name, "time timestamp elapsed zeit tiempo tempo temps millis micros seconds");
}

/// How a column moves over the first rows.
struct Trend {
  int rows = 0;
  int rises = 0;
  int falls = 0;

  /// Both allow for a few faults.
  [[nodiscard]] bool one_way() const { return rises > 5 * falls || falls > 5 * rises; }
  [[nodiscard]] bool always_rising() const { return 5 * rises > 4 * rows && rises > 20 * falls; }
};

Trend trend_of(const Layout& layout, int column) {
  Trend trend{std::min(count(layout.body), 2000)};
  double previous = NAN;
  for (const Line& line : layout.body.first(trend.rows)) {
    const LineCells cells = split_cells(line.text, layout.dialect.separator);
    if (column >= count(cells)) continue;
    const double time = parse_time(cells[column], layout.dialect.decimal, previous);
    trend.rises += static_cast<int>(time > previous);
    trend.falls += static_cast<int>(time < previous);
    previous = time;
  }
  return trend;
}

struct StatedTime {
  double seconds;
  std::string label;
};

/// What `label` says of the sample time, if it says anything, when `cell` is its value.
std::optional<StatedTime> statement(std::string_view label, std::string_view cell, char decimal) {
  const double value = parse_number(cell, decimal).value_or(0);
  if (!std::isfinite(value) || value <= 0) return {};
  const std::string key = lower_case(trimmed(label.substr(0, label.find_first_of("(["))));
  const auto in = [&](double unit) {
    return StatedTime{value * seconds_per_unit(label).value_or(unit), std::string(label)};
  };
  if (key == "fs") return StatedTime{1 / value, std::string(label)};
  if (key == "ts" || key == "dt" || key == "delta_x") return in(1);
  if (key == "sampletime") return in(1e-3);  // TwinCAT Scope.
  return {};
}

/// From a line of the preamble, or from a column with a value in its first row only.
std::optional<StatedTime> stated_sample_time(const Layout& layout) {
  const auto [separator, decimal] = layout.dialect;
  for (const Line& line : layout.preamble) {
    const LineCells cells = split_cells(line.text, separator);
    if (cells.size() < 2) continue;
    if (auto stated = statement(cells[0], cells[1], decimal)) return stated;
  }
  const LineCells first = split_cells(layout.body.front().text, separator);
  for (std::size_t i = 0; i < std::min(first.size(), layout.names.size()); ++i) {
    if (layout.kinds[i] != CellKind::empty) continue;
    if (auto stated = statement(layout.names[i], first[i], decimal)) return stated;
  }
  return {};
}

void set_sample_time(Log& log, double seconds, const std::string& label, const char* remark = "") {
  if (!std::isnormal(seconds)) return;
  // Differences of large times carry rounding errors in their last digits.
  log.sample_time = parse_number(fmt::format("{:.6g}", seconds), '.');
  log.sample_time_source = fmt::format("from \"{}\"{}", excerpt(label), remark);
}

}  // namespace

std::optional<int> find_time_column(const Layout& layout, const std::vector<int>& taken) {
  const auto trend = [&](int i) {
    return std::ranges::count(taken, i) == 0 ? trend_of(layout, i) : Trend();
  };
  const int columns = std::min(count(layout.kinds), 100);
  // The last of several stamps, since a time of day follows its date.
  for (int i = columns - 1; i >= 0; --i) {
    if (layout.kinds[i] == CellKind::stamp && trend(i).one_way()) return i;
  }
  for (int i = 0; i < columns; ++i) {
    if (named_like_time(layout.names[i]) && trend(i).one_way()) return i;
  }
  if (trend(0).always_rising()) return 0;
  return {};
}

double parse_time(std::string_view cell, char decimal, double previous) {
  constexpr double kDay = 86400;
  if (const auto number = parse_number(cell, decimal)) return std::isinf(*number) ? NAN : *number;
  const auto stamp = parse_stamp(cell);
  if (!stamp) return NAN;
  if (stamp->dated || std::isnan(previous)) return stamp->seconds;
  return stamp->seconds + kDay * std::round((previous - stamp->seconds) / kDay);
}

void read_clock(Log& log, const Layout& layout, std::optional<int> column, const Vector& times) {
  const auto stated = stated_sample_time(layout);
  if (stated) set_sample_time(log, stated->seconds, stated->label);
  if (!column) return;

  const std::string name = column_name(layout, *column);
  const double step = mark_time_faults(log, times);
  if (step < 0) {
    throw InputError(log.path, fmt::format("the time in \"{}\" runs backwards; sort the rows with "
                                           "the oldest first, or name another column with --time",
                                           excerpt(name)));
  }
  auto unit = layout.kinds[*column] == CellKind::stamp
                  ? 1
                  : seconds_per_unit(name + ' ' + layout.units[*column]);
  if (!unit) unit = seconds_per_unix_unit(times.front());
  const bool counts_rows = step == 1 && !named_like_time(name);
  if (unit) {
    set_sample_time(log, step * *unit, name);
  } else if (!stated && !counts_rows) {
    set_sample_time(log, step, name, ", taken to be in seconds");
  }
}

}  // namespace peddpc::tools
