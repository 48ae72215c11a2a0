// What a tuning is asked to do, and the stand-ins for the plant on which it is judged.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "control/controller_config.hpp"
#include "identify/estimate.hpp"
#include "io/wording.hpp"
#include "tune/surrogate.hpp"

namespace peddpc::tools {

struct TuningGoal {
  /// One an input, and each range overlaps the log's.
  Vector input_min;
  Vector input_max;
  /// Ticks in which a step of the setpoint should be complete. By default, the plant's own time.
  std::optional<int> settle;
  std::size_t max_memory = std::numeric_limits<std::size_t>::max();
  Precision precision = Precision::float64;
  Method method = Method::window;
};

struct TuningProblem {
  TuningGoal goal;
  int max_window = 0;
  int plant_order = 0;
  int dead_time = 0;
  /// The past ticks that show the plant's state, dead time included.
  int least_order = 0;
  Stability stability = Stability::stable;
  int own_settle = 0;  ///< The ticks that the plant takes to follow a step, or would with help.
  int settle = 0;      ///< The goal's, or else a default for the window method.

  std::vector<Surrogate> surrogates;
  std::optional<LinearModel> wander;
  Bounds inputs;   ///< The part of the input bounds that the log has been in.
  Bounds outputs;  ///< The range of the log.
  Vector rest_input;
  Vector rest_output;
  /// The part of `inputs` over which random inputs keep the outputs within the range of the log.
  double priming_share = 0;
  Vector noise;       ///< The standard deviation assumed for each output.
  Vector resolution;  ///< The step in which each is read, or 0.

  [[nodiscard]] double input_range(int j) const { return inputs.max[j] - inputs.min[j]; }
  [[nodiscard]] double output_range(int i) const { return outputs.max[i] - outputs.min[i]; }
};

TuningProblem pose_problem(const Recording& recording, const PlantEstimate& plant,
                           const TuningGoal& goal);

/// What both methods set alike: the channels, the precision, the input bounds and the scales.
ControllerConfig basic_config(const TuningProblem& problem);

/// To the digits that three of `span` reach, for a value that may be far larger than its span.
double rounded_to(double value, double span);

}  // namespace peddpc::tools
