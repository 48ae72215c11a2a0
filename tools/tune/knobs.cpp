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

void fit_sizes(const TuningProblem& problem, double window_knob, ControllerConfig& config) {
  Dimensions& d = config.dimensions;
  for (;;) {
    const int least = roomy_window(d);
    d.window = whole_between(least, std::max(least, problem.max_window), window_knob);
    const bool fits = least <= problem.max_window;
    for (; fits && d.window >= least; d.window -= d.window / 20 + 1) {
      if (local_memory_bytes(config) <= problem.max_memory) return;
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
  ControllerConfig config = problem.base;
  Dimensions& d = config.dimensions;
  const int lag = (problem.plant_order + d.outputs - 1) / d.outputs;
  d.order = whole_between(lag, 24, order);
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
