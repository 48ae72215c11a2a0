// Looks for a good tuning by the cross-entropy method: each round draws candidates like the best of
// the last, on new trials. A few finalists are then judged together with their neighbours.
#pragma once

#include <functional>
#include <vector>

#include "tune/problem.hpp"
#include "tune/trial.hpp"

namespace peddpc::tools {

struct Tuning {
  ControllerConfig config;
  /// Over trials that played no part in choosing it: the median of each figure, and the worst.
  TrialScore typical;
  TrialScore worst;
  int trials = 0;
  int neighbours = 0;  ///< Tunings a little off in every setting, each tried once.
  int working_neighbours = 0;
  double error_limit = 0;  ///< The `hold_error` up to which a trial counts as working.
  Scenario example;        ///< One of those trials, for `run_closed_loop` to repeat.

  [[nodiscard]] bool works() const { return worst.hold_error <= error_limit; }
};

/// The number of trials in a search, of which `progress` hears how many are done.
int search_trials();

/// The result does not depend on the number of threads. `progress` is called on the caller's.
Tuning search_tuning(const TuningProblem& problem, int threads,
                     const std::function<void(int)>& progress);

}  // namespace peddpc::tools
