// The library's controller, run on a target at the other end of a link.
#pragma once

#include <cstdint>
#include <memory>

#include "control/loop_controller.hpp"
#include "control/recorded_samples.hpp"
#include "hil/client.hpp"

namespace peddpc::tools {

/// An emulator's clock says nothing of time, so there a step's time is the host's round trip.
enum class StepTime : std::uint8_t { on_target, round_trip };

/// A few ticks of the target's ticker, in cycles of its clock.
struct TickerCheck {
  std::uint32_t due = 0;      ///< 0 if it has no ticker.
  std::uint32_t counted = 0;  ///< 0 if its cycle counter does not run.
};

class RemoteController : public LoopController {
 public:
  /// The target's cycles for each step that was not priming, or for all if there was no other.
  [[nodiscard]] virtual const Vector& step_cycles() const = 0;
  /// The same for every step, in order.
  [[nodiscard]] virtual const Vector& all_cycles() const = 0;
  [[nodiscard]] virtual TickerCheck ticker() const = 0;
  /// The most that any step used, or 0 if the target cannot tell.
  [[nodiscard]] virtual int stack_bytes() const = 0;
};

/// Starts a session, runs the ticker and configures the target. Throws InputError if the controller
/// does not fit. Every call may throw LinkError. If there is a `log`, the target loads it from one
/// frame.
std::unique_ptr<RemoteController> make_remote_controller(Client& client,
                                                         const ControllerConfig& config,
                                                         const RecordedSamples* log, StepTime time);

}  // namespace peddpc::tools
