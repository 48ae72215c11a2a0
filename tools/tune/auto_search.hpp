// Chooses the few settings of the auto method, and tries them from a log and from a cold start.
#pragma once

#include <optional>

#include "log/log.hpp"
#include "tune/score.hpp"

namespace peddpc::tools {

struct AutoTuning : Tuning {
  /// The ways to start that worked. The figures are of those.
  bool from_log = false;
  bool cold = false;
};

/// The sizes and the stride, or nothing if none fit in the goal's memory. The model may be empty,
/// and the log is null if it is not one to load.
std::optional<ControllerConfig> auto_config(const TuningProblem& problem, const Paths& model,
                                            const Log* log);

/// The smallest of them all.
ControllerConfig smallest_auto_config(const TuningProblem& problem);

/// Finds the `move_weight`, and keeps the configuration's model only if a start from it works. The
/// result does not depend on the number of threads.
AutoTuning tune_auto(const TuningProblem& problem, ControllerConfig config, const Log* log,
                     int threads);

}  // namespace peddpc::tools
