// What the commands that close the loop on a scenario share, wherever the controller runs.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "control/loop_controller.hpp"
#include "scenario/scenario.hpp"

namespace peddpc::tools {

/// SCENARIO, --set, --controller and --csv.
std::vector<Option> closed_loop_options();

Scenario read_scenario(const Arguments& arguments);

/// Runs the loop with progress shown, writes the files asked for, and reports.
Outcome run_and_report(const Scenario& scenario, LoopController& controller,
                       const Arguments& arguments);

}  // namespace peddpc::tools
