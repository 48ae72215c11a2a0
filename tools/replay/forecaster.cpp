#include "replay/forecaster.hpp"

#include <cmath>

#include "control/local_controller.hpp"
#include "control/method.hpp"

namespace peddpc::tools {
namespace {

/// Its twin wants nothing and obeys no limit.
class WindowForecaster final : public Forecaster {
 public:
  WindowForecaster(const ControllerConfig& config, const Setpoint& setpoint) {
    const Dimensions& c = config.dimensions;
    const OwnedSettings<double>& s = config.settings;
    ControllerConfig twin{
        {c.inputs, c.outputs, c.order, c.order + 1, c.window, c.form, Terminal::none},
        Precision::float64,
        {}};
    twin.settings.output_weight = {{0}};
    twin.settings.priming_min = {{0}};
    twin.settings.priming_max = s.input_scale;
    twin.settings.lambda_alpha = s.lambda_alpha;
    twin.settings.lambda_sigma = s.lambda_sigma;
    twin.settings.data = s.data;
    twin.settings.input_scale = s.input_scale;
    twin.settings.input_offset = s.input_offset;
    twin.settings.output_scale = s.output_scale;
    twin.settings.output_offset = s.output_offset;
    twin_ = make_local_controller(twin);
    twin_->set_setpoint(setpoint);
  }

  Vector step(const Vector& input, const Vector& output) override {
    twin_->step(input, output);
    return twin_->planned().output;
  }

 private:
  std::unique_ptr<PlanningController> twin_;
};

/// Its twin's input bounds leave it only the input that the log goes on with.
class AutoForecaster final : public Forecaster {
 public:
  AutoForecaster(const ControllerConfig& config, const Setpoint& setpoint, int stride,
                 const Vector& inputs)
      : inputs_(inputs),
        stride_(stride),
        silent_(config.model.empty() ? 0 : (config.dimensions.order + 1) * stride) {
    const Dimensions& c = config.dimensions;
    const OwnedSettings<double>& s = config.settings;
    ControllerConfig twin{{c.inputs, c.outputs, c.order, 1},
                          Precision::float64,
                          OwnedSettings<double>::defaults(c.method)};
    twin.dimensions.method = c.method;
    twin.model = config.model;
    twin.settings.stride = stride;
    twin.settings.input_min = s.input_min;
    twin.settings.input_max = s.input_max;
    twin.settings.input_scale = s.input_scale;
    twin.settings.output_scale = s.output_scale;
    twin.settings.sensor_min = {per_channel(s.sensor_min, c.outputs)};
    twin.settings.sensor_max = {per_channel(s.sensor_max, c.outputs)};
    twin_ = make_local_controller(twin);
    twin_->set_setpoint(setpoint);
    twin_->apply({.manual = true});  // It only watches until it is ready.

    const Bounds bounds = input_bounds(config);
    sizes_ = per_channel(s.input_scale, c.inputs);
    for (int i = 0; i < c.inputs; ++i) {
      if (sizes_[i] == 0) sizes_[i] = bounds.max[i] - bounds.min[i];
    }
  }

  Vector step(const Vector& input, const Vector& output) override {
    const bool ends_stride = ++steps_ % stride_ == 0;
    const Vector next = ends_stride ? coming_mean(count(input)) : Vector();
    if (!next.empty()) twin_->apply({.input_bounds = bounds_at(next)});
    if (twin_->step(input, output).ready) twin_->apply({.manual = false});
    if (ends_stride) forecast_ = next.empty() ? Vector() : twin_->planned().output;
    return steps_ > silent_ ? forecast_ : Vector();
  }

 private:
  /// Bounds must leave some room, however large the input is.
  [[nodiscard]] Bounds bounds_at(const Vector& input) const {
    Bounds bounds{input, input};
    for (int i = 0; i < count(input); ++i) bounds.max[i] += 1e-9 * (sizes_[i] + std::abs(input[i]));
    return bounds;
  }

  /// Of the good inputs of the next stride. It is empty if there are none.
  [[nodiscard]] Vector coming_mean(int channels) const {
    Vector mean(channels);
    int good = 0;
    for (int k = steps_; k < steps_ + stride_ && k < count(inputs_) / channels; ++k) {
      if (std::isnan(inputs_[k * channels])) continue;
      ++good;
      for (int i = 0; i < channels; ++i) mean[i] += (inputs_[k * channels + i] - mean[i]) / good;
    }
    return good > 0 && all_finite(mean) ? mean : Vector();
  }

  const Vector& inputs_;
  int stride_;
  /// The steps with no forecast. A model takes the plant to start at rest, and a log seldom does.
  int silent_;
  Vector sizes_;  ///< Of the inputs, roughly.
  int steps_ = 0;
  std::unique_ptr<PlanningController> twin_;
  Vector forecast_;
};

}  // namespace

std::unique_ptr<Forecaster> make_forecaster(const ControllerConfig& config,
                                            const Setpoint& setpoint, int stride,
                                            const Vector& inputs) {
  if (is_auto(config.dimensions))
    return std::make_unique<AutoForecaster>(config, setpoint, stride, inputs);
  return std::make_unique<WindowForecaster>(config, setpoint);
}

}  // namespace peddpc::tools
