#include "log/table_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/clock.hpp"
#include "log/columns.hpp"
#include "log/formats.hpp"
#include "log/time_columns.hpp"

namespace peddpc::tools {
namespace {

void report_doubt(const std::string& name, const ColumnValues& column, const Warner& warn) {
  if (!column.doubt) return;
  const Doubt& doubt = *column.doubt;
  if (doubt.grave) {
    throw InputError(fmt::format("{}:{}", warn.path, doubt.cell.number), doubt.explanation(name));
  }
  warn({doubt.cell.number}, doubt.explanation(name) + "; it is read as a decimal mark");
}

std::string lacks_number(const std::string& name, const std::optional<std::string>& cell) {
  const std::string text = cell.value_or("");
  return fmt::format("\"{}\" has {} in place of a number", excerpt(name),
                     text.empty() ? "an empty cell" : '"' + text + '"');
}

/// Warns of a few cells without a number, and refuses many. In a log that tells the time, a blank
/// one only means that the channel was not read just then.
void check_cells(const std::string& name, const ColumnValues& column, const std::vector<int>& lines,
                 bool timed, const Warner& warn) {
  if (column.stamps) {
    throw InputError(warn.path,
                     fmt::format("\"{}\" holds time stamps; choose another column", excerpt(name)));
  }
  report_doubt(name, column, warn);
  std::vector<int> bad;
  std::vector<int> blank;
  std::optional<std::string> first;
  for (int k = 0; k < count(lines); ++k) {
    if (!std::isnan(column.values[k])) continue;
    (timed && column.blank[k] ? blank : bad).push_back(lines[k]);
    if (!first && !bad.empty()) first = column.blank[k] ? column.first_blank : column.first_bad;
  }
  const int readings = count(lines) - count(blank);
  if (readings == 0) {
    throw InputError(warn.path,
                     fmt::format("\"{}\" has no numbers; choose another column", excerpt(name)));
  }
  // Home Assistant writes these whenever a device is out of reach, however often.
  const bool outages = (first == "unavailable" || first == "unknown") && count(bad) < readings;
  if (4 * count(bad) > readings && !outages) {
    throw InputError(fmt::format("{}:{}", warn.path, bad.front()),
                     fmt::format("{}, and {} of its {} rows have none; choose another column, or "
                                 "save a number in every row, all in one notation and unit{}",
                                 lacks_number(name, first), bad.size(), readings,
                                 timed ? "" : ", or a time in each"));
  }
  warn(bad, lacks_number(name, first) + "; such samples are not used");
  warn(blank, lacks_number(name, column.first_blank) + "; such rows count as missed for it");
}

/// Of two readings at one time, the later counts. But the first of a log shows how things stood
/// before it began, as when a step test notes its input before the step and after.
std::vector<Reading> readings_of(const ColumnValues& column, const std::vector<int>& lines,
                                 const Clock& clock, const Warner& warn) {
  std::vector<Reading> readings;
  readings.reserve(clock.rows.size());
  std::vector<int> repeats;
  std::optional<Reading> before;
  bool seam = false;
  for (const auto& [time, row, after_seam] : clock.rows) {
    seam = seam || after_seam;
    if (clock.base.of_column && column.blank[row]) continue;
    if (!readings.empty() && time <= readings.back().time) {
      if (readings.size() == 1 && !before) {
        before = readings.back();
      } else {
        repeats.push_back(lines[row]);
      }
      seam = seam || readings.back().after_seam;
      readings.pop_back();
    }
    const double value = column.values[row];
    readings.push_back({time, value, lines[row], !std::isnan(value), std::exchange(seam, false)});
  }
  if (before && readings.size() > 1) {
    before->time -= readings[1].time - readings[0].time;
    if (before->time < readings[0].time) readings.insert(readings.begin(), *before);
  }
  warn(repeats, "the time repeats; of such rows the last counts");
  return readings;
}

/// A channel with a time column of its own may end before the table does.
void drop_unused_rows(ColumnValues& times, ColumnValues& column, std::vector<int>& lines) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < lines.size() && !column.stamps; ++k) {
    if (column.blank[k] && std::isnan(times.values[k])) continue;
    times.values[kept] = times.values[k];
    column.values[kept] = column.values[k];
    column.blank[kept] = column.blank[k];
    lines[kept++] = lines[k];
  }
  if (kept == 0) return;
  times.values.resize(kept);
  lines.resize(kept);
}

std::vector<int> time_columns(const LogTable& table, const std::vector<int>& channels,
                              const std::optional<std::string>& time, const std::string& path) {
  if (!time) return find_time_columns(table, channels);
  if (*time == "none" && !has_columns(table, *time)) return {};
  const std::vector<int> found = find_columns(table, *time, path + ": --time");
  if (found.size() > 1) throw InputError(path + ": --time", "name at most 1 column");
  return std::vector(channels.size(), found.front());  // NOLINT(*-braced-init-list)
}

/// Of channels that share their rows.
std::vector<Series> read_rows(LogTable& table, const std::vector<int>& channels,
                              const std::optional<std::string>& time, const Warner& warn) {
  const SampleRows rows = table.select(channels);
  if (rows.lines.empty()) refuse_as_no_table(warn.path);
  const std::vector<int> clocks = time_columns(table, channels, time, warn.path);
  const bool own_clocks = !clocks.empty() && std::ranges::count(clocks, clocks[0]) < count(clocks);
  std::vector<int> indices = channels;
  if (!clocks.empty())
    indices.insert(indices.end(), clocks.begin(), own_clocks ? clocks.end() : clocks.begin() + 1);
  std::vector<ColumnValues> columns = table.read(indices, count(rows.lines));

  std::vector<Series> all;
  Clock clock = clocks.empty() ? count_rows(rows, table.stated_time) : Clock();
  for (int i = 0; i < count(channels); ++i) {
    std::vector<int> lines = rows.lines;
    if (own_clocks || (i == 0 && !clocks.empty())) {
      ColumnValues& times = columns[count(channels) + i];
      if (own_clocks) drop_unused_rows(times, columns[i], lines);
      const std::string name = column_name(table, clocks[i]);
      report_doubt(name, times, warn);
      clock = read_clock(name, times, lines, table.stated_time, !own_clocks && channels.size() > 1,
                         warn);
    }
    const std::string name = column_name(table, channels[i]);
    check_cells(name, columns[i], lines, clock.base.of_column, warn);
    all.push_back({name, warn.path, clock.base, readings_of(columns[i], lines, clock, warn)});
    columns[i] = {};
  }
  warn(rows.skipped,
       fmt::format("{}{}", kSkippedRow, clocks.empty() ? ", and the log is split there" : ""));
  return all;
}

}  // namespace

std::vector<Series> read_series(LogTable& table, const std::string& path,
                                const std::vector<int>& channels,
                                const std::optional<std::string>& time,
                                std::vector<std::string>& warnings) {
  std::vector<Series> all(channels.size());
  for (int first = 0; first < count(channels); ++first) {
    if (!all[first].readings.empty()) continue;
    std::vector<int> places;
    std::vector<int> together;
    for (int i = first; i < count(channels); ++i) {
      if (!all[i].readings.empty() || !table.share_rows(channels[first], channels[i])) continue;
      places.push_back(i);
      together.push_back(channels[i]);
    }
    std::vector<Series> read = read_rows(table, together, time, {path, warnings});
    for (int i = 0; i < count(places); ++i) all[places[i]] = std::move(read[i]);
  }
  const auto untimed =
      std::ranges::find_if(all, [](const Series& one) { return !one.base.of_column; });
  for (int i = 0; untimed != all.end() && i < count(all); ++i) {
    if (table.share_rows(channels[untimed - all.begin()], channels[i])) continue;
    throw InputError(path, fmt::format("\"{}\" has {} values, but \"{}\" has {}; choose columns of "
                                       "one length, or give each a time column of its length",
                                       excerpt(untimed->name), untimed->readings.size(),
                                       excerpt(all[i].name), all[i].readings.size()));
  }
  warnings.insert(warnings.end(), table.warnings.begin(), table.warnings.end());
  return all;
}

}  // namespace peddpc::tools
