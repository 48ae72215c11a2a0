// Runs a controller against a scenario's plant, tick by tick.
#pragma once

#include <functional>

#include "control/loop_controller.hpp"
#include "scenario/scenario.hpp"
#include "simulation/summary.hpp"
#include "simulation/tick.hpp"

namespace peddpc::tools {

/// `controller` must be freshly configured, and have loaded the scenario's log if it has one. The
/// run stops early, after the tick, if the plant's output is no longer finite.
Summary run_closed_loop(const Scenario& scenario, LoopController& controller,
                        const std::function<void(const Tick&)>& observe = {});

}  // namespace peddpc::tools
