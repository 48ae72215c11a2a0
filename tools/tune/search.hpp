// Looks for a good window controller by the cross-entropy method: each round draws candidates like
// the best of the last, on new trials. A few finalists are then judged together with their
// neighbours.
#pragma once

#include <functional>

#include "tune/score.hpp"

namespace peddpc::tools {

struct WindowTuning : Tuning {
  int neighbours = 0;  ///< Tunings a little off in every setting, each tried once.
  int working_neighbours = 0;
};

/// The number of trials in a search, of which `progress` hears how many are done.
int search_trials();

/// The result does not depend on the number of threads. `progress` is called on the caller's.
WindowTuning search_tuning(const TuningProblem& problem, int threads,
                           const std::function<void(int)>& progress);

}  // namespace peddpc::tools
