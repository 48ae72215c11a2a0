#include "tune/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "identify/response.hpp"

namespace peddpc::tools {
namespace {

/// No sensor is perfect, even if the log is: at least this much of an output's range is noise. The
/// window method's weights depend on it, so for that method it leaves a wide margin.
constexpr double kLeastWindowNoise = 1e-3;
constexpr double kLeastAutoNoise = 1e-5;
/// Its standard deviation, as a part of the range.
constexpr double kMostWander = 0.02;

/// Whether a rival's scaled gains are within half of the best model's. If not, the rival has a slow
/// mode of which the log says next to nothing.
bool agrees(const Surrogate& rival, const TuningProblem& problem) {
  const Matrix& best = problem.surrogates.front().gain;
  double size = 0;
  double distance = 0;
  for (int i = 0; i < count(best); ++i) {
    for (int j = 0; j < count(best[i]); ++j) {
      const double unit = problem.input_range(j) / problem.output_range(i);
      size = std::hypot(size, unit * best[i][j]);
      distance = std::hypot(distance, unit * (rival.gain[i][j] - best[i][j]));
    }
  }
  return distance <= size / 2;
}

/// Trials stay where the log has been, since the models know of nothing else. A plant that is not
/// stable was kept in balance there by the mean of its input.
void set_inputs(TuningProblem& problem, const Recording& recording) {
  for (int j = 0; j < recording.inputs; ++j) {
    const Statistics& logged = recording.statistics[j];
    const double min = std::max(logged.min, problem.goal.input_min[j]);
    const double max = std::min(logged.max, problem.goal.input_max[j]);
    problem.inputs.min.push_back(min);
    problem.inputs.max.push_back(max);
    problem.rest_input.push_back(problem.stability == Stability::stable ? (min + max) / 2
                                                                        : logged.mean);
  }
}

/// The usual gap between the values, if they keep recurring. Otherwise 0.
double resolution_of(Vector values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values);
  Vector gaps;
  for (int k = 1; k < count(values); ++k) {
    if (values[k] > values[k - 1]) gaps.push_back(values[k] - values[k - 1]);
  }
  if (gaps.empty() || 2 * count(gaps) > count(values)) return 0;
  std::ranges::sort(gaps);
  return gaps[gaps.size() / 4];
}

void set_outputs(TuningProblem& problem, const Recording& recording, const Vector& noise) {
  for (int i = 0; i < recording.outputs; ++i) {
    const Statistics& logged = recording.statistics[recording.inputs + i];
    problem.outputs.min.push_back(logged.min);
    problem.outputs.max.push_back(logged.max);
    problem.rest_output.push_back((logged.min + logged.max) / 2);
    // The noise that was seen includes the rounding.
    const double step = logged.deviation * resolution_of(recording.channels[recording.inputs + i]);
    const double own = std::sqrt(std::max(noise[i] * noise[i] - step * step / 12, 0.0));
    const double least =
        problem.goal.method == Method::window ? kLeastWindowNoise : kLeastAutoNoise;
    problem.noise.push_back(std::max(own, least * logged.range()));
    problem.resolution.push_back(step);
  }
}

/// Where a stable plant seems to wander widely, that is mostly what a linear model misses of the
/// log's large moves, and is not there at rest. Any other plant's wander has no size: it grows.
void set_wander(TuningProblem& problem, const FittedModel& wander, const Recording& recording) {
  LinearModel& model = problem.wander.emplace(in_output_units(wander, recording));
  if (problem.stability != Stability::stable) return;
  const Vector sizes = noise_gain(wander, recording.samples());
  for (int i = 0; i < recording.outputs; ++i) {
    const double size = sizes[i] * recording.statistics[recording.inputs + i].deviation;
    const double excess = std::max(size / (kMostWander * problem.output_range(i)), 1.0);
    for (double& entry : model.c[i]) entry /= excess;
  }
}

/// At most a half. It is less for a plant with a resonance that the log's inputs avoided.
double priming_share(const TuningProblem& problem, FittedModel model, const Recording& recording) {
  for (Matrix* matrix : {&model.b, &model.d}) {
    for (Vector& row : *matrix) {
      for (int j = 0; j < count(row); ++j) {
        row[j] *= problem.input_range(j) / std::sqrt(12.0) / recording.statistics[j].deviation;
      }
    }
  }
  double share = 0.5;
  const Vector sizes = noise_gain(model, problem.max_window);
  for (int i = 0; i < recording.outputs; ++i) {
    const double size = sizes[i] * recording.statistics[recording.inputs + i].deviation;
    share = std::min(share, problem.output_range(i) / 4 / size);
  }
  return share;
}

}  // namespace

TuningProblem pose_problem(const Recording& recording, const PlantEstimate& plant,
                           const TuningGoal& goal) {
  const int m = recording.inputs;
  const int p = recording.outputs;
  const FittedModel& best = plant.models.front();
  TuningProblem problem;
  problem.goal = goal;
  // Priming shakes the plant for a whole window, and the log should be able to fill one.
  problem.max_window =
      std::clamp(recording.samples() * 4 / 5, 50 * (m + 1), std::max(400, 100 * (m + 1)));
  problem.plant_order = plant.order();
  problem.dead_time = plant.dead_time;
  problem.least_order =
      std::max(plant.dead_time + 1, std::ranges::max(best.delays) + (best.order() + p - 1) / p);
  problem.stability = plant.stability;
  set_inputs(problem, recording);
  set_outputs(problem, recording, plant.noise);

  for (const FittedModel& fitted : plant.models) {
    const Surrogate surrogate = surrogate_of(fitted, plant.stability, recording);
    if (problem.surrogates.empty() || agrees(surrogate, problem)) {
      problem.surrogates.push_back(surrogate);
    }
  }
  if (plant.wander) set_wander(problem, *plant.wander, recording);
  problem.priming_share = priming_share(problem, best, recording);
  problem.own_settle = plant.stability == Stability::stable
                           ? settling_time(best, 0.1)
                           : 3 * (plant.dead_time + rise_time(plant, recording));
  problem.settle = goal.settle.value_or(std::clamp(problem.own_settle, 20, 120));
  return problem;
}

ControllerConfig basic_config(const TuningProblem& problem) {
  ControllerConfig config;
  Dimensions& d = config.dimensions;
  d.method = problem.goal.method;
  d.inputs = count(problem.rest_input);
  d.outputs = count(problem.rest_output);
  d.move_weight = true;
  config.precision = problem.goal.precision;
  OwnedSettings<double>& s = config.settings = OwnedSettings<double>::defaults(d.method);
  s.input_min = {problem.goal.input_min};
  s.input_max = {problem.goal.input_max};
  s.input_scale.resize(d.inputs);
  s.output_scale.resize(d.outputs);
  for (int j = 0; j < d.inputs; ++j) s.input_scale[j] = three_digits(problem.input_range(j) / 2);
  for (int i = 0; i < d.outputs; ++i) s.output_scale[i] = three_digits(problem.output_range(i) / 2);
  return config;
}

double rounded_to(double value, double span) {
  const double unit = std::pow(10, std::floor(std::log10(span)) - 2);
  return std::stod(fmt::format("{:.13g}", std::round(value / unit) * unit)) + 0.0;
}

}  // namespace peddpc::tools
