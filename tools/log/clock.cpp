#include "log/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/scan.hpp"
#include "log/time_columns.hpp"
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

/// Whether a step of no known unit is the stated sample time, in s, ms, µs or ns.
bool agrees_with(double step, const StatedTime& stated) {
  return std::abs(std::remainder(std::log10(step / stated.seconds), 3)) < 0.1;
}

std::string source_text(const std::string& label, const char* remark = "") {
  return fmt::format("from \"{}\"{}", excerpt(label), remark);
}

/// Returns the seconds in a unit of the column, or 1 if that is not known.
double find_unit(const std::string& name, const ColumnValues& times, double step,
                 const std::optional<StatedTime>& stated, TimeBase& base) {
  auto unit = seconds_per_unit(times.unit);
  if (!unit) unit = seconds_per_unit(name + ' ' + times.unit_row);
  if (!unit) unit = seconds_per_unix_unit(base.origin);
  // Artisan's columns count minutes and seconds.
  const bool minutes = is_one_of(name, "Time1 Time2") || lower_case(name).find("mm:ss") != kNowhere;
  if (times.bare_stamps && minutes) unit = 1.0 / 60;
  base.source =
      source_text(name, times.bare_stamps && !minutes ? ", taken to be hours and minutes" : "");
  // An instrument may state the rate at which it measured, and save only some of the samples.
  const auto has_fraction = [](double time) { return time > std::floor(time); };
  const bool counts = step == 1 && std::ranges::none_of(times.values, has_fraction);
  const bool in_seconds = stated ? named_like_time(name) && step != 1 && !agrees_with(step, *stated)
                                 : named_like_time(name) || !counts;
  if (!unit && in_seconds) {
    unit = 1;
    base.source = source_text(name, ", taken to be in seconds");
  } else if (!unit && stated) {
    unit = stated->seconds / step;
    base.source = source_text(stated->label);
  }
  base.in_seconds = unit && std::isnormal(*unit * step);
  return base.in_seconds ? unit.value_or(1) : 1;
}

/// Between the readable times on either side, or a step apart at an end.
void fill_missing(Vector& times, double step) {
  for (int k = 0, end = 0; k < count(times); k = end + 1) {
    for (end = k; end < count(times) && std::isnan(times[end]);) ++end;
    const bool inside = k > 0 && end < count(times) && times[end] > times[k - 1];
    const double pace = inside ? (times[end] - times[k - 1]) / (end - k + 1) : step;
    for (int i = k; i < end; ++i)
      times[i] = k > 0 ? times[i - 1] + pace : times[end] - (end - i) * pace;
  }
}

/// Stamps that are coarser than the rows often repeat. Within each run between long jumps, the rows
/// are then evenly spaced if they stay near such a line, or if their stamps say little else.
bool even_out(Vector& times, double tick, bool mostly_repeats) {
  bool changed = false;
  for (int first = 0, last = 0; first < count(times); first = last + 1) {
    const auto goes_on = [&](double step) { return step >= 0 && step <= kLongSteps * tick; };
    for (last = first; last + 1 < count(times) && goes_on(times[last + 1] - times[last]);) ++last;
    if (times[last] == times[first]) continue;
    const double step = (times[last] - times[first]) / (last - first);
    const auto on_line = [&](int k) { return times[first] + step * (k - first); };
    double farthest = 0;
    for (int k = first; k <= last; ++k)
      farthest = std::max(farthest, std::abs(times[k] - on_line(k)));
    if (farthest > 2 * tick && !mostly_repeats) continue;
    for (int k = first + 1; k < last; ++k) times[k] = on_line(k);
    changed = true;
  }
  return changed;
}

/// A row that is a little early came out of turn. After a longer jump back, the clock was set, and
/// the rows go on from a seam.
std::vector<RowTime> in_order(const Vector& times, double step) {
  std::vector<RowTime> rows;
  rows.reserve(times.size());
  double shift = 0;
  double latest = times.front();
  for (int k = 0; k < count(times); ++k) {
    const bool was_set = times[k] + shift < latest - kLongSteps * step;
    if (was_set) shift = latest + step - times[k];
    rows.push_back({times[k] + shift, k, was_set});
    latest = std::max(latest, rows.back().time);
  }
  if (!std::ranges::is_sorted(rows, {}, &RowTime::time))
    std::ranges::stable_sort(rows, {}, &RowTime::time);
  return rows;
}

}  // namespace

Clock count_rows(const SampleRows& rows, const std::optional<StatedTime>& stated) {
  Clock clock;
  // The bounds keep every time finite.
  const bool in_seconds = stated && stated->seconds > 1e-100 && stated->seconds < 1e100;
  if (in_seconds) clock.base = {false, true, 0, source_text(stated->label)};
  for (int k = 0; k < count(rows.lines); ++k)
    clock.rows.push_back({in_seconds ? k * stated->seconds : k, k});
  for (const int line : rows.skipped) {
    const auto next = std::ranges::upper_bound(rows.lines, line);
    if (next != rows.lines.end()) clock.rows[next - rows.lines.begin()].after_seam = true;
  }
  return clock;
}

Clock read_clock(const std::string& name, const ColumnValues& times, const std::vector<int>& lines,
                 const std::optional<StatedTime>& stated, bool whole_samples, const Warner& warn) {
  Clock clock{{.of_column = true, .source = ""}, {}};
  Vector values = times.values;
  const auto known = std::ranges::find_if(values, [](double time) { return !std::isnan(time); });
  if (known == values.end()) {
    warn(lines, "no readable time; such rows are taken to be on time");
    return count_rows({lines, {}}, stated);
  }
  clock.base.origin = *known;
  for (double& time : values) time -= clock.base.origin;

  Vector steps = differences(values);
  const double median = finite_quantile(steps, 0.5);
  if (median < 0) {
    throw InputError(warn.path, fmt::format("the time in \"{}\" runs backwards; sort the rows with "
                                            "the oldest first, or name another column with --time",
                                            excerpt(name)));
  }
  const auto lines_where = [&](const auto& holds) {
    std::vector<int> found;
    for (int k = 0; k < count(lines); ++k) {
      if (holds(k)) found.push_back(lines[k]);
    }
    return found;
  };
  const std::vector<int> repeats = lines_where([&](int k) { return steps[k] == 0; });
  warn(lines_where([&](int k) { return std::isnan(values[k]); }),
       "no readable time; such rows are taken to be on time");
  std::erase_if(steps, [](double step) { return !(step > 0); });
  if (steps.empty() && !repeats.empty()) return count_rows({lines, {}}, stated);
  const double step = steps.empty() ? 1 : finite_quantile(steps, 0.5);
  fill_missing(values, step);

  const double unit = find_unit(name, times, step, stated, clock.base);
  // Rows that arrive in batches have stamps that are as good as the same.
  const double long_step = finite_quantile(steps, 0.9);
  const bool batched = long_step > 20 * step;
  const bool coarse = 10 * count(repeats) > count(lines);
  if (whole_samples && (batched || coarse) &&
      even_out(values, batched ? long_step : step, median == 0)) {
    warn(
        {repeats.empty() ? lines.front() : repeats.front()},
        "the time repeats here and on many other lines, or nearly so, and the rows are taken to be "
        "evenly spaced; record each sample's own time, with more digits");
  }
  clock.base.origin *= unit;
  for (double& time : values) time *= unit;
  clock.rows = in_order(values, step * unit);
  std::vector<int> seams;
  for (const RowTime& row : clock.rows) {
    if (row.after_seam) seams.push_back(lines[row.row]);
  }
  warn(seams, "the time goes back; the log is split there");
  return clock;
}

}  // namespace peddpc::tools
