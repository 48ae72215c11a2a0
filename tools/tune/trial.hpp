// One closed-loop run of a candidate on a surrogate. The controller primes, holds a setpoint until
// its window has long held nothing but its own doing, and then follows a step.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "scenario/scenario.hpp"
#include "simulation/tick.hpp"
#include "tune/problem.hpp"

namespace peddpc::tools {

/// The gain of each input is off by up to this factor either way.
inline constexpr double kGainSpread = 1.25;

/// Errors are in ranges of the outputs, without noise, and moves in priming ranges.
struct TrialScore {
  /// The RMS of the error beyond what the settling time allows, and a little of the moves.
  double cost = 0;
  double hold_error = 0;  ///< The RMS error of the worst output, in the second half of the hold.
  double hold_moves = 0;  ///< The RMS move at that time.
  int settling = 0;       ///< Ticks until the step was 90 % complete, but for the usual ripple.
  /// A measure of the computing time that is the same on every machine: the controller's memory,
  /// once for each tick and in part for each iteration, in gigabytes.
  double work = 0;
};

/// The trial of this number, which sets the surrogate, its gains, the setpoints and the noise.
Scenario trial_scenario(const TuningProblem& problem, const ControllerConfig& config,
                        std::uint32_t number);

/// Gives up once the cost is sure to pass `hopeless`. The errors are then infinite, and the cost is
/// the higher the sooner it gave up.
TrialScore run_trial(const TuningProblem& problem, const Scenario& scenario,
                     double hopeless = std::numeric_limits<double>::infinity());

}  // namespace peddpc::tools
