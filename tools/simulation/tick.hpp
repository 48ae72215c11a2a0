// What happened on one tick of a closed loop.
#pragma once

#include "control/loop_controller.hpp"

namespace peddpc::tools {

struct Tick {
  int k = 0;
  Decision decision;  ///< The step that chose this tick's input, from the samples before it.
  /// As applied, and as the controller is told: after an operator, dither, rounding or sticking.
  Vector input;
  Vector output;       ///< As measured.
  Vector disturbance;  ///< As measured, whether or not the controller gets it.
  Vector true_output;
  Setpoint setpoint;
  Bounds input_bounds;
  Bounds output_bounds;
};

}  // namespace peddpc::tools
