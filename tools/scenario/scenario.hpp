// A closed-loop experiment: a plant, a controller, setpoints and events.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "control/controller_config.hpp"
#include "plant/plant.hpp"

namespace peddpc::tools {

struct Event {
  int at = 0;  ///< The first tick whose input and whose plant step it affects.
  /// Whole, even if the file changes only its input or its output.
  std::optional<Setpoint> setpoint;
  PlantChange plant;
};

struct Scenario {
  std::shared_ptr<const Plant> plant;  ///< At tick 0. A run works on a clone.
  Vector noise;                        ///< The largest measurement error of each output.
  ControllerConfig controller;         ///< Its seed also seeds the noise.
  Setpoint setpoint;
  std::vector<Event> events;  ///< In order of time.
  int steps = 0;
  int score_last = 0;  ///< At most `steps`.
};

struct ScenarioSource {
  std::string path;
  /// A file whose [controller] table replaces the scenario's.
  std::optional<std::string> controller_path{};
  /// Each is "table.key=value". They apply last, in order.
  std::vector<std::string> assignments{};
};

/// Returns a scenario whose settings and setpoints the library accepts, or throws InputError.
Scenario read_scenario(const ScenarioSource& source);

}  // namespace peddpc::tools
