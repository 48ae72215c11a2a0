#include "log/klipper.hpp"

#include <algorithm>

#include "io/input_error.hpp"
#include "log/faults.hpp"
#include "log/labelled_table.hpp"
#include "log/labels.hpp"
#include "log/series_table.hpp"

namespace peddpc::tools {
namespace {

/// Klipper's log also holds its configuration, bed meshes and dumps, none of which are samples.
std::unique_ptr<LogTable> stats_table(std::span<const Line> lines, const LogSource& source) {
  std::vector<Line> stats;
  bool marked = false;
  for (const Line& line : lines) {
    if (is_stats_line(line.text)) stats.push_back(line);
    marked = marked || line.text == "===== Config file =====" ||
             line.text.starts_with("Start printer at ");
  }
  if (!marked && stats.size() < 2) return {};
  auto table = std::make_unique<LabelledTable>(stats, source);
  if (table->longest() == 0) {
    if (!marked) return {};
    throw InputError(source.path,
                     "is a log of Klipper with no samples; it writes them as \"Stats\" "
                     "lines, while a heater is on or the printer moves");
  }
  table->clock = 0;
  return table;
}

/// "pwm: TIME VALUE" for each change of the heater, and then "TIME TEMPERATURE" for each reading.
std::unique_ptr<LogTable> calibration_table(std::span<const Line> lines, const LogSource& source) {
  const auto opens_so = [](const Line& line) { return trimmed(line.text).starts_with("pwm: "); };
  if (std::ranges::none_of(lines.first(std::min(count(lines), 20)), opens_so)) return {};
  std::vector<SeriesTable::Entry> heater;
  std::vector<SeriesTable::Entry> readings;
  std::vector<int> skipped;
  for (const Line& line : lines) {
    const LineCells cells = split_cells(line.text, ' ');
    const bool pwm = opens_so(line);
    const bool fits = cells.size() == (pwm ? 3 : 2);
    const double time = fits ? parse_number(cells[cells.size() - 2], '.').value_or(NAN) : NAN;
    if (!std::isnan(usable_or_nan(time))) {
      (pwm ? heater : readings).push_back({time, {cells.back(), line.number}});
    } else if (!comment_text(line.text)) {
      skipped.push_back(line.number);
    }
  }
  if (heater.empty() || readings.size() <= skipped.size()) return {};
  // It notes only changes, and the heater is off until the first.
  if (readings.front().time < heater.front().time)
    heater.insert(heater.begin(), {readings.front().time, {"0", heater.front().cell.number}});

  ColumnValues seconds;
  seconds.unit = 's';
  auto table = std::make_unique<SeriesTable>("time", seconds, Notation{'.', '.', ' '});
  table->add_column({"", "temp"}, std::move(readings));
  table->add_column({"pwm"}, std::move(heater));
  table->remark = "This is a heater's calibration by Klipper: column 2 is the temperature";
  Warner{source.path, table->warnings}(skipped, kSkippedRow);
  return table;
}

}  // namespace

std::unique_ptr<LogTable> klipper_table(std::span<const Line> lines, const LogSource& source) {
  auto table = stats_table(lines, source);
  return table ? std::move(table) : calibration_table(lines, source);
}

}  // namespace peddpc::tools
