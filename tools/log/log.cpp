#include "log/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/clock.hpp"
#include "log/columns.hpp"
#include "log/faults.hpp"
#include "log/formats.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::tools {
namespace {

void report_doubt(Log& log, const std::string& name, const ColumnValues& column) {
  if (!column.doubt) return;
  const Doubt& doubt = *column.doubt;
  if (doubt.grave) {
    throw InputError(fmt::format("{}:{}", log.path, doubt.cell.number), doubt.explanation(name));
  }
  warn_of_lines(log, {doubt.cell.number},
                doubt.explanation(name) + "; it is read as a decimal mark");
}

/// Warns of a few bad cells, and refuses many.
LogChannel checked_channel(Log& log, const std::string& name, ColumnValues column) {
  if (column.stamps) {
    throw InputError(log.path,
                     fmt::format("\"{}\" holds time stamps; choose another column", excerpt(name)));
  }
  report_doubt(log, name, column);
  std::vector<int> bad_lines;
  for (int k = 0; k < log.samples(); ++k) {
    if (!std::isnan(column.values[k])) continue;
    bad_lines.push_back(log.lines[k]);
    log.streak[k] = 0;
  }
  const std::string problem =
      fmt::format("\"{}\" has {} in place of a number", excerpt(name),
                  column.first_bad.empty() ? "an empty cell" : '"' + column.first_bad + '"');
  if (4 * count(bad_lines) > log.samples()) {
    throw InputError(fmt::format("{}:{}", log.path, bad_lines.front()),
                     fmt::format("{}, and {} of its {} rows have none; choose another column, or "
                                 "save a number in every row, all in one notation and unit",
                                 problem, bad_lines.size(), log.samples()));
  }
  warn_of_lines(log, bad_lines, problem + "; such samples are not used");
  return {name, std::move(column.values)};
}

struct Selection {
  std::vector<int> channels;  ///< The inputs, then the outputs.
  int inputs = 0;
  std::optional<int> time;
};

Selection select_columns(const LogTable& table, const LogSource& source) {
  const auto find = [&](const std::string& list, const char* option, int most) {
    const std::string where = source.path + ": " + option;
    std::vector<int> found = find_columns(table, list, where);
    if (count(found) > most) throw InputError(where, "name at most " + plural(most, "column"));
    return found;
  };
  Selection selection{find(source.inputs, "--inputs", kMaxChannels), 0, {}};
  std::vector<int>& channels = selection.channels;
  selection.inputs = count(channels);
  for (const int column : find(source.outputs, "--outputs", kMaxChannels)) {
    channels.push_back(column);
  }
  for (const int column : channels) {
    if (std::ranges::count(channels, column) == 1) continue;
    throw InputError(source.path,
                     fmt::format("\"{}\" is chosen twice; name each input and output once",
                                 excerpt(column_name(table, column))));
  }
  if (source.time) selection.time = find(*source.time, "--time", 1).front();
  return selection;
}

/// Each skipped line leaves a seam before the next sample.
std::vector<int> seams_of(const SampleRows& rows) {
  std::vector<int> streak(rows.lines.size(), kUnbroken);
  for (const int line : rows.skipped) {
    const auto next = std::ranges::upper_bound(rows.lines, line);
    if (next != rows.lines.end()) streak[next - rows.lines.begin()] = 1;
  }
  return streak;
}

Log log_of(LogTable& table, const LogSource& source) {
  Selection selection = select_columns(table, source);
  SampleRows rows = table.select(selection.channels);
  if (rows.lines.empty()) refuse_as_no_table(source.path);
  Log log;
  log.path = source.path;
  log.streak = seams_of(rows);
  log.lines = std::move(rows.lines);

  if (!selection.time) selection.time = find_time_column(table, selection.channels);
  std::vector<int> indices = selection.channels;
  if (selection.time) indices.push_back(*selection.time);
  std::vector<ColumnValues> columns = table.read(indices, log.samples());
  for (int i = 0; i < count(selection.channels); ++i) {
    (i < selection.inputs ? log.inputs : log.outputs)
        .push_back(checked_channel(log, column_name(table, indices[i]), std::move(columns[i])));
  }
  warn_of_lines(log, rows.skipped, kSkippedRow);
  log.warnings.insert(log.warnings.end(), table.warnings.begin(), table.warnings.end());

  if (!selection.time) columns.emplace_back();
  const std::string clock = selection.time ? column_name(table, *selection.time) : "";
  report_doubt(log, clock, columns.back());
  read_clock(log, table.stated_time, clock, columns.back());
  mark_glitches(log);
  count_streaks(log);
  return log;
}

}  // namespace

Log read_log(const LogSource& source) {
  return log_of(*open_log(source).table, source);
}

Log parse_log(std::string_view text, const LogSource& source) {
  return log_of(*table_in_text(text, source), source);
}

Vector sample_of(const std::vector<LogChannel>& channels, int k) {
  Vector sample;
  sample.reserve(channels.size());
  for (const LogChannel& channel : channels) sample.push_back(channel.values[k]);
  return sample;
}

}  // namespace peddpc::tools
