// The library's controller, run in this process.
#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>

#include "control/loop_controller.hpp"
#include "control/recorded_samples.hpp"
#include "peddpc/error.hpp"

namespace peddpc::tools {

/// The library's refusal of a setting or a setpoint.
struct Refusal : std::runtime_error {
  explicit Refusal(Error error) : std::runtime_error(error.message()), field(error.field()) {}

  const char* field;
};

class PlanningController : public LoopController {
 public:
  /// The first tick or stride of the last step's plan. It is empty if there was no plan.
  virtual Setpoint planned() = 0;
};

std::size_t local_memory_bytes(const ControllerConfig& config);

/// Throws Refusal, as does any call of the controller that the library refuses. If there is a
/// `log`, the controller has loaded it as an earlier recording.
std::unique_ptr<PlanningController> make_local_controller(const ControllerConfig& config,
                                                          const RecordedSamples* log = nullptr);

/// What `load` says to a recording, given as one sample after another.
Error try_loading(const ControllerConfig& config, const Vector& inputs, const Vector& measured);

/// The stride with which the auto method goes on after `load`, whether or not it takes the
/// recording.
int stride_after_loading(const ControllerConfig& config, const RecordedSamples& log);

}  // namespace peddpc::tools
