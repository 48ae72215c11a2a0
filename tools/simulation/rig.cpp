#include "simulation/rig.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

namespace peddpc::tools {
namespace {

Dice stream(const Scenario& scenario, std::uint64_t number) {
  return Dice(number << 32U | scenario.controller.settings.seed);
}

/// On the first tick there is no earlier value to stick at.
void stick(std::optional<int> channel, const Vector& last, Vector& values) {
  if (channel && !last.empty()) values[*channel] = last[*channel];
}

}  // namespace

Rig::Rig(const Scenario& scenario)
    : scenario_(scenario),
      plant_(scenario.plant->clone()),
      noise_(stream(scenario, 0)),
      variation_(stream(scenario, 1)),
      dither_(stream(scenario, 2)),
      load_(plant_->states()),
      level_(scenario.disturbances()),
      disturbance_(level_) {}

void Rig::apply(const Event& event) {
  plant_->apply(event.plant);
  if (event.plant.load) load_ = *event.plant.load;
  if (event.disturbance) level_ = *event.disturbance;
  if (event.fault) faults_.push_back(*event.fault);
  if (event.controller && !event.controller->manual.value_or(true)) manual_input_.reset();
  if (event.manual_input) manual_input_ = event.manual_input;
}

void Rig::run(Tick& tick) {
  actuate(tick);
  if (!disturbance_.empty()) disturb();
  sense(tick);
  plant_->advance(tick.input);
  for (Fault& fault : faults_) --fault.ticks;
  std::erase_if(faults_, [](const Fault& fault) { return fault.ticks == 0; });
}

void Rig::actuate(Tick& tick) {
  tick.input = manual_input_.value_or(tick.decision.input);
  const Status status = tick.decision.status;
  if (status != Status::priming && status != Status::manual) {
    for (int i = 0; i < count(scenario_.dither); ++i) {
      tick.input[i] = std::clamp(tick.input[i] + scenario_.dither[i] * dither_.symmetric(),
                                 tick.input_bounds.min[i], tick.input_bounds.max[i]);
    }
  }
  for (const Fault& fault : faults_) stick(fault.stuck_actuator, last_input_, tick.input);
  last_input_ = tick.input;
}

void Rig::disturb() {
  for (int i = 0; i < count(level_); ++i) {
    disturbance_[i] = level_[i] + scenario_.disturbance_variation[i] * variation_.symmetric();
  }
  Vector load = load_;
  for (int i = 0; i < count(load); ++i) {
    const Vector& row = scenario_.disturbance_matrix[i];
    load[i] = std::inner_product(row.begin(), row.end(), disturbance_.begin(), load[i]);
  }
  plant_->apply({{}, load});
}

void Rig::sense(Tick& tick) {
  tick.true_output = plant_->output(tick.input);
  Vector readings = tick.true_output;
  for (int i = 0; i < count(readings); ++i) readings[i] += scenario_.noise[i] * noise_.symmetric();
  readings.insert(readings.end(), disturbance_.begin(), disturbance_.end());
  for (const Fault& fault : faults_) {
    for (int i = 0; i < count(fault.sensor_error); ++i) readings[i] += fault.sensor_error[i];
  }
  for (const Fault& fault : faults_) stick(fault.stuck_sensor, last_readings_, readings);
  const auto first_disturbance = readings.begin() + plant_->outputs();
  tick.output.assign(readings.begin(), first_disturbance);
  tick.disturbance.assign(first_disturbance, readings.end());
  last_readings_ = std::move(readings);
}

}  // namespace peddpc::tools
