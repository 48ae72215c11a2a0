// Configures the auto method for a loop, and steps it in the user's units.
#include "controller.hpp"

#include <array>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <vector>

#include "peddpc/dynamic_controller.hpp"
#include "score.hpp"

namespace peddpc::fleet {
namespace {

void require(const Error& error) {
  if (error) throw std::runtime_error(error.message());
}

template <class Scalar>
struct Instance {
  std::vector<std::byte> memory;
  DynamicController<Scalar> controller;
};

template <class Scalar>
Control control_in(
    const Loop& loop, const Usage& usage, Alarms& alarms,
    const std::shared_ptr<Instance<Scalar>>& own = std::make_shared<Instance<Scalar>>()) {
  const auto one = [](double value) { return std::array{static_cast<Scalar>(value)}; };
  const Loop sampled = loop.sampled_faster(usage.faster);
  const auto input_min = one(sampled.input_min);
  const auto input_max = one(kInputMax);
  const auto start_input = one(sampled.start_input);
  const auto output_scale = one(kSpan * sampled.output_scale);

  Dimensions dimensions{1, 1};
  dimensions.method = Method::automatic;
  typename DynamicController<Scalar>::Settings settings;
  settings.input_min = input_min;
  settings.input_max = input_max;
  settings.start_input = start_input;
  settings.output_scale = output_scale;
  settings.input_hold = sampled.window;
  if (usage.advised_stride) settings.stride = sampled.advised_stride();
  if (usage.guarded) {
    settings.blind_limit = 5;
    settings.saturation_limit = loop.period() * usage.faster;
  }

  own->memory.resize(DynamicController<Scalar>::memory_bytes(dimensions));
  require(own->controller.configure(dimensions, settings, own->memory.data(), own->memory.size()));
  if (usage.model)
    static_cast<void>(own->controller.start_from(detail::converted<Scalar>(*usage.model)));

  return [own, one, &alarms, sign = loop.sign](double applied, double reading, double setpoint) {
    const auto shown = [&](double state) { return one(kZero + kSpan * sign * state); };
    require(own->controller.set_setpoint(shown(setpoint)));
    const auto& step = own->controller.step(one(applied), shown(reading));
    alarms.flagged = alarms.flagged || step.health != Health::ok;
    alarms.tripped = alarms.tripped || step.status == Status::tripped;
    return static_cast<double>(step.input[0]);
  };
}

template <class Scalar>
Model model_in(const Loop& loop, const Day& day, const Usage& usage) {
  const auto own = std::make_shared<Instance<Scalar>>();
  Alarms alarms;
  score_day(loop, day, usage.faster, nullptr, control_in(loop, usage, alarms, own));
  BasicModel<Scalar> model;
  require(own->controller.model(0, 0, model));
  return detail::converted<double>(model);
}

}  // namespace

Model model_after(const Loop& loop, const Day& day, const Usage& usage) {
  return usage.in_float ? model_in<float>(loop, day, usage) : model_in<double>(loop, day, usage);
}

Control make_control(const Loop& loop, const Usage& usage, Alarms& alarms) {
  return usage.in_float ? control_in<float>(loop, usage, alarms)
                        : control_in<double>(loop, usage, alarms);
}

}  // namespace peddpc::fleet
