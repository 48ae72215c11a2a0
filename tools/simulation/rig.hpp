// The world outside the controller: a plant with its actuators, sensors and disturbances, their
// faults, and an operator.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "scenario/scenario.hpp"
#include "simulation/dice.hpp"
#include "simulation/drive.hpp"
#include "simulation/tick.hpp"

namespace peddpc::tools {

class Rig {
 public:
  /// The scenario must outlive it.
  explicit Rig(const Scenario& scenario);

  void apply(const Event& event);
  /// Acts on the tick's decision, fills in its signals, and moves the plant on.
  void run(Tick& tick);

 private:
  void actuate(Tick& tick);
  void sense(Tick& tick);
  void disturb();

  const Scenario& scenario_;
  std::unique_ptr<Plant> plant_;
  Drive drive_;
  // A stream each, so that adding one signal leaves the others as they were.
  Dice noise_;
  Dice variation_;
  Dice dither_;
  Dice gaussian_noise_;

  Vector load_;
  Vector level_;
  Vector disturbance_;
  std::optional<Vector> manual_input_;
  std::vector<Fault> faults_;  ///< Each with the ticks that it has left.
  Vector last_input_;
  Vector last_readings_;
};

}  // namespace peddpc::tools
