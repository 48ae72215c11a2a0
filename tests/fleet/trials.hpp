// Runs each of the chosen loops: beside its PID, or through an ordeal.
#pragma once

#include <vector>

#include "figures.hpp"
#include "options.hpp"

namespace peddpc::fleet {

/// At least one result, in the order of the loops' numbers and the same for any count of threads.
/// It writes the trace, if the options name one. Throws `BadUsage`, or the first loop's failure.
std::vector<Result> run_trials(const Options& options);

struct Outcome {
  Loop loop;
  bool passed = false;
};

/// Likewise, for the ordeal that the options name.
std::vector<Outcome> run_ordeal(const Options& options);

}  // namespace peddpc::fleet
