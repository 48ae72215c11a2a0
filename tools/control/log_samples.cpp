#include "control/log_samples.hpp"

#include <fmt/format.h>

#include <cmath>

#include "control/local_controller.hpp"
#include "control/method.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

void require_columns(const char* option, const std::vector<LogChannel>& given, int needed) {
  if (count(given) == needed) return;
  throw InputError(option, fmt::format("names {}, but the controller needs {}",
                                       plural(count(given), "column"), needed));
}

void require_channels(const Log& log, const Dimensions& d) {
  require_columns("--inputs", log.inputs, d.inputs);
  require_columns("--outputs", log.outputs, d.outputs + d.disturbances);
}

std::optional<double> grid_of(const Log& log) {
  return log.resampled ? log.sample_time : std::nullopt;
}

Vector with_gaps(const Log& log, const std::vector<LogChannel>& channels, int stride) {
  Vector values;
  int next_good = 0;
  for (int k = 0; k < log.samples(); ++k) {
    if (log.follows_gap(k)) {
      values.insert(values.end(), channels.size(), NAN);
      next_good = k + 2 * (stride - 1);
    }
    for (const LogChannel& channel : channels) {
      values.push_back(log.streak[k] > 0 && k >= next_good ? channel.values[k] : NAN);
    }
  }
  return values;
}

Vector interleaved(const std::vector<LogChannel>& channels, int first, int last) {
  Vector values;
  for (int k = first; k <= last; ++k) {
    for (const LogChannel& channel : channels) values.push_back(channel.values[k]);
  }
  return values;
}

RecordedSamples recorded_window(const Log& log, const ControllerConfig& config) {
  const Dimensions& d = config.dimensions;
  require_channels(log, d);

  std::string problem = fmt::format(
      "is too short: the window needs {} good samples in a row, and the log has at most {}",
      d.window, log.streak.empty() ? 0 : std::ranges::max(log.streak));
  for (int last = log.samples() - 1; last >= 0; --last) {
    if (log.streak[last] < d.window) continue;
    const int first = last - d.window + 1;
    RecordedSamples window{interleaved(log.inputs, first, last),
                           interleaved(log.outputs, first, last),
                           log.lines[first],
                           log.lines[last],
                           log.path,
                           log.warnings,
                           grid_of(log)};
    const Error error = try_loading(config, window.inputs, window.measured);
    if (!error) return window;
    problem = fmt::format("is not exciting enough to fill the window of {} samples: {}", d.window,
                          error.message());
    last -= d.window / 2;  // Keeps the time linear in the log.
  }
  throw std::runtime_error(fmt::format(
      "{} {}. Without a log, the controller fills its window by priming", log.path, problem));
}

}  // namespace

RecordedSamples whole_log(const Log& log, int stride) {
  return {with_gaps(log, log.inputs, stride),
          with_gaps(log, log.outputs, stride),
          log.lines.front(),
          log.lines.back(),
          log.path,
          log.warnings,
          grid_of(log)};
}

int stride_for(const Log& log, const ControllerConfig& config) {
  if (!is_auto(config.dimensions) || config.settings.stride > 0) return given_stride(config);
  const RecordedSamples samples = whole_log(log);
  return starting_stride(config, &samples).value_or(1);
}

RecordedSamples samples_to_load(const Log& log, const ControllerConfig& config) {
  if (!is_auto(config.dimensions)) return recorded_window(log, config);
  require_channels(log, config.dimensions);
  if (config.settings.stride > 0) return whole_log(log, config.settings.stride);
  // The controller has yet to choose, so each gap is made for a long stride, at a cost of no more
  // than a twentieth of the log.
  int gaps = 0;
  for (int k = 0; k < log.samples(); ++k) gaps += log.follows_gap(k) ? 1 : 0;
  return whole_log(log, std::max(log.samples() / (40 * std::max(gaps, 3)), 1));
}

}  // namespace peddpc::tools
