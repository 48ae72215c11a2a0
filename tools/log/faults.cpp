#include "log/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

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

}  // namespace

std::string line_warning(const std::string& path, std::vector<int> lines,
                         const std::string& problem) {
  constexpr int kMaxListed = 8;
  std::ranges::sort(lines);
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

void Warner::operator()(const std::vector<int>& lines, const std::string& problem) const {
  if (lines.empty()) return;
  std::string warning = line_warning(path, lines, problem);
  if (std::ranges::count(warnings, warning) == 0) warnings.push_back(std::move(warning));
}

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

void mark_glitches(Series& series, bool is_output, const Warner& warn) {
  constexpr int kLongestSpike = 5;
  Vector x;
  x.reserve(series.readings.size());
  for (const Reading& reading : series.readings) x.push_back(reading.value);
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
    for (int i = k; i < end; ++i) {
      lines.push_back(series.readings[i].line);
      series.readings[i].good = false;
    }
  }
  warn(lines, fmt::format("a glitch in \"{}\" ({:g}, where it is mostly {:g} to {:g}); such "
                          "samples are not used",
                          excerpt(series.name), first, low, high));
}

}  // namespace peddpc::tools
