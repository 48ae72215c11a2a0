#include "commands/closed_loop_command.hpp"
#include "commands/commands.hpp"
#include "control/local_controller.hpp"

namespace peddpc::tools {
namespace {

Outcome run_simulate(const Arguments& arguments) {
  const Scenario scenario = read_scenario(arguments);
  const auto controller = make_local_controller(scenario.controller, scenario.log.get());
  return run_and_report(scenario, *controller, arguments);
}

}  // namespace

Command simulate_command() {
  return {"simulate", "Close the loop on a simulated plant",
          "peddpc simulate examples/four_tank.toml --set controller.epsilon=0.3 --csv run.csv",
          closed_loop_options(), run_simulate};
}

}  // namespace peddpc::tools
