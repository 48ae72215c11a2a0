#include "log/resample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/faults.hpp"
#include "log/grid.hpp"

namespace peddpc::tools {
namespace {

/// Reads one channel at rising times.
class Sampler {
 public:
  Sampler(const Series& series, const Cadence& cadence, double grid_step)
      : readings_(series.readings), cadence_(cadence), slack_(1e-6 * grid_step) {}

  [[nodiscard]] double begin() const { return readings_.front().time - slack_; }
  [[nodiscard]] double end(bool is_input) const {
    return readings_.back().time + (is_input ? cadence_.step - slack_ : slack_);
  }

  Reading interpolated(double time) {
    Reading sample = latest(time);
    if (time - sample.time <= slack_ || at_ + 1 == count(readings_)) return sample;
    const Reading& next = readings_[at_ + 1];
    const Silence silence = cadence_.silence[at_ + 1];
    const double from = silence == Silence::idle ? next.time - cadence_.step : sample.time;
    if (time <= from) return sample;
    sample.good = sample.good && next.good && silence != Silence::gap;
    const double share = (time - from) / (next.time - from);
    sample.value = sample.good ? std::lerp(sample.value, next.value, share) : NAN;
    return sample;
  }

  Reading held(double from, double to) {
    Reading sample = latest(from);
    const auto known_until = [&](int k) {
      const bool ends = k + 1 < count(readings_) && cadence_.silence[k + 1] == Silence::gap;
      return ends ? readings_[k].time + cadence_.step - slack_ : INFINITY;
    };
    if (from >= known_until(at_)) return {from, NAN, sample.line, false};
    for (int k = at_ + 1; k < count(readings_) && readings_[k].time < to - slack_; ++k) {
      const Reading& next = readings_[k];
      if (next.after_seam) break;
      sample.value += (next.value - readings_[k - 1].value) * (to - next.time) / (to - from);
      sample.good = sample.good && next.good;
    }
    return sample;
  }

 private:
  const Reading& latest(double time) {
    while (at_ + 1 < count(readings_) && readings_[at_ + 1].time <= time + slack_) ++at_;
    return readings_[at_];
  }

  const std::vector<Reading>& readings_;
  const Cadence& cadence_;
  double slack_;  ///< Times that are closer differ only by rounding.
  int at_ = 0;
};

bool same_times(const Series& a, const Series& b) {
  return std::ranges::equal(a.readings, b.readings, {}, &Reading::time, &Reading::time);
}

void count_from_one_origin(std::vector<Series>& channels, double origin) {
  for (Series& series : channels) {
    for (Reading& reading : series.readings) reading.time += series.base.origin - origin;
    // Far from the origin, two times may have become one.
    std::vector<Reading>& all = series.readings;
    const auto at_one_time = [](const Reading& a, const Reading& b) { return a.time == b.time; };
    all.erase(std::unique(all.begin(), all.end(), at_one_time), all.end());
  }
}

[[noreturn]] void refuse_as_apart(const Series& late, const Series& early, const Log& log) {
  throw InputError(
      log.path,
      fmt::format("\"{}\" starts {:.3g} s after \"{}\" has ended, so no sample has both; give them "
                  "times of one clock, with any dates as in 2024-01-31",
                  excerpt(late.name),
                  std::max(late.readings.front().time - early.readings.back().time, 0.0),
                  excerpt(early.name)));
}

/// Keeps the points that every channel covers.
void trim(Grid& grid, const std::vector<Series>& channels, const std::vector<Cadence>& cadences,
          int inputs, Log& log) {
  double begin = -HUGE_VAL;
  double end = INFINITY;
  const double span = grid.points.back().time - grid.points.front().time;
  int late = 0;
  int early = inputs;
  for (int i = 0; i < count(channels); ++i) {
    const Sampler sampler(channels[i], cadences[i], grid.step);
    if (sampler.begin() > begin) std::tie(begin, late) = std::pair(sampler.begin(), i);
    // A last change holds, but not for so long that it may be by another clock.
    const double last = sampler.end(i < inputs) + (cadences[i].on_change ? kLongSteps * span : 0);
    if (last < end) std::tie(end, early) = std::pair(last, i);
  }
  const int all = count(grid.points);
  const auto drop = [&](int channel, const char* when, const auto& outside) {
    const auto dropped = static_cast<int>(std::erase_if(grid.points, outside));
    if (grid.points.empty()) refuse_as_apart(channels[late], channels[early], log);
    if (50 * dropped <= all) return;
    log.warnings.push_back(fmt::format("{}: \"{}\" {} the other columns, which leaves out {}",
                                       channels[channel].path, excerpt(channels[channel].name),
                                       when, plural(dropped, "sample")));
  };
  drop(late, "starts after", [&](const GridPoint& point) { return point.time < begin; });
  drop(early, "ends before", [&](const GridPoint& point) { return point.time > end; });
}

void warn_of_gaps(const Series& series, const Cadence& cadence, Log& log) {
  std::vector<int> lines;
  double longest = 0;
  for (int k = 1; k < count(series.readings); ++k) {
    const Reading& reading = series.readings[k];
    if (cadence.silence[k] != Silence::gap || reading.after_seam || !series.readings[k - 1].good)
      continue;
    lines.push_back(reading.line);
    longest = std::max(longest, reading.time - series.readings[k - 1].time);
  }
  Warner{series.path, log.warnings}(
      lines,
      fmt::format("a gap in time, of up to {:.3g} of the usual steps; the log is split there",
                  longest / cadence.step));
}

void warn_of_uneven_rows(const Series& output, const Cadence& cadence, Log& log) {
  std::vector<int> lines;
  for (int k = 1; k < count(output.readings); ++k) {
    const double steps = (output.readings[k].time - output.readings[k - 1].time) / cadence.step;
    if (cadence.silence[k] == Silence::brief && std::abs(steps - 1) > 0.1)
      lines.push_back(output.readings[k].line);
  }
  Warner{output.path, log.warnings}(
      lines, log.resampled ? "uneven sampling; each row counts at its own time"
                           : "uneven sampling, over 10 % off the sample time; such samples are "
                             "taken to be on time");
}

void add_channel(const Series& series, const Cadence& cadence, const Grid& grid, bool is_input,
                 bool gives_lines, Log& log) {
  Sampler sampler(series, cadence, grid.step);
  Vector values;
  values.reserve(grid.points.size());
  for (int k = 0; k < count(grid.points); ++k) {
    const double time = grid.points[k].time;
    const bool goes_on = k + 1 < count(grid.points) && !grid.points[k + 1].after_seam;
    const Reading sample =
        is_input ? sampler.held(time, goes_on ? grid.points[k + 1].time : time + grid.step)
                 : sampler.interpolated(time);
    values.push_back(sample.value);
    if (!sample.good) log.streak[k] = 0;
    if (gives_lines) log.lines.push_back(sample.line);
  }
  (is_input ? log.inputs : log.outputs).push_back({series.name, std::move(values)});
}

}  // namespace

void resample(std::vector<Series> channels, int inputs, std::optional<double> step, Log& log) {
  count_from_one_origin(channels, channels.back().base.origin);
  std::vector<Cadence> cadences;
  int quickest = inputs;
  for (int i = 0; i < count(channels); ++i) {
    mark_glitches(channels[i], i >= inputs, {channels[i].path, log.warnings});
    cadences.push_back(cadence_of(channels[i].readings, i >= inputs));
    if (i > inputs && cadences[i].step < 0.9 * cadences[quickest].step) quickest = i;
  }
  const Series& pace = channels[quickest];
  for (int i = 0; i < count(channels); ++i) {
    // An input that shares its rows is idle when the output is.
    if (i < inputs && same_times(channels[i], pace)) cadences[i] = cadences[quickest];
    warn_of_gaps(channels[i], cadences[i], log);
  }
  Grid grid = grid_for(pace, cadences[quickest], step);
  log.resampled =
      !std::ranges::equal(grid.points, pace.readings, {}, &GridPoint::time, &Reading::time) ||
      !std::ranges::all_of(channels, [&](const Series& each) { return same_times(each, pace); });
  warn_of_uneven_rows(pace, cadences[quickest], log);
  trim(grid, channels, cadences, inputs, log);
  if (pace.base.in_seconds && pace.readings.size() > 1) {
    log.sample_time = grid.step;
    log.sample_time_source = pace.base.source;
  }

  log.streak.assign(grid.points.size(), 1);
  for (int i = 0; i < count(channels); ++i)
    add_channel(channels[i], cadences[i], grid, i < inputs, i == quickest, log);
  for (int k = 1; k < log.samples(); ++k) {
    if (log.streak[k] > 0 && !grid.points[k].after_seam) log.streak[k] += log.streak[k - 1];
  }
}

}  // namespace peddpc::tools
