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
#include "peddpc/shape.hpp"

namespace peddpc::tools {
namespace {

/// Larger numbers are codes for "no value", and their squares would overflow.
constexpr double kLargestValue = 1e100;

std::string_view cell_at(const LineCells& cells, int column) {
  return column < count(cells) ? cells[column] : "";
}

/// Collects one column, and remembers the cells that are not numbers.
class ChannelReader {
 public:
  ChannelReader(const Layout& layout, int column)
      : channel_{column_name(layout, column), {}},
        column_(column),
        decimal_(layout.dialect.decimal) {}

  /// Returns whether the row has a value for it.
  bool read(const LineCells& cells, int line) {
    const std::string_view cell = cell_at(cells, column_);
    const double value = parse_number(cell, decimal_).value_or(NAN);
    const bool good = std::abs(value) < kLargestValue;
    channel_.values.push_back(good ? value : NAN);
    if (good) return true;
    if (bad_lines_.empty()) first_bad_ = cell;
    bad_lines_.push_back(line);
    return false;
  }

  /// Warns of a few bad cells, and refuses many.
  LogChannel finish(Log& log) {
    const std::string problem =
        fmt::format("\"{}\" has {} in place of a number", excerpt(channel_.name),
                    first_bad_.empty() ? "an empty cell" : '"' + excerpt(first_bad_) + '"');
    if (4 * count(bad_lines_) > log.samples()) {
      throw InputError(
          fmt::format("{}:{}", log.path, bad_lines_.front()),
          fmt::format("{}, and {} of its {} rows have none; choose another column, or save plain "
                      "numbers like 1234{}5 in every row",
                      problem, bad_lines_.size(), log.samples(), decimal_));
    }
    warn_of_lines(log, bad_lines_, problem + "; such samples are not used");
    return std::move(channel_);
  }

 private:
  LogChannel channel_;
  int column_;
  char decimal_;
  std::vector<int> bad_lines_;
  std::string_view first_bad_;
};

struct Selection {
  std::vector<int> channels;  ///< The inputs, then the outputs.
  int inputs = 0;
  std::optional<int> time;
};

Selection select_columns(const Layout& layout, const LogSource& source) {
  const auto find = [&](const std::string& list, const char* option, int most) {
    const std::string where = source.path + ": " + option;
    std::vector<int> found = find_columns(layout, list, where);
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
                                 excerpt(column_name(layout, column))));
  }
  selection.time =
      source.time ? find(*source.time, "--time", 1).front() : find_time_column(layout, channels);
  return selection;
}

/// Row labels in front, or decimal commas between commas, would put the names over other columns.
void warn_of_short_header(Log& log, const Layout& layout) {
  const auto last_named = std::find_if(layout.names.rbegin(), layout.names.rend(),
                                       [](const std::string& name) { return !name.empty(); });
  if (last_named == layout.names.rbegin() || last_named == layout.names.rend()) return;
  warn_of_lines(log, {log.lines.front()},
                fmt::format("the rows have {} cells, but the header names {}; the names are taken "
                            "to be those of the first columns",
                            layout.names.size(), layout.names.rend() - last_named));
}

/// Fills in the lines and the channels. Returns the times, if there is a column of them.
Vector read_rows(Log& log, const Layout& layout, const Selection& selection) {
  const auto [separator, decimal] = layout.dialect;
  std::vector<ChannelReader> readers;
  readers.reserve(selection.channels.size());
  for (const int column : selection.channels) readers.emplace_back(layout, column);
  const auto filled = count(layout.kinds) - std::ranges::count(layout.kinds, CellKind::empty);

  Vector times;
  std::vector<int> skipped;
  bool seam = false;
  for (const Line& line : layout.body) {
    const LineCells cells = split_cells(line.text, separator);
    // Between spaces, an empty cell leaves no trace of which one it was.
    if (!layout.is_row(cells) || (separator == ' ' && count(cells) < filled)) {
      const auto comment = comment_text(line.text);
      if (comment && !comment->starts_with("N/A")) continue;
      skipped.push_back(line.number);
      seam = true;
      continue;
    }
    int streak = std::exchange(seam, false) ? 1 : kUnbroken;
    for (ChannelReader& reader : readers) streak = reader.read(cells, line.number) ? streak : 0;
    log.streak.push_back(streak);
    log.lines.push_back(line.number);
    if (!selection.time) continue;
    const std::string_view time = cell_at(cells, *selection.time);
    times.push_back(parse_time(time, decimal, times.empty() ? NAN : times.back()));
  }
  for (ChannelReader& reader : readers) {
    (count(log.inputs) < selection.inputs ? log.inputs : log.outputs).push_back(reader.finish(log));
  }
  warn_of_lines(log, skipped, "not a row of the table; it is skipped, and the log is split there");
  return times;
}

[[noreturn]] void refuse_as_no_table(const std::string& path) {
  throw InputError(path,
                   "holds no table of numbers; a log has a row for each sample, and a column for "
                   "each input and output, separated by commas, semicolons, tabs or spaces");
}

}  // namespace

Log read_log(const LogSource& source) {
  return parse_log(read_text_file(source.path, kMaxLogBytes), source);
}

Log parse_log(std::string_view text, const LogSource& source) {
  const std::vector<Line> lines = split_lines(text, kMaxLogLines + 1);
  if (count(lines) > kMaxLogLines) {
    throw InputError(source.path, fmt::format("is over the limit of {} lines; keep the part in "
                                              "which the inputs move",
                                              kMaxLogLines));
  }
  const Layout layout = find_layout(lines, source.inputs + ',' + source.outputs);
  if (layout.body.empty()) refuse_as_no_table(source.path);
  const Selection selection = select_columns(layout, source);

  Log log;
  log.path = source.path;
  const Vector times = read_rows(log, layout, selection);
  if (log.samples() == 0) refuse_as_no_table(source.path);
  warn_of_short_header(log, layout);
  read_clock(log, layout, selection.time, times);
  mark_glitches(log);
  count_streaks(log);
  return log;
}

Vector sample_of(const std::vector<LogChannel>& channels, int k) {
  Vector sample;
  sample.reserve(channels.size());
  for (const LogChannel& channel : channels) sample.push_back(channel.values[k]);
  return sample;
}

}  // namespace peddpc::tools
