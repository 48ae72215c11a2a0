#include "log/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/columns.hpp"
#include "log/faults.hpp"
#include "log/units.hpp"

namespace peddpc::tools {
namespace {

/// Unix time shows its unit by its size, between the years 2001 and 2096.
std::optional<double> seconds_per_unix_unit(double time) {
  for (const double seconds : {1.0, 1e-3, 1e-6, 1e-9}) {
    if (time * seconds > 1e9 && time * seconds < 4e9) return seconds;
  }
  return {};
}

bool named_like_time(std::string_view name) {
  const std::string_view first_word = name.substr(0, name.find_first_of(" _([/"));
  return first_word == "t" || name.ends_with(".t") ||
         mentions(name,
                  "time timestamp tout elapsed zeit tiempo tempo temps millis micros seconds");
}

/// How a column moves over the first rows.
struct Trend {
  int rows = 0;
  int rises = 0;
  int falls = 0;

  /// Both allow for a few faults.
  [[nodiscard]] bool one_way() const { return rises > 5 * falls || falls > 5 * rises; }
  [[nodiscard]] bool always_rising() const {
    return rows > 2 && 5 * rises > 4 * (rows - 1) && rises > 20 * falls;
  }
};

Trend trend_of(const Vector& times) {
  Trend trend{count(times)};
  for (int k = 1; k < count(times); ++k) {
    trend.rises += static_cast<int>(times[k] > times[k - 1]);
    trend.falls += static_cast<int>(times[k] < times[k - 1]);
  }
  return trend;
}

/// Whether a step of no known unit is the stated sample time, in s, ms, µs or ns.
bool agrees_with(double step, const StatedTime& stated) {
  return std::abs(std::remainder(std::log10(step / stated.seconds), 3)) < 0.1;
}

void set_sample_time(Log& log, double seconds, const std::string& label, const char* remark = "") {
  if (!std::isnormal(seconds)) return;
  // Differences of large times carry rounding errors in their last digits.
  log.sample_time = parse_number(fmt::format("{:.6g}", seconds), '.');
  log.sample_time_source = fmt::format("from \"{}\"{}", excerpt(label), remark);
}

}  // namespace

std::optional<int> find_time_column(const LogTable& table, const std::vector<int>& taken) {
  if (table.clock) return table.clock;
  std::vector<int> indices(std::min(count(table.columns), 100));
  std::iota(indices.begin(), indices.end(), 0);
  const std::vector<ColumnValues> heads = table.read(indices, 2000);
  const auto trend = [&](int i) {
    return std::ranges::count(taken, i) == 0 ? trend_of(heads[i].values) : Trend();
  };
  // The last of several stamps, since a time of day follows its date.
  for (int i = count(heads) - 1; i >= 0; --i) {
    if (heads[i].stamps && trend(i).one_way()) return i;
  }
  for (const int i : indices) {
    if (named_like_time(table.columns[i].name) && trend(i).one_way()) return i;
  }
  for (const int i : indices) {
    if (scaled_unit(heads[i].unit).base == "s" && trend(i).always_rising()) return i;
  }
  const auto filled = std::ranges::find_if(heads, [](const ColumnValues& head) {
    return 2 * std::ranges::count_if(head.values, [](double x) { return std::isnan(x); }) <
           count(head.values);
  });
  const auto first = static_cast<int>(filled - heads.begin());
  if (filled != heads.end() && trend(first).always_rising()) return first;
  return {};
}

void read_clock(Log& log, const std::optional<StatedTime>& stated, const std::string& name,
                const ColumnValues& times) {
  if (stated) set_sample_time(log, stated->seconds, stated->label);
  if (times.values.empty()) return;

  const double step = mark_time_faults(log, times.values);
  if (step < 0) {
    throw InputError(log.path, fmt::format("the time in \"{}\" runs backwards; sort the rows with "
                                           "the oldest first, or name another column with --time",
                                           excerpt(name)));
  }
  auto unit = seconds_per_unit(times.unit);
  if (!unit) unit = seconds_per_unit(name + ' ' + times.unit_row);
  if (!unit) unit = seconds_per_unix_unit(times.values.front());
  // An instrument may state the rate at which it measured, and save only some of the samples.
  const bool in_seconds = stated ? named_like_time(name) && step != 1 && !agrees_with(step, *stated)
                                 : named_like_time(name) || step != 1;
  if (unit) {
    set_sample_time(log, step * *unit, name);
  } else if (in_seconds) {
    set_sample_time(log, step, name, ", taken to be in seconds");
  }
}

}  // namespace peddpc::tools
