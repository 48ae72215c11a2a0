// Something that happens during a run: to the setpoint, the plant, the controller or its wiring.
#pragma once

#include <optional>

#include "control/controller_config.hpp"
#include "plant/plant.hpp"

namespace peddpc::tools {

/// Channels count from 0. The sensors are those of the outputs, then of the disturbances.
struct Fault {
  int ticks = 0;
  Vector sensor_error{};  ///< Added to the readings. It may be empty, and need not be finite.
  std::optional<int> stuck_sensor{};
  std::optional<int> stuck_actuator{};
  /// The plant gets `dead_value` from it, and the controller is not told.
  std::optional<int> dead_actuator{};
  double dead_value = 0;
};

struct Event {
  int at = 0;  ///< The first tick whose input and whose plant step it affects.
  /// Whole, even if the file changes only its input or its output.
  std::optional<Setpoint> setpoint;
  PlantChange plant;
  std::optional<Vector> disturbance{};  ///< The level about which the disturbances vary.
  std::optional<Fault> fault{};
  std::optional<ControllerChange> controller{};  ///< It applies before the setpoint.
  std::optional<Vector> manual_input{};          ///< Applied until manual mode ends.
  /// The plant gets gain·u + load for each input u, and the controller is not told.
  std::optional<Vector> input_gain{};
  std::optional<Vector> input_load{};
};

}  // namespace peddpc::tools
