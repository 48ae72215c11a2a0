#include "log/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

/// Of the finite values. 0 if there are none.
double finite_quantile(Vector values, double fraction) {
  std::erase_if(values, [](double x) { return !std::isfinite(x); });
  if (values.empty()) return 0;
  const auto nth = values.begin() + std::lround(fraction * (count(values) - 1));
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

Vector differences(const Vector& values) {
  Vector steps(values.size(), NAN);
  for (int k = 1; k < count(values); ++k) steps[k] = values[k] - values[k - 1];
  return steps;
}

/// Whether hardly any other value nearby comes a third of the way from their median to x[k]. That
/// tells a glitch from a lively spell in a quiet log.
bool stands_alone(const Vector& x, int k) {
  Vector nearby(x.begin() + std::max(k - 20, 0), x.begin() + std::min(k + 21, count(x)));
  std::erase(nearby, x[k]);
  const double median = finite_quantile(nearby, 0.5);
  const auto comes_near = [&](double y) {
    return 3 * std::abs(y - median) > std::abs(x[k] - median);
  };
  return std::ranges::count_if(nearby, comes_near) < 3;
}

/// A glitch lies far outside the range of nearly all samples. On an output, it may also be a spike
/// much larger than the signal's usual moves; an input is free to pulse.
void mark_channel_glitches(Log& log, const LogChannel& channel, bool is_output) {
  constexpr int kLongestSpike = 5;
  const Vector& x = channel.values;
  const double low = finite_quantile(x, 0.02);
  const double high = finite_quantile(x, 0.98);
  const double range = high - low;
  if (range <= 0) return;
  Vector moves = differences(x);
  for (double& move : moves) move = std::abs(move);
  const double spike = std::max(10 * finite_quantile(moves, 0.8), 0.25 * range);

  std::vector<int> lines;
  double first = 0;
  double before = NAN;  // The last good value.
  // A failing sensor repeats its false reading, so equal values in a row are judged together.
  for (int k = 0, end = 0; k < count(x); k = end) {
    for (end = k + 1; end < count(x) && x[end] == x[k];) ++end;
    const double after = end < count(x) ? x[end] : NAN;
    const double jump = std::abs(x[k] - before);
    const bool far_out = x[k] < low - 10 * range || x[k] > high + 10 * range;
    const bool spikes = is_output && end - k <= kLongestSpike && jump > spike &&
                        std::abs(after - before) < 0.25 * jump;
    if (!(far_out || spikes) || !stands_alone(x, k)) {
      before = x[k];
      continue;
    }
    if (lines.empty()) first = x[k];
    lines.insert(lines.end(), log.lines.begin() + k, log.lines.begin() + end);
    std::fill(log.streak.begin() + k, log.streak.begin() + end, 0);
  }
  warn_of_lines(log, lines,
                fmt::format("a glitch in \"{}\" ({:g}, where it is mostly {:g} to {:g}); such "
                            "samples are not used",
                            excerpt(channel.name), first, low, high));
}

}  // namespace

std::string line_warning(const std::string& path, const std::vector<int>& lines,
                         const std::string& problem) {
  constexpr int kMaxListed = 8;
  std::vector<std::string> ranges;
  int next = 0;
  while (next < count(lines) && count(ranges) < kMaxListed) {
    const int first = lines[next++];
    while (next < count(lines) && lines[next] == lines[next - 1] + 1) ++next;
    const int last = lines[next - 1];
    ranges.push_back(last == first ? fmt::to_string(first) : fmt::format("{}-{}", first, last));
  }
  return fmt::format(
      "{}: line{} {}{}: {}", path, lines.size() > 1 ? "s" : "", fmt::join(ranges, ", "),
      next < count(lines) ? fmt::format(" and {} more", count(lines) - next) : "", problem);
}

void warn_of_lines(Log& log, const std::vector<int>& lines, const std::string& problem) {
  if (!lines.empty()) log.warnings.push_back(line_warning(log.path, lines, problem));
}

double mark_time_faults(Log& log, const Vector& times) {
  const Vector steps = differences(times);
  const double usual = finite_quantile(steps, 0.5);
  if (usual < 0 || std::ranges::none_of(steps, [](double x) { return x > 0; })) return usual;
  if (usual == 0) {
    warn_of_lines(log, {log.lines[std::find(steps.begin(), steps.end(), 0) - steps.begin()]},
                  "the time repeats here and on most lines, so the sample time is an average and "
                  "gaps cannot be seen; record the time with more digits");
    return (finite_quantile(times, 1) - finite_quantile(times, 0)) / (log.samples() - 1);
  }
  // Where long steps are routine, they are the logger's jitter and not lost samples.
  const double longest = std::max(1.75 * usual, 1.25 * finite_quantile(steps, 0.9));
  std::vector<int> missing;
  std::vector<int> repeats;
  std::vector<int> gaps;
  std::vector<int> uneven;
  for (int k = 0; k < log.samples(); ++k) {
    const double ratio = steps[k] / usual;
    if (std::isnan(times[k])) missing.push_back(log.lines[k]);
    if (ratio <= 0 || steps[k] > longest) {
      (ratio <= 0 ? repeats : gaps).push_back(log.lines[k]);
      log.streak[k] = std::min(log.streak[k], 1);
    } else if (std::abs(ratio - 1) > 0.1) {
      uneven.push_back(log.lines[k]);
    }
  }
  warn_of_lines(log, missing, "no readable time; such samples are taken to be on time");
  warn_of_lines(log, repeats, "the time repeats or goes back; the log is split there");
  warn_of_lines(log, gaps,
                fmt::format("a gap in time, of up to {:.3g} sample times; the log is split there",
                            finite_quantile(steps, 1) / usual));
  warn_of_lines(log, uneven,
                "uneven sampling, over 10 % off the sample time; such samples are taken to be on "
                "time");
  return usual;
}

void mark_glitches(Log& log) {
  for (const LogChannel& channel : log.inputs) mark_channel_glitches(log, channel, false);
  for (const LogChannel& channel : log.outputs) mark_channel_glitches(log, channel, true);
}

void count_streaks(Log& log) {
  int previous = 0;
  for (int& streak : log.streak) {
    if (streak == kUnbroken) streak = previous + 1;
    previous = streak;
  }
}

}  // namespace peddpc::tools
