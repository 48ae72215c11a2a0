// Runs a trial, and says how the controller did.
#pragma once

#include <limits>
#include <vector>

#include "tune/trial.hpp"

namespace peddpc::tools {

/// Errors are in ranges of the outputs, without noise, and moves in ranges of the inputs.
struct TrialScore {
  /// The RMS of the error beyond what the settling time allows, and a little of the moves.
  double cost = 0;
  double hold_error = 0;  ///< The RMS error of the worst output, in the second half of the hold.
  double hold_moves = 0;  ///< The RMS move at that time.
  int settling = 0;       ///< Ticks until the step was 90 % complete, but for the usual ripple.
  double load_error = 0;  ///< The largest error after the load step.
  double end_error = 0;   ///< The RMS error once all is over.
  /// A measure of the computing time that is the same on every machine: the controller's memory,
  /// once for each tick and in part for each iteration, in gigabytes.
  double work = 0;

  [[nodiscard]] double lasting_error() const { return std::max(hold_error, end_error); }
};

/// Gives up once the cost is sure to pass `hopeless`. The errors are then infinite, and the cost is
/// the higher the sooner it gave up.
TrialScore run_trial(const TuningProblem& problem, const Trial& trial,
                     double hopeless = std::numeric_limits<double>::infinity());

/// A controller, and how it did in trials that played no part in choosing it.
struct Tuning {
  ControllerConfig config;
  TrialScore typical;  ///< The median of each figure.
  TrialScore worst;
  int trials = 0;
  double error_limit = 0;  ///< The `lasting_error` up to which a trial counts as working.
  Scenario example;        ///< One of those trials, for `run_closed_loop` to repeat.

  [[nodiscard]] bool works() const { return worst.lasting_error() <= error_limit; }
  /// It holds a setpoint, usually recovers from the upsets, and is never lost.
  [[nodiscard]] bool mostly_works() const {
    return std::max(worst.hold_error, typical.end_error) <= error_limit && worst.end_error < 1;
  }
};

Tuning summarise(const TuningProblem& problem, const ControllerConfig& config,
                 const std::vector<TrialScore>& scores, Scenario example);

}  // namespace peddpc::tools
