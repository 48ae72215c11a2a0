#include "identify/recording.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace peddpc::tools {
namespace {

/// Where the `samples` samples start over which the least active input moves most.
int liveliest_start(const Log& log, int samples) {
  Vector least(log.samples() - samples + 1, INFINITY);
  for (const LogChannel& input : log.inputs) {
    Vector travel(log.samples());
    for (int k = 1; k < log.samples(); ++k) {
      const double move = log.streak[k] > 1 ? input.values[k] - input.values[k - 1] : 0;
      travel[k] = travel[k - 1] + std::abs(move);
    }
    if (travel.back() == 0) continue;
    for (int k = 0; k < count(least); ++k) {
      least[k] = std::min(least[k], (travel[k + samples - 1] - travel[k]) / travel.back());
    }
  }
  return static_cast<int>(std::max_element(least.begin(), least.end()) - least.begin());
}

void add_channel(Recording& recording, const Log& log, const LogChannel& channel, int samples) {
  Vector values(samples);
  for (int k = 0; k < samples; ++k) {
    values[k] = log.streak[recording.first + k] > 0 ? channel.values[recording.first + k] : NAN;
  }
  const Statistics statistics = statistics_of(values);
  const double unit = statistics.deviation > 0 ? statistics.deviation : 1;
  for (double& value : values) value = (value - statistics.mean) / unit;
  recording.channels.push_back(std::move(values));
  recording.statistics.push_back(statistics);
}

}  // namespace

Statistics statistics_of(const Vector& values) {
  Vector known = values;
  std::erase_if(known, [](double x) { return std::isnan(x); });
  if (known.empty()) return {};
  const auto [min, max] = std::ranges::minmax(known);
  // The clamp makes the mean of a constant exact, and so its deviation 0.
  const double mean =
      std::clamp(std::accumulate(known.begin(), known.end(), 0.0) / count(known), min, max);
  double squares = 0;
  for (const double x : known) squares += (x - mean) * (x - mean);
  return {mean, std::sqrt(squares / count(known)), min, max};
}

double root_mean_square(const Vector& values) {
  const Statistics statistics = statistics_of(values);
  return std::hypot(statistics.mean, statistics.deviation);
}

Log thinned(const Log& log, int stride) {
  Log thin = log;
  thin.lines.clear();
  thin.streak.clear();
  const int samples = log.samples() / stride;
  for (int k = 0; k < samples; ++k) {
    const int good = log.streak[(k + 1) * stride - 1];
    thin.lines.push_back(log.lines[k * stride]);
    thin.streak.push_back(good / stride);
  }
  const auto shorten = [&](LogChannel& channel, int averaged) {
    Vector values;
    for (auto first = channel.values.begin(); count(values) < samples; first += stride) {
      values.push_back(std::accumulate(first, first + averaged, 0.0) / averaged);
    }
    channel.values = std::move(values);
  };
  for (LogChannel& channel : thin.inputs) shorten(channel, stride);
  for (LogChannel& channel : thin.outputs) shorten(channel, 1);
  if (thin.sample_time) *thin.sample_time *= stride;
  return thin;
}

Recording recording_of(const Log& log) {
  const int channels = std::max(count(log.inputs) + count(log.outputs), 12);
  const int samples = std::min(log.samples(), kMaxAnalysedSamples * 12 * 12 / channels / channels);
  Recording recording;
  recording.first = liveliest_start(log, samples);
  recording.inputs = count(log.inputs);
  recording.outputs = count(log.outputs);
  for (const LogChannel& channel : log.inputs) add_channel(recording, log, channel, samples);
  for (const LogChannel& channel : log.outputs) add_channel(recording, log, channel, samples);
  for (int k = 0; k < samples; ++k) {
    const int streak = std::min(log.streak[recording.first + k], k + 1);
    if (streak == 1) recording.stretches.push_back({k, k});
    if (streak > 0) ++recording.stretches.back().end;
  }
  return recording;
}

std::vector<Stretch> within(const std::vector<Stretch>& stretches, Stretch limits) {
  std::vector<Stretch> parts;
  for (const Stretch& stretch : stretches) {
    const Stretch part{std::max(stretch.begin, limits.begin), std::min(stretch.end, limits.end)};
    if (part.size() > 0) parts.push_back(part);
  }
  return parts;
}

int count_windows(const std::vector<Stretch>& stretches, int depth) {
  int windows = 0;
  for (const Stretch& stretch : stretches) windows += std::max(stretch.size() - depth + 1, 0);
  return windows;
}

}  // namespace peddpc::tools
