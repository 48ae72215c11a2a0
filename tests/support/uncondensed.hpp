// One tick's problem as docs/formulations.md states it, with α, σ and the whole planned trajectory
// as variables, built from the loop's record. It shares no algebra with the controller.
#pragma once

#include "support/loop.hpp"

namespace peddpc::test {

struct Plan {
  MatrixXd inputs;  ///< One column a tick.
  MatrixXd outputs;
  double cost = kInf;
  int active = 0;  ///< Limits that it touches.
};

/// The best plan after the loop's last step, under the plane that the step reported. `reference`
/// holds the wanted outputs, one column for each tick of the horizon.
Plan best_plan(const Loop& loop, const MatrixXd& reference);

}  // namespace peddpc::test
