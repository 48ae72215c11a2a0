// Configures the auto method for a loop, and steps it in the user's units.
#include "controller.hpp"

#include <array>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include "peddpc/dynamic_controller.hpp"

namespace peddpc::fleet {
namespace {

/// The user reads a state of 0 as `kZero`, and one of 1 as `kSpan` away from that.
constexpr double kZero = 20;
constexpr double kSpan = 100;

void require(const Error& error) {
  if (error) throw std::runtime_error(error.message());
}

template <class Scalar>
Score score_in(const Loop& loop, const Day& day, const Usage& usage, Trace* trace) {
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
  if (usage.advised_stride) settings.stride = sampled.advised_stride();

  std::vector<std::byte> memory(DynamicController<Scalar>::memory_bytes(dimensions));
  DynamicController<Scalar> controller;
  require(controller.configure(dimensions, settings, memory.data(), memory.size()));

  const auto shown = [&](double state) { return one(kZero + kSpan * loop.sign * state); };
  const auto control = [&](double applied, double reading, double setpoint) {
    require(controller.set_setpoint(shown(setpoint)));
    return static_cast<double>(controller.step(one(applied), shown(reading)).input[0]);
  };
  return score_day(loop, day, usage.faster, trace, control);
}

}  // namespace

Score score_controller(const Loop& loop, const Day& day, const Usage& usage, Trace* trace) {
  return usage.in_float ? score_in<float>(loop, day, usage, trace)
                        : score_in<double>(loop, day, usage, trace);
}

}  // namespace peddpc::fleet
