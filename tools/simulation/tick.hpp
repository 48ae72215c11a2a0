// What happened on one tick of a closed loop.
#pragma once

#include "control/loop_controller.hpp"

namespace peddpc::tools {

struct Tick {
  int k = 0;
  Decision decision;  ///< The step that chose this tick's input, from the samples before it.
  Vector output;      ///< As measured.
  Vector true_output;
  Setpoint setpoint;
};

}  // namespace peddpc::tools
