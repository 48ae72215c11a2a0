// A log in which the inputs make only a few moves: a step, a pulse, a ramp or one sine.
#pragma once

#include <optional>
#include <vector>

#include "identify/estimate.hpp"
#include "identify/excitation.hpp"
#include "identify/lag_fit.hpp"

namespace peddpc::tools {

/// Pairs of an input and an output. This bounds the time of a fit.
inline constexpr int kMostLagPaths = 9;

/// What it shows, in the log's units and in the recording's samples.
struct StepTest {
  /// One of each for every input, output by output.
  std::vector<BasicModel<double>> paths;
  std::vector<ModelDoubt> doubts;
  Vector inputs_before;
  bool guessed_zero = false;  ///< The one input never moves, and is taken to have come from 0.
  bool from_rest = true;
  double drift = 0;  ///< See `surprises`.
  PlantEstimate plant;
};

bool is_step_test(const Recording& recording, const LogExcitation& excitation);

/// Whether all the moves of each input add up to no more than so many of its ranges.
bool travels_at_most(const Recording& recording, double ranges);

/// The recording is of `log`, and the ranges of its inputs grow to take in where they stood before.
/// There is nothing if an input does not move, or not apart from the others.
std::optional<StepTest> fit_step_test(const Log& log, Recording& recording, bool may_drift);

}  // namespace peddpc::tools
