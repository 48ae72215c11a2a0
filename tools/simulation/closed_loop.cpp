#include "simulation/closed_loop.hpp"

#include <span>

#include "control/method.hpp"
#include "simulation/rig.hpp"

namespace peddpc::tools {
namespace {

Decision first_decision(LoopController& controller, bool loaded) {
  Decision decision;
  decision.status = loaded ? Status::holding : Status::priming;
  decision.ready = loaded;
  decision.input = controller.first_input();
  decision.plane_normal.resize(decision.input.size());
  return decision;
}

Decision next_decision(LoopController& controller, const Tick& last, int disturbances) {
  Vector measured = last.output;
  measured.insert(measured.end(), last.disturbance.begin(),
                  last.disturbance.begin() + disturbances);
  return controller.step(last.input, measured);
}

/// Passes on the controller's part of an event, and notes it in the tick.
void instruct(LoopController& controller, const Event& event, Tick& tick) {
  if (const auto& change = event.controller) {
    controller.apply(*change);
    if (change->input_bounds) tick.input_bounds = *change->input_bounds;
    if (change->output_bounds) tick.output_bounds = *change->output_bounds;
  }
  if (event.setpoint) {
    tick.setpoint = *event.setpoint;
    controller.set_setpoint(tick.setpoint);
  }
}

/// Shows the setpoints of the next `samples` ticks, if they change. It does not look past new
/// bounds or settings, since the setpoints after them need not suit the present ones.
void preview(LoopController& controller, const Tick& tick, std::span<const Event> coming,
             int samples) {
  std::vector<Setpoint> setpoints = {tick.setpoint};
  for (const Event& event : coming) {
    const int ahead = event.at - tick.k;
    if (ahead >= samples || (event.controller && event.controller->changes_settings())) break;
    if (!event.setpoint) continue;
    setpoints.resize(ahead + 1, Setpoint(setpoints.back()));
    setpoints.back() = *event.setpoint;
  }
  if (setpoints.size() == 1) return;
  Setpoint columns;
  for (const auto& [input, output] : setpoints) {
    // An input setpoint that is only given later on is not previewed.
    if (!tick.setpoint.input.empty()) {
      columns.input.insert(columns.input.end(), input.begin(), input.end());
    }
    columns.output.insert(columns.output.end(), output.begin(), output.end());
  }
  controller.set_reference(columns);
}

}  // namespace

Summary run_closed_loop(const Scenario& scenario, LoopController& controller,
                        const std::function<void(const Tick&)>& observe) {
  const Dimensions& d = scenario.controller.dimensions;
  Rig rig(scenario);
  Scorer scorer(scenario);
  std::span<const Event> coming = scenario.events;

  Tick tick;
  tick.setpoint = scenario.setpoint;
  tick.input_bounds = input_bounds(scenario.controller);
  tick.output_bounds = output_bounds(scenario.controller);
  controller.set_setpoint(tick.setpoint);
  for (int k = 0; k < scenario.steps && all_finite(tick.true_output); ++k) {
    tick.k = k;
    for (; !coming.empty() && coming.front().at == k; coming = coming.subspan(1)) {
      rig.apply(coming.front());
      instruct(controller, coming.front(), tick);
    }
    if (scenario.preview) preview(controller, tick, coming, reference_samples(scenario.controller));
    tick.decision = k == 0 ? first_decision(controller, scenario.taught())
                           : next_decision(controller, tick, d.disturbances);
    rig.run(tick);
    scorer.add(tick);
    if (observe) observe(tick);
  }
  return scorer.finish(tick);
}

}  // namespace peddpc::tools
