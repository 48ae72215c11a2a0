#include "simulation/closed_loop.hpp"

#include <random>

namespace peddpc::tools {
namespace {

/// Uniform in [−1, 1). The standard fixes this engine's numbers, but not those of a distribution.
double symmetric_uniform(std::mt19937_64& engine) {
  return static_cast<double>(engine() >> 11U) * 0x1p-52 - 1;
}

Decision first_decision(LoopController& controller) {
  Decision decision;
  decision.status = Status::priming;
  decision.input = controller.first_input();
  decision.plane_normal.resize(decision.input.size());
  return decision;
}

}  // namespace

Summary run_closed_loop(const Scenario& scenario, LoopController& controller,
                        const std::function<void(const Tick&)>& observe) {
  const std::unique_ptr<Plant> plant = scenario.plant->clone();
  std::mt19937_64 noise(scenario.controller.settings.seed);
  Scorer scorer(scenario.steps, scenario.score_last);
  auto event = scenario.events.begin();

  Tick tick;
  tick.setpoint = scenario.setpoint;
  controller.set_setpoint(tick.setpoint);
  for (int k = 0; k < scenario.steps; ++k) {
    for (; event != scenario.events.end() && event->at == k; ++event) {
      plant->apply(event->plant);
      if (event->setpoint) {
        tick.setpoint = *event->setpoint;
        controller.set_setpoint(tick.setpoint);
      }
    }
    tick.k = k;
    tick.decision =
        k == 0 ? first_decision(controller) : controller.step(tick.decision.input, tick.output);
    tick.true_output = plant->output(tick.decision.input);
    tick.output = tick.true_output;
    for (int i = 0; i < count(tick.output); ++i) {
      tick.output[i] += scenario.noise[i] * symmetric_uniform(noise);
    }
    scorer.add(tick);
    if (observe) observe(tick);
    if (!all_finite(tick.true_output)) break;
    plant->advance(tick.decision.input);
  }
  return scorer.finish(tick);
}

}  // namespace peddpc::tools
