// The [setpoint] table and the [[events]]: all that is asked of a controller in the course of a
// run.
#pragma once

#include <vector>

#include "scenario/scenario.hpp"
#include "scenario/table.hpp"

namespace peddpc::tools {

/// Completes a scenario that has its plant and its controller, whose dimensions gain the features
/// that the events need. The library judges every request now, so that none fails during the run.
void read_timeline(Table& setpoint, std::vector<Table> events, Scenario& scenario);

}  // namespace peddpc::tools
