// The library's controller, run in this process.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "control/loop_controller.hpp"
#include "control/recorded_samples.hpp"
#include "peddpc/error.hpp"

namespace peddpc::tools {

/// The library's refusal of a setting or a setpoint.
struct Refusal : std::runtime_error {
  explicit Refusal(Error error, const std::string& opening = "")
      : std::runtime_error(opening + error.message()), field(error.field()) {}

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

/// The stride with which the auto method starts from the `log`, or if that is null from its model.
/// There is none if it refuses that.
std::optional<int> starting_stride(const ControllerConfig& config, const RecordedSamples* log);

}  // namespace peddpc::tools
