// The part of a log that a controller can load in place of priming.
#pragma once

#include "control/controller_config.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// One sample after another, as `load` takes them.
struct RecordedWindow {
  Vector inputs;
  Vector measured;
  int first_line = 0;
  int last_line = 0;
};

/// The latest `window` good samples in a row that the controller accepts. Throws InputError if the
/// columns do not suit it, and std::runtime_error if the log has no such samples.
RecordedWindow recorded_window(const Log& log, const ControllerConfig& config);

}  // namespace peddpc::tools
