#include "replay/replay.hpp"

#include <cmath>
#include <vector>

#include "control/local_controller.hpp"
#include "peddpc/dynamic_controller.hpp"

namespace peddpc::tools {
namespace {

/// A twin of the controller that wants nothing and obeys no limit, so that its plan is a forecast.
/// The controller's own plan is pulled towards the setpoint, by inputs that the log never applies.
class Forecaster {
 public:
  Forecaster(const ControllerConfig& config, const Setpoint& setpoint) {
    const Dimensions& c = config.dimensions;
    dimensions_ = {c.inputs, c.outputs, c.order, c.order + 1, c.window, c.form, Terminal::none};
    const OwnedSettings<double>& s = config.settings;
    const double zero = 0;
    DynamicController<>::Settings settings;
    settings.output_weight = settings.priming_min = {&zero, 1};
    settings.priming_max = s.input_scale;
    settings.lambda_alpha = s.lambda_alpha;
    settings.lambda_sigma = s.lambda_sigma;
    settings.data = s.data;
    settings.input_scale = s.input_scale;
    settings.input_offset = s.input_offset;
    settings.output_scale = s.output_scale;
    settings.output_offset = s.output_offset;
    memory_.resize(DynamicController<>::memory_bytes(dimensions_));
    Error error = twin_.configure(dimensions_, settings, memory_.data(), memory_.size());
    if (!error) error = twin_.set_setpoint(setpoint.input, setpoint.output);
    if (error) throw Refusal(error);
  }

  /// The outputs of the next sample, or none if the window cannot tell.
  Vector step(const Vector& input, const Vector& output) {
    twin_.step(input, output);
    const Dimensions& d = dimensions_;
    Vector inputs(d.inputs * d.horizon);
    Vector outputs(d.outputs * d.horizon);
    const Error error =
        twin_.predict({inputs.data(), d.inputs, d.horizon}, {outputs.data(), d.outputs, d.horizon});
    outputs.resize(error ? 0 : d.outputs);
    return outputs;
  }

 private:
  Dimensions dimensions_;
  std::vector<std::byte> memory_;
  DynamicController<> twin_;
};

bool follows_plan(Status status) {
  return status == Status::optimal || status == Status::bad_sample || status == Status::unexcited ||
         status == Status::iteration_limit;
}

}  // namespace

void replay(const Log& log, const ControllerConfig& config, const Setpoint& setpoint,
            const std::function<void(const ReplayTick&)>& observe) {
  const auto controller = make_local_controller(config);
  controller->set_setpoint(setpoint);
  Forecaster forecaster(config, setpoint);

  ReplayTick tick;
  const auto step = [&](const Vector& input, const Vector& output) {
    const Decision decision = controller->step(input, output);
    tick.status = decision.status;
    tick.prediction = forecaster.step(input, output);
    tick.input = decision.input;
    if (!follows_plan(decision.status)) tick.input = tick.prediction = {};
  };
  // A bad sample is how a controller hears of a glitch or a gap.
  const auto skip = [&] { step(Vector(log.inputs.size(), NAN), Vector(log.outputs.size(), NAN)); };
  for (int k = 0; k < log.samples(); ++k) {
    if (k > 0 && log.streak[k] == 1 && log.streak[k - 1] > 0) skip();
    tick.sample = k;
    observe(tick);
    log.streak[k] == 0 ? skip() : step(sample_of(log.inputs, k), sample_of(log.outputs, k));
  }
}

}  // namespace peddpc::tools
