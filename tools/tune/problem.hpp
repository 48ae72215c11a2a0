// What a tuning is asked to do, and the stand-ins for the plant on which it is judged.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "control/controller_config.hpp"
#include "identify/estimate.hpp"
#include "plant/linear_plant.hpp"

namespace peddpc::tools {

struct TuningGoal {
  /// One an input, and each range overlaps the log's.
  Vector input_min;
  Vector input_max;
  /// Ticks in which a step of the setpoint should be complete. By default, the plant's own time.
  std::optional<int> settle;
  std::size_t max_memory = std::numeric_limits<std::size_t>::max();
  Precision precision = Precision::float64;
};

/// A fitted model in the log's units. A last state that stays at 1 carries the offsets, so that it
/// rests at the problem's `rest_input` and `rest_output`.
struct Surrogate {
  LinearModel model;
  Matrix gain;  ///< At steady state: a row for each output.
};

struct TuningProblem {
  /// All that does not depend on the search: the form, the bounds, the priming range and the
  /// scales.
  ControllerConfig base;
  std::size_t max_memory = 0;
  int max_window = 0;
  int plant_order = 0;
  int settle = 0;

  std::vector<Surrogate> surrogates;
  Vector rest_input;
  Vector rest_output;
  Vector output_range;  ///< In the log.
  Vector noise;         ///< The standard deviation assumed for each output.
};

TuningProblem pose_problem(const Recording& recording, const PlantEstimate& plant,
                           const TuningGoal& goal);

/// To three significant digits, so that the number judged is the number printed.
double three_digits(double value);

}  // namespace peddpc::tools
