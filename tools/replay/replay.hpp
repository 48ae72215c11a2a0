// Runs a controller beside a log. It learns from the logged samples, so its own inputs act on
// nothing: each is what it would have applied had it taken over on that tick.
#pragma once

#include <functional>

#include "control/controller_config.hpp"
#include "log/log.hpp"
#include "peddpc/step.hpp"

namespace peddpc::tools {

/// What the controller made of the samples before one.
struct ReplayTick {
  int sample = 0;
  Status status = Status::priming;
  Vector input;  ///< Empty without a plan.
  /// The outputs that it expects, whatever the setpoint. Empty without a plan.
  Vector prediction;
};

/// Calls `observe` for every sample. A prediction is of the mean over `stride` samples. Throws
/// Refusal if the controller refuses the setpoint.
void replay(const Log& log, const ControllerConfig& config, const Setpoint& setpoint, int stride,
            const std::function<void(const ReplayTick&)>& observe);

}  // namespace peddpc::tools
