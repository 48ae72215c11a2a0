#include "tune/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace peddpc::tools {
namespace {

/// No sensor is perfect, even if the log is: at least this much of an output's range is noise.
constexpr double kLeastNoise = 0.001;
constexpr int kStepResponseTicks = 2000;

LinearModel in_log_units(const FittedModel& fitted, const Recording& recording,
                         const TuningProblem& problem) {
  const int n = fitted.order();
  const int m = recording.inputs;
  LinearModel model{fitted.a, fitted.b, fitted.c, fitted.d, Matrix(n + 1, Vector(m))};
  // Rescales one row of B or D, and returns what it makes of the resting input.
  const auto rescale = [&](Vector& row, double unit) {
    double at_rest = 0;
    for (int j = 0; j < m; ++j) {
      row[j] *= unit / recording.statistics[j].deviation;
      at_rest += row[j] * problem.rest_input[j];
    }
    return at_rest;
  };
  for (int i = 0; i < n; ++i) model.a[i].push_back(-rescale(model.b[i], 1));
  model.a.emplace_back(n + 1).back() = 1;
  model.b.emplace_back(m);
  for (int i = 0; i < recording.outputs; ++i) {
    const double unit = recording.statistics[m + i].deviation;
    for (double& entry : model.c[i]) entry *= unit;
    model.c[i].push_back(problem.rest_output[i] - rescale(model.d[i], unit));
  }
  return model;
}

/// The outputs on each tick after a unit step of one input.
Matrix step_response(const LinearModel& model, int input) {
  LinearPlant plant(model, Vector(model.a.size()));
  Vector step(plant.inputs());
  step[input] = 1;
  Matrix outputs(kStepResponseTicks);
  for (Vector& output : outputs) {
    output = plant.output(step);
    plant.advance(step);
  }
  return outputs;
}

/// Until the response stays within 10 % of its largest distance from where it ends.
int settling_ticks(const Matrix& response, const Vector& ranges) {
  Vector distances;
  for (const Vector& output : response) {
    double& distance = distances.emplace_back();
    for (int i = 0; i < count(output); ++i) {
      distance = std::max(distance, std::abs(output[i] - response.back()[i]) / ranges[i]);
    }
  }
  const double band = 0.1 * std::ranges::max(distances);
  while (!distances.empty() && distances.back() <= band) distances.pop_back();
  return count(distances);
}

Matrix steady_gain(const LinearModel& model) {
  Matrix gain(model.c.size());
  for (int j = 0; j < count(model.b.front()); ++j) {
    const Vector last = step_response(model, j).back();
    for (int i = 0; i < count(gain); ++i) gain[i].push_back(last[i]);
  }
  return gain;
}

/// Whether a rival's scaled gains are within half of the best model's. If not, the rival has a slow
/// mode of which the log says next to nothing.
bool agrees(const Surrogate& rival, const TuningProblem& problem) {
  const Matrix& best = problem.surrogates.front().gain;
  double size = 0;
  double distance = 0;
  for (int i = 0; i < count(best); ++i) {
    for (int j = 0; j < count(best[i]); ++j) {
      const double unit = problem.base.settings.input_scale[j] / problem.output_range[i];
      size = std::hypot(size, unit * best[i][j]);
      distance = std::hypot(distance, unit * (rival.gain[i][j] - best[i][j]));
    }
  }
  return distance <= size / 2;
}

/// Priming stays where the log has been, since the models know of nothing else.
void set_inputs(TuningProblem& problem, const Recording& recording, const TuningGoal& goal) {
  OwnedSettings<double>& s = problem.base.settings;
  s.input_min = s.priming_min = {goal.input_min};
  s.input_max = s.priming_max = {goal.input_max};
  s.input_scale.clear();
  for (int j = 0; j < recording.inputs; ++j) {
    const Statistics& logged = recording.statistics[j];
    const double min = s.priming_min[j] = std::max(logged.min, goal.input_min[j]);
    const double max = s.priming_max[j] = std::min(logged.max, goal.input_max[j]);
    s.input_scale.push_back(three_digits((max - min) / 2));
    problem.rest_input.push_back((min + max) / 2);
  }
}

void set_outputs(TuningProblem& problem, const Recording& recording, const Vector& noise) {
  problem.base.settings.output_scale.clear();
  for (int i = 0; i < recording.outputs; ++i) {
    const Statistics& logged = recording.statistics[recording.inputs + i];
    problem.base.settings.output_scale.push_back(three_digits(logged.range() / 2));
    problem.rest_output.push_back((logged.min + logged.max) / 2);
    problem.output_range.push_back(logged.range());
    problem.noise.push_back(std::max(noise[i], kLeastNoise * logged.range()));
  }
}

}  // namespace

TuningProblem pose_problem(const Recording& recording, const PlantEstimate& plant,
                           const TuningGoal& goal) {
  const int m = recording.inputs;
  TuningProblem problem;
  problem.base.dimensions.inputs = m;
  problem.base.dimensions.outputs = recording.outputs;
  problem.base.dimensions.form = Form::incremental;
  problem.base.dimensions.move_weight = true;
  problem.base.precision = goal.precision;
  problem.max_memory = goal.max_memory;
  // Priming shakes the plant for a whole window, and the log should be able to fill one.
  problem.max_window =
      std::clamp(recording.samples() * 4 / 5, 50 * (m + 1), std::max(400, 100 * (m + 1)));
  problem.plant_order = plant.order();
  set_inputs(problem, recording, goal);
  set_outputs(problem, recording, plant.noise);

  for (const FittedModel& fitted : plant.models) {
    const LinearModel model = in_log_units(fitted, recording, problem);
    const Surrogate surrogate{model, steady_gain(model)};
    if (problem.surrogates.empty() || agrees(surrogate, problem)) {
      problem.surrogates.push_back(surrogate);
    }
  }
  int own_settle = 0;
  for (int j = 0; j < m; ++j) {
    const Matrix response = step_response(problem.surrogates.front().model, j);
    own_settle = std::max(own_settle, settling_ticks(response, problem.output_range));
  }
  problem.settle = goal.settle.value_or(std::clamp(own_settle, 20, 120));
  return problem;
}

double three_digits(double value) {
  return std::stod(fmt::format("{:.3g}", value));
}

}  // namespace peddpc::tools
