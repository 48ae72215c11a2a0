// What the commands that close the loop on a scenario share, wherever the controller runs.
#pragma once

#include <functional>
#include <vector>

#include "cli/command.hpp"
#include "control/loop_controller.hpp"
#include "scenario/scenario.hpp"

namespace peddpc::tools {

/// SCENARIO, --set and --controller.
std::vector<Option> scenario_options();
/// Those, --csv, --report and --log.
std::vector<Option> closed_loop_options();

/// Adds --log and the choice of its columns.
std::vector<Option> with_starting_log(std::vector<Option> options);

ScenarioSource scenario_source(const Arguments& arguments);
/// With what its controller loads of --log.
Scenario read_scenario(const Arguments& arguments);

/// Runs the loop with progress shown, writes the files asked for, and reports. `amend` may add to
/// the outcome before it goes into the page.
Outcome run_and_report(const Scenario& scenario, LoopController& controller,
                       const Arguments& arguments, const std::function<void(Outcome&)>& amend = {});

}  // namespace peddpc::tools
