#include "tune/trial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "control/method.hpp"
#include "simulation/dice.hpp"

namespace peddpc::tools {
namespace {

/// The size of each upset, as a part of the range in the log: of the inputs, and of the outputs if
/// nothing were done about it.
constexpr double kLoad = 0.15;
constexpr double kLoadEffect = 0.2;
constexpr double kLoadIfNotStable = 0.03;
constexpr double kSpike = 0.25;
constexpr int kDriftSteps = 20;

/// The factor, at most 1, that keeps what these inputs do within `most` of the outputs' ranges.
double room_for(const TuningProblem& problem, const Matrix& gain, const Vector& input,
                double most) {
  double excess = 1;
  for (int i = 0; i < count(gain); ++i) {
    excess =
        std::max(excess, std::abs(ordered_dot(gain[i], input)) / (most * problem.output_range(i)));
  }
  return 1 / excess;
}

/// An offset from rest that the inputs can reach with room to spare, and that the log has seen.
Vector reachable_offset(const TuningProblem& problem, const Matrix& gain, Dice& dice) {
  Vector input;
  for (int j = 0; j < count(problem.rest_input); ++j) {
    const double side = dice.symmetric();
    input.push_back(problem.input_range(j) * (std::copysign(0.1, side) + 0.15 * side));
  }
  const double room = room_for(problem, gain, input, 0.35);
  Vector offset;
  for (const Vector& row : gain) offset.push_back(room * ordered_dot(row, input));
  return offset;
}

Vector random_load(const TuningProblem& problem, const Surrogate& surrogate, Dice& dice) {
  const double share = problem.stability == Stability::stable ? kLoad : kLoadIfNotStable;
  Vector load;
  for (int j = 0; j < count(problem.rest_input); ++j)
    load.push_back(share * problem.input_range(j));
  const double room = room_for(problem, surrogate.peak_gain, load, kLoadEffect);
  for (double& value : load) value *= std::copysign(room, dice.symmetric());
  return load;
}

Event& add_event(Scenario& scenario, int at) {
  Event& event = scenario.events.emplace_back();
  event.at = at;
  return event;
}

/// The gains turn about the resting input, and the load stays.
void add_drift(Scenario& scenario, int begin, int ticks, const Vector& rest, const Vector& load,
               Dice& dice) {
  const double direction = std::copysign(1, dice.symmetric());
  for (int step = 1; step <= kDriftSteps; ++step) {
    const double gain = std::pow(kGainSpread, direction * step / kDriftSteps);
    Vector offset = load;
    for (int j = 0; j < count(rest); ++j) offset[j] += (1 - gain) * rest[j];
    Event& event = add_event(scenario, begin + ticks * step / kDriftSteps);
    event.input_gain = Vector(rest.size(), gain);
    event.input_load = offset;
  }
}

void set_times(Trial& trial, const TuningProblem& problem, bool step_first) {
  const Scenario& scenario = trial.scenario;
  const Dimensions& d = scenario.controller.dimensions;
  const int stride = given_stride(scenario.controller);
  int hold = 0;
  if (is_auto(d)) {
    trial.settle = std::max(problem.goal.settle.value_or(0), problem.own_settle);
    trial.start = scenario.log ? 0 : 150 * (d.inputs + 1) * stride;
    hold = std::max(2000 * stride, 4 * trial.settle);
  } else {
    trial.settle = problem.settle;
    trial.start = d.window;
    hold = 2 * std::max({problem.max_window, problem.settle, 300});
  }
  trial.phase = trial.settle + std::max(trial.settle, 100 * stride);
  trial.hold_end = trial.start + hold;
  trial.step = trial.hold_end + (step_first ? 0 : trial.phase);
  trial.load = trial.hold_end + (step_first ? trial.phase : 0);
}

}  // namespace

Trial make_trial(const TuningProblem& problem, const ControllerConfig& config, std::uint32_t number,
                 std::shared_ptr<const RecordedSamples> log) {
  Dice dice(number);
  Surrogate surrogate = problem.surrogates[number / 2 % problem.surrogates.size()];
  for (int j = 0; j < count(problem.rest_input); ++j) {
    surrogate.scale_input(j, std::pow(kGainSpread, dice.symmetric()));
  }
  const auto setpoint = [&, offset = reachable_offset(problem, surrogate.gain, dice)](double side) {
    Setpoint result{{}, problem.rest_output};
    for (int i = 0; i < count(offset); ++i) result.output[i] += side * offset[i];
    return result;
  };

  Trial trial;
  Scenario& scenario = trial.scenario;
  scenario.plant = surrogate_plant(surrogate, problem.rest_input, problem.rest_output,
                                   problem.wander, ~std::uint64_t{number});
  trial.calm_plant = surrogate_plant(surrogate, problem.rest_input, problem.rest_output, {}, 0);
  for (const double deviation : problem.noise) {
    scenario.noise.push_back(std::numbers::sqrt3 * deviation);
  }
  scenario.sensor.steps = problem.resolution;
  scenario.controller = config;
  scenario.controller.settings.seed = number;
  if (is_auto(config.dimensions)) scenario.controller.settings.start_input = {problem.rest_input};
  scenario.log = std::move(log);
  scenario.setpoint = setpoint(1);
  set_times(trial, problem, number % 2 == 0);

  const Vector load = random_load(problem, surrogate, dice);
  add_event(scenario, trial.step).setpoint = setpoint(-0.5);
  add_event(scenario, trial.load).input_load = load;
  const int spike = trial.hold_end + 2 * trial.phase;
  Vector error(problem.noise.size());
  const int sensor = static_cast<int>(number % error.size());
  error[sensor] = std::copysign(kSpike, dice.symmetric()) * problem.output_range(sensor);
  add_event(scenario, spike).fault = Fault{1, error};
  add_drift(scenario, spike + trial.phase / 4, trial.phase, problem.rest_input, load, dice);
  std::ranges::stable_sort(scenario.events, {}, &Event::at);
  scenario.score_last = trial.phase / 4;
  scenario.steps = spike + trial.phase * 7 / 4;
  return trial;
}

}  // namespace peddpc::tools
