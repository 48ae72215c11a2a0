// A configured controller as the closed loop sees it, in this process or on a target.
#pragma once

#include <cstddef>

#include "control/controller_config.hpp"
#include "io/arrays.hpp"
#include "peddpc/step.hpp"

namespace peddpc::tools {

/// A step's result, widened to double if the controller computes in float.
struct Decision : BasicStep<double, Vector> {
  double step_us = 0;  ///< The time in the controller's `step` alone.
};

/// Control has not started, and the input is a signal to learn from or has had to stop.
constexpr bool is_priming(Status status) {
  return status == Status::priming || status == Status::no_response ||
         status == Status::priming_stopped;
}

template <class Scalar>
StepReport<double> widened_report(const StepReport<Scalar>& report) {
  StepReport<double> wide;
  detail::for_each_report_field([](const char*, auto& to, auto from) { to = from; }, wide, report);
  return wide;
}

/// Any call may throw, and that ends the run.
class LoopController {
 public:
  virtual ~LoopController() = default;

  [[nodiscard]] virtual std::size_t memory_bytes() const = 0;
  /// The input for tick 0.
  virtual Vector first_input() = 0;
  virtual void set_setpoint(const Setpoint& setpoint) = 0;
  /// The setpoints of the coming ticks, one after another. The inputs may be left out.
  virtual void set_reference(const Setpoint& columns) = 0;
  virtual void apply(const ControllerChange& change) = 0;
  /// `measured` holds the outputs, then any disturbances.
  virtual Decision step(const Vector& applied_input, const Vector& measured) = 0;
  /// What it has learned by now, if it can say.
  virtual PlantModel model() { return {}; }
};

}  // namespace peddpc::tools
