// A closed-loop experiment: a plant, a controller, setpoints and events.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "control/controller_config.hpp"
#include "control/recorded_samples.hpp"
#include "plant/plant.hpp"
#include "plant/quantiser.hpp"
#include "scenario/event.hpp"

namespace peddpc::tools {

inline constexpr int kMaxSteps = 10'000'000;

struct Scenario {
  std::shared_ptr<const Plant> plant;  ///< At tick 0. A run works on a clone.
  Vector noise;                        ///< The largest measurement error of each output.
  Vector gaussian_noise;  ///< The standard deviation of a second error. It may be empty.
  Vector sensor_period;   ///< Each reading wraps into [0, period), unless that is 0.
  Quantiser sensor;
  Quantiser actuator;
  std::vector<int> delay_ticks;  ///< The dead time of each input. It may be empty.
  Matrix disturbance_matrix;  ///< E, which adds E·d to the state on every step. It may be empty.
  Vector disturbance_variation;  ///< Each disturbance is uniform within ± this of its level.
  Vector dither;  ///< The largest random change to each input after priming. It may be empty.
  ControllerConfig controller;                 ///< Its seed also seeds those random signals.
  std::shared_ptr<const RecordedSamples> log;  ///< Loaded before tick 0. It may be null.
  Setpoint setpoint;
  bool preview = false;       ///< The controller knows the setpoints within its horizon.
  std::vector<Event> events;  ///< In order of time.
  int steps = 0;
  int score_last = 0;  ///< At most `steps`.

  [[nodiscard]] int disturbances() const { return count(disturbance_variation); }
  /// Whether the controller knows the plant before tick 0.
  [[nodiscard]] bool taught() const { return log != nullptr || !controller.model.empty(); }
};

struct ScenarioSource {
  std::string path;
  /// A file whose [controller] table replaces the scenario's.
  std::optional<std::string> controller_path{};
  /// Each is "table.key=value". They apply last, in order.
  std::vector<std::string> assignments{};
  /// More of them, from --vary.
  std::vector<std::string> variations{};
};

/// Returns a scenario whose settings and setpoints the library accepts, or throws InputError.
Scenario read_scenario(const ScenarioSource& source);

}  // namespace peddpc::tools
