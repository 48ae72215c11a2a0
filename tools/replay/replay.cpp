#include "replay/replay.hpp"

#include <algorithm>

#include "control/local_controller.hpp"
#include "control/log_samples.hpp"
#include "control/method.hpp"
#include "replay/forecaster.hpp"

namespace peddpc::tools {
namespace {

Vector row_of(const Vector& samples, int row, int channels) {
  const auto first = samples.begin() + std::ptrdiff_t{row} * channels;
  return {first, first + channels};
}

/// The auto method's own input also makes up for its last request, which a log never meets.
Vector planned_input(PlanningController& controller, const ControllerConfig& config) {
  Vector input = controller.planned().input;
  const Bounds bounds = input_bounds(config);
  for (int i = 0; i < count(input); ++i)
    input[i] = std::clamp(input[i], bounds.min[i], bounds.max[i]);
  return input;
}

}  // namespace

void replay(const Log& log, const ControllerConfig& config, const Setpoint& setpoint, int stride,
            const std::function<void(const ReplayTick&)>& observe) {
  const auto controller = make_local_controller(config);
  controller->set_setpoint(setpoint);
  // A bad sample is how a controller hears of a glitch or a gap.
  const RecordedSamples samples = whole_log(log, stride);
  const auto forecaster = make_forecaster(config, setpoint, stride, samples.inputs);

  ReplayTick tick;
  if (!config.model.empty()) tick.status = Status::holding;
  int row = 0;
  const auto step = [&] {
    const Vector input = row_of(samples.inputs, row, count(log.inputs));
    const Vector output = row_of(samples.measured, row++, count(log.outputs));
    const Decision decision = controller->step(input, output);
    tick.status = decision.status;
    tick.prediction = forecaster->step(input, output);
    tick.input = is_auto(config.dimensions) ? planned_input(*controller, config) : decision.input;
    if (!detail::is_planned(decision.status)) tick.input = tick.prediction = {};
  };
  for (int k = 0; k < log.samples(); ++k) {
    if (log.follows_gap(k)) step();
    tick.sample = k;
    observe(tick);
    step();
  }
}

}  // namespace peddpc::tools
