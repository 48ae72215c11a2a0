// A twin of a controller, whose plan is a forecast of a log. The controller's own plan is pulled
// towards the setpoint, by inputs that the log never applies.
#pragma once

#include <memory>

#include "control/controller_config.hpp"

namespace peddpc::tools {

class Forecaster {
 public:
  virtual ~Forecaster() = default;

  /// Takes a sample. Returns the outputs of the next one, or their mean over its stride, or none if
  /// the twin cannot tell.
  virtual Vector step(const Vector& input, const Vector& output) = 0;
};

/// `inputs` are those of all the steps to come, one sample after another, and must outlive it.
/// Throws Refusal.
std::unique_ptr<Forecaster> make_forecaster(const ControllerConfig& config,
                                            const Setpoint& setpoint, int stride,
                                            const Vector& inputs);

}  // namespace peddpc::tools
