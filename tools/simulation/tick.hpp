// What happened on one tick of a closed loop.
#pragma once

#include "control/loop_controller.hpp"

namespace peddpc::tools {

struct Tick {
  int k = 0;
  Decision decision;   ///< The step that chose this tick's input, from the samples before it.
  Vector input;        ///< As applied, which a fault, an operator or dither may have changed.
  Vector output;       ///< As measured.
  Vector disturbance;  ///< As measured, whether or not the controller gets it.
  Vector true_output;
  Setpoint setpoint;
  Bounds input_bounds;
  Bounds output_bounds;
};

}  // namespace peddpc::tools
