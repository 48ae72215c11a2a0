#include "generate/recorded_window.hpp"

#include <fmt/core.h>

#include "control/local_controller.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

void require_columns(const char* option, const std::vector<LogChannel>& given, int needed) {
  if (count(given) == needed) return;
  throw InputError(option, fmt::format("names {}, but the controller needs {}",
                                       plural(count(given), "column"), needed));
}

Vector interleaved(const std::vector<LogChannel>& channels, int first, int last) {
  Vector values;
  for (int k = first; k <= last; ++k) {
    for (const LogChannel& channel : channels) values.push_back(channel.values[k]);
  }
  return values;
}

}  // namespace

RecordedWindow recorded_window(const Log& log, const ControllerConfig& config) {
  const Dimensions& d = config.dimensions;
  require_columns("--inputs", log.inputs, d.inputs);
  require_columns("--outputs", log.outputs, d.outputs + d.disturbances);

  std::string problem = fmt::format(
      "is too short: the window needs {} good samples in a row, and the log has at most {}",
      d.window, log.streak.empty() ? 0 : std::ranges::max(log.streak));
  for (int last = log.samples() - 1; last >= 0; --last) {
    if (log.streak[last] < d.window) continue;
    const int first = last - d.window + 1;
    RecordedWindow window{interleaved(log.inputs, first, last),
                          interleaved(log.outputs, first, last), log.lines[first], log.lines[last]};
    const Error error = try_loading(config, window.inputs, window.measured);
    if (!error) return window;
    problem = fmt::format("is not exciting enough to fill the window of {} samples: {}", d.window,
                          error.message());
    last -= d.window / 2;  // Keeps the time linear in the log.
  }
  throw std::runtime_error(fmt::format(
      "{} {}. Without a log, the controller fills its window by priming", log.path, problem));
}

}  // namespace peddpc::tools
