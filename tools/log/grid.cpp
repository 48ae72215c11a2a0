#include "log/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/cells.hpp"
#include "log/log.hpp"

namespace peddpc::tools {
namespace {

/// In steps: a longer gap gets no points, and a reading that is less far off its beat is on it.
constexpr double kLongestLaidGap = 100;
constexpr double kOffBeat = 1.0 / 3;
/// The default step gives no more points than this for each reading.
constexpr double kMostPointsAReading = 10;

/// Readings from `first` to `last` that get points without a break.
struct Passage {
  int first = 0;
  int last = 0;
};

std::vector<Passage> passages_of(const std::vector<Reading>& readings, const Cadence& cadence) {
  std::vector<Passage> passages(1);
  for (int k = 1; k < count(readings); ++k) {
    const bool far = readings[k].time - readings[k - 1].time > kLongestLaidGap * cadence.step;
    if (readings[k].after_seam || (far && cadence.silence[k] == Silence::gap))
      passages.push_back({k, k});
    passages.back().last = k;
  }
  return passages;
}

/// Adds points a step apart, up to `end`.
void march(Grid& grid, double end) {
  const double start = grid.points.back().time;
  const auto steps = static_cast<int>((end - start) / grid.step + 1e-6);
  for (int i = 1; i <= steps; ++i) grid.points.push_back({start + i * grid.step});
}

/// Returns how many of the readings are off the beat.
int follow_beat(Grid& grid, const std::vector<Reading>& readings, Passage passage) {
  int off = 0;
  for (int k = passage.first + 1; k <= passage.last; ++k) {
    const double start = grid.points.back().time;
    const double steps = (readings[k].time - start) / grid.step;
    const double beats = std::round(steps);
    // A delay may shift the beat for good, and a long silence leaves it in doubt.
    const double own_steps = (readings[k].time - readings[k - 1].time) / grid.step;
    const bool on_beat = std::abs(steps - beats) <= kOffBeat ||
                         std::abs(own_steps - 1) <= kOffBeat || own_steps > kLongSteps;
    if (beats < 1 || !on_beat) {
      ++off;
      continue;
    }
    for (int i = 1; i < beats; ++i) grid.points.push_back({start + i * grid.step * steps / beats});
    grid.points.push_back({readings[k].time});
  }
  march(grid, readings[passage.last].time);
  return off;
}

}  // namespace

Grid grid_for(const Series& output, const Cadence& cadence, std::optional<double> step) {
  const std::vector<Reading>& readings = output.readings;
  const std::vector<Passage> passages = passages_of(readings, cadence);
  double span = 0;
  for (const auto& [first, last] : passages) span += readings[last].time - readings[first].time;
  const double finest =
      span / std::min<double>(kMostPointsAReading * count(readings), kMaxLogLines);
  Grid grid{step.value_or(std::max(cadence.step, finest)), {}};
  if (!(span / grid.step <= kMaxLogLines + 1)) {
    throw InputError(output.path, fmt::format("is over the limit of {} samples on a grid of {:g}; "
                                              "give a coarser --grid",
                                              kMaxLogLines, grid.step));
  }

  int off = 0;
  for (const Passage& passage : passages) {
    grid.points.push_back({readings[passage.first].time, passage.first > 0});
    off += follow_beat(grid, readings, passage);
  }
  const int beats = count(grid.points) - count(passages);
  const double beat = beats > 0 ? span / beats : grid.step;
  if (20 * off <= count(readings) && std::abs(beat / grid.step - 1) < 0.02) {
    const bool as_read = off == 0 && grid.points.size() == readings.size();
    // Differences of large times carry rounding errors in their last digits.
    const std::string digits =
        as_read ? fmt::format("{:.6g}", grid.step) : fmt::format("{:.3g}", beat);
    grid.step = step.value_or(parse_number(digits, '.').value_or(grid.step));
    return grid;
  }
  grid = {step.value_or(three_digits(grid.step)), {}};
  for (const Passage& passage : passages) {
    grid.points.push_back({readings[passage.first].time, passage.first > 0});
    march(grid, readings[passage.last].time);
  }
  return grid;
}

}  // namespace peddpc::tools
