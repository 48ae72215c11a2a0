#include "tune/knobs.hpp"

#include <algorithm>
#include <cmath>

#include "control/local_controller.hpp"

namespace peddpc::tools {
namespace {

double between(double least, double most, double knob) {
  return least * std::pow(most / least, std::clamp(knob, 0.0, 1.0));
}

int whole_between(int least, int most, double knob) {
  return static_cast<int>(std::lround(between(least, most, knob)));
}

/// A window near its minimum has no columns to spare for averaging the noise.
int roomy_window(const Dimensions& d) {
  return minimum_window(d) * 4 / 3;
}

/// How far an output can get from rest. A loose bound or a plant that is not stable sets no limit.
double reach(const TuningProblem& problem, int output) {
  constexpr double kFarthest = 5;
  const double most = kFarthest * problem.output_range(output);
  if (problem.stability != Stability::stable) return most;
  double sum = 0;
  for (int j = 0; j < count(problem.rest_input); ++j) {
    const double rest = problem.rest_input[j];
    sum += problem.surrogates.front().peak_gain[output][j] *
           std::max(problem.goal.input_max[j] - rest, rest - problem.goal.input_min[j]);
  }
  return std::fmin(sum, most);
}

/// All that does not depend on the search.
ControllerConfig window_config(const TuningProblem& problem) {
  ControllerConfig config = basic_config(problem);
  config.dimensions.form = Form::incremental;
  OwnedSettings<double>& s = config.settings;
  s.priming_min.clear();
  s.priming_max.clear();
  for (int j = 0; j < config.dimensions.inputs; ++j) {
    const double width = problem.priming_share * problem.input_range(j);
    const double rest = std::clamp(problem.rest_input[j], problem.inputs.min[j] + width / 2,
                                   problem.inputs.max[j] - width / 2);
    s.priming_min.push_back(rounded_to(rest - width / 2, width));
    s.priming_max.push_back(rounded_to(rest + width / 2, width));
    s.input_scale[j] = three_digits(width);
  }
  s.sensor_min.clear();
  s.sensor_max.clear();
  s.spike_limit.clear();
  for (int i = 0; i < config.dimensions.outputs; ++i) {
    // A range that is too tight blinds the controller when it is needed most. So this one is wide,
    // and takes in 0, where a plant that is switched off may rest.
    const double range = problem.output_range(i);
    const double room = std::max(reach(problem, i), range / 2) + range;
    const double rest = problem.rest_output[i];
    s.sensor_min.push_back(rounded_to(std::min(rest - room, -range / 2), 10 * range));
    s.sensor_max.push_back(rounded_to(std::max(rest + room, range / 2), 10 * range));
    s.spike_limit.push_back(
        three_digits(std::max(0.03 * range, 8 * problem.noise[i] + 2 * problem.resolution[i])));
  }
  return config;
}

void fit_sizes(const TuningProblem& problem, double window_knob, ControllerConfig& config) {
  Dimensions& d = config.dimensions;
  for (;;) {
    const int least = roomy_window(d);
    d.window = whole_between(least, std::max(least, problem.max_window), window_knob);
    const bool fits = least <= problem.max_window;
    for (; fits && d.window >= least; d.window -= d.window / 20 + 1) {
      if (local_memory_bytes(config) <= problem.goal.max_memory) return;
    }
    d.window = least;
    if (d.horizon <= 2 && d.order == 1) return;
    if (d.horizon <= 2 * d.order) d.order = std::max(d.order - 1, 1);
    --d.horizon;
  }
}

}  // namespace

ControllerConfig config_at(const TuningProblem& problem, const Knobs& knobs) {
  const auto [order, horizon, window, terminal, move, alpha, sigma, epsilon, level] = knobs;
  ControllerConfig config = window_config(problem);
  Dimensions& d = config.dimensions;
  d.order = whole_between(std::min(problem.least_order, kMaxTunedOrder), kMaxTunedOrder, order);
  d.horizon = d.order + whole_between(4, 60, horizon);
  d.terminal = static_cast<Terminal>(std::clamp(static_cast<int>(3 * terminal), 0, 2));
  fit_sizes(problem, window, config);

  OwnedSettings<double>& s = config.settings;
  s.move_weight = {Vector{three_digits(between(1e-2, 1e3, move))}};
  s.lambda_alpha = three_digits(between(1e-3, 1e3, alpha));
  s.lambda_sigma = three_digits(s.lambda_alpha * between(1e1, 1e7, sigma));
  s.epsilon = three_digits(between(0.02, 0.6, epsilon));
  s.excitation_level = three_digits(between(1, 20, level));
  return config;
}

}  // namespace peddpc::tools
