#include "simulation/rig.hpp"

#include <algorithm>
#include <cmath>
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
      drive_(scenario.delay_ticks),
      noise_(stream(scenario, 0)),
      variation_(stream(scenario, 1)),
      dither_(stream(scenario, 2)),
      gaussian_noise_(stream(scenario, 3)),
      load_(plant_->states()),
      level_(scenario.disturbances()),
      disturbance_(level_) {}

void Rig::apply(const Event& event) {
  plant_->apply(event.plant);
  drive_.apply(event);
  if (event.plant.load) load_ = *event.plant.load;
  if (event.disturbance) level_ = *event.disturbance;
  if (event.fault) faults_.push_back(*event.fault);
  if (event.controller && !event.controller->manual.value_or(true)) manual_input_.reset();
  if (event.manual_input) manual_input_ = event.manual_input;
}

void Rig::run(Tick& tick) {
  actuate(tick);
  if (!disturbance_.empty()) disturb();
  const Vector delivered = drive_.deliver(tick.input, faults_);
  tick.true_output = plant_->output(delivered);
  sense(tick);
  plant_->advance(delivered);
  for (Fault& fault : faults_) --fault.ticks;
  std::erase_if(faults_, [](const Fault& fault) { return fault.ticks == 0; });
}

void Rig::actuate(Tick& tick) {
  const Status status = tick.decision.status;
  tick.input = tick.decision.input;
  if (manual_input_ && status != Status::tripped) tick.input = *manual_input_;
  if (!is_priming(status) && status != Status::manual && status != Status::tripped) {
    for (int i = 0; i < count(scenario_.dither); ++i) {
      tick.input[i] = std::clamp(tick.input[i] + scenario_.dither[i] * dither_.symmetric(),
                                 tick.input_bounds.min[i], tick.input_bounds.max[i]);
    }
  }
  scenario_.actuator.apply(tick.input);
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
  Vector readings = tick.true_output;
  for (int i = 0; i < count(readings); ++i) readings[i] += scenario_.noise[i] * noise_.symmetric();
  for (int i = 0; i < count(scenario_.gaussian_noise); ++i) {
    readings[i] += scenario_.gaussian_noise[i] * gaussian_noise_.gaussian();
  }
  scenario_.sensor.apply(readings);
  for (int i = 0; i < count(scenario_.sensor_period); ++i) {
    const double period = scenario_.sensor_period[i];
    if (period > 0) readings[i] -= period * std::floor(readings[i] / period);
  }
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
