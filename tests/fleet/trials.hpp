// Runs the controller and the PID on each of the chosen loops.
#pragma once

#include <vector>

#include "figures.hpp"
#include "options.hpp"

namespace peddpc::fleet {

/// At least one result, in the order of the loops' numbers and the same for any count of threads.
/// It writes the trace, if the options name one. Throws `BadUsage`, or the first loop's failure.
std::vector<Result> run_trials(const Options& options);

}  // namespace peddpc::fleet
