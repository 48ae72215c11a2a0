#include "identify/step_test.hpp"

#include <algorithm>
#include <cmath>

#include "identify/realisation.hpp"
#include "identify/regression.hpp"

namespace peddpc::tools {
namespace {

/// An input that travels no further than this many of its ranges makes only a few moves. A wobble
/// within the second part of its range is no move.
constexpr double kMostTravel = 3.2;
constexpr double kWobble = 0.1;
constexpr int kFewestSamples = 15;

struct Travel {
  double distance = 0;  ///< In ranges.
  int last_move = 0;
};

Travel travel_of(const Vector& input) {
  const double range = statistics_of(input).range();
  Travel travel;
  double level = NAN;
  for (int k = 0; k < count(input); ++k) {
    if (std::isnan(level)) level = input[k];
    if (!(std::abs(input[k] - level) > kWobble * range)) continue;
    travel = {travel.distance + std::abs(input[k] - level) / range, k};
    level = input[k];
  }
  return travel;
}

Vector in_log_units(const Recording& recording, int channel) {
  const Statistics& statistics = recording.statistics[channel];
  Vector values = recording.channels[channel];
  for (double& value : values) value = statistics.mean + statistics.deviation * value;
  return values;
}

/// Also where only an output is bad, since the plant has gone on answering it.
Vector known_input(const Log& log, const Recording& recording, int input) {
  const auto first = log.inputs[input].values.begin() + recording.first;
  Vector values(first, first + recording.samples());
  const Statistics& good = recording.statistics[input];
  std::ranges::replace_if(
      values, [&](double u) { return u < good.min || u > good.max; }, NAN);
  return values;
}

/// A measured input is noisy, so this is its mean until it first moves or wobbles far.
double first_level(Vector input) {
  std::erase_if(input, [](double u) { return std::isnan(u); });
  const double wobble = kWobble * statistics_of(input).range();
  const auto end =
      std::ranges::find_if(input, [&](double u) { return std::abs(u - input.front()) > wobble; });
  const Vector start(input.begin(), end);
  // One that sets out smoothly has no level to average.
  const bool jumps = end == input.end() || std::abs(*end - end[-1]) > wobble;
  return jumps ? statistics_of(start).mean : input.front();
}

/// But for the noise of its measurement.
bool stands_still(const Recording& recording, int input) {
  const Statistics& logged = recording.statistics[input];
  return logged.deviation == 0 || (logged.deviation < 0.015 * std::abs(logged.mean) &&
                                   white_noise(recording.channels[input]) > 0.8);
}

/// It holds through bad samples.
Vector moves_from(double before, Vector input) {
  double last = 0;
  for (double& value : input) last = value = std::isnan(value) ? last : value - before;
  return input;
}

bool move_apart(const Matrix& inputs) {
  Regressors earlier;
  for (const Vector& input : inputs) {
    Vector rest = input;
    earlier.remove_from(rest.data());
    if (!(sum_of_squares(rest) > 0.01 * sum_of_squares(input))) return false;
    earlier.add(input);
  }
  return true;
}

/// A sine and its running sum give any sine of that frequency. If they leave no more than the lags
/// do, the output shows only a size and a phase, which many models share.
bool only_swings(const Vector& input, Vector output, const LagFit& fit) {
  Matrix columns(4);
  double sum = 0;
  for (int k = 0; k < count(input); ++k) {
    const Vector row{1, 1.0 * k, input[k], sum += input[k]};
    for (int i = 0; i < count(row) && !std::isnan(output[k]); ++i) columns[i].push_back(row[i]);
  }
  Regressors sines;
  for (const Vector& column : columns) sines.add(column);
  std::erase_if(output, [](double y) { return std::isnan(y); });
  sines.remove_from(output.data());
  return root_mean_square(output) < 1.2 * root_mean_square(fit.errors);
}

/// In the recording's units. Each path has states of its own.
FittedModel realised(const std::vector<LagFit>& fits, const Recording& recording) {
  FittedModel model;
  model.delays.assign(recording.inputs, recording.samples());
  for (const LagFit& fit : fits) {
    for (int j = 0; j < recording.inputs; ++j)
      model.delays[j] = std::min(model.delays[j], static_cast<int>(fit.paths[j].delay));
  }
  for (int i = 0; i < recording.outputs; ++i) {
    for (int j = 0; j < recording.inputs; ++j) {
      const Lags& path = fits[i].paths[j];
      const double size = fits[i].sizes[j] * recording.statistics[j].deviation /
                          recording.statistics[recording.inputs + i].deviation;
      Matrix numerators(recording.inputs);
      numerators[j].resize(static_cast<int>(path.delay) - model.delays[j]);
      for (const double term : path.numerator()) numerators[j].push_back(size * term);
      add_to_output(model, i, path.denominator(), numerators);
    }
  }
  return model;
}

void add_output(StepTest& test, const LagFit& fit, const Vector& output) {
  PlantEstimate& plant = test.plant;
  const Statistics logged = statistics_of(output);
  const double error = root_mean_square(fit.errors) / logged.deviation;
  plant.fit.push_back(1 - error);
  plant.noise.push_back(white_noise(fit.errors));
  Vector& prediction = plant.prediction.emplace_back(output);
  for (int k = 0; k < count(output); ++k) prediction[k] -= fit.errors[k];
  const double noise = plant.noise.back() / logged.deviation;
  const double misfit = std::sqrt(std::max(error * error - noise * noise, 0.0));
  for (int j = 0; j < count(fit.paths); ++j) {
    BasicModel<double>& path = test.paths.emplace_back(fit.paths[j].model(fit.sizes[j]));
    path.misfit = misfit;
    if (path.fit == Fit::integrator) plant.stability = Stability::integrating;
    if (path.fit == Fit::lags && 1 - misfit < kCloseFit) path.fit = Fit::poor;
    test.doubts.push_back(fit.doubts[j]);
  }
  const Lags first = std::ranges::min(fit.paths, {}, &Lags::delay);
  plant.dead_time = std::max(plant.dead_time, static_cast<int>(std::lround(first.delay)));
  test.drift = std::max(test.drift, fit.drift);
  test.from_rest = test.from_rest && fit.from_rest;
}

}  // namespace

bool is_step_test(const Recording& recording, const LogExcitation& excitation) {
  if (count_windows(recording.stretches, 1) < kFewestSamples * recording.inputs) return false;
  if (recording.inputs == 1 && (stands_still(recording, 0) || is_sine_burst(recording.channels[0])))
    return true;
  return excitation.flaw == InputFlaw::one_sine || excitation.flaw == InputFlaw::single_step ||
         travels_at_most(recording, kMostTravel);
}

bool travels_at_most(const Recording& recording, double ranges) {
  return std::all_of(recording.channels.begin(), recording.channels.begin() + recording.inputs,
                     [&](const Vector& input) { return travel_of(input).distance <= ranges; });
}

std::optional<StepTest> fit_step_test(const Log& log, Recording& recording, bool may_drift) {
  const Vector inputs_before = recording.first == 0 ? log.inputs_before : Vector();
  StepTest test;
  test.inputs_before = inputs_before;
  test.guessed_zero = inputs_before.empty() && recording.inputs == 1 && stands_still(recording, 0);
  Matrix inputs;
  int last_move = 0;
  for (int j = 0; j < recording.inputs; ++j) {
    const Vector input = known_input(log, recording, j);
    if (inputs_before.empty())
      test.inputs_before.push_back(test.guessed_zero ? 0 : first_level(input));
    inputs.push_back(moves_from(test.inputs_before[j], input));
    if (!stands_still(recording, j)) last_move = std::max(last_move, travel_of(input).last_move);
  }
  const auto is_constant = [](const Statistics& output) { return output.deviation == 0; };
  if (!move_apart(inputs) || std::any_of(recording.statistics.begin() + recording.inputs,
                                         recording.statistics.end(), is_constant)) {
    return {};
  }

  // Early moves cannot be told from a plant that was already on its way.
  const bool may_be_moving = inputs_before.empty() && 10 * last_move > recording.samples();
  std::vector<LagFit> fits;
  for (int i = 0; i < recording.outputs; ++i) {
    const Vector output = in_log_units(recording, recording.inputs + i);
    const std::optional<LagFit> found = fit_lags(inputs, output, {may_be_moving, may_drift});
    if (!found) return {};
    LagFit& fit = fits.emplace_back(*found);
    if (may_be_moving && travel_of(inputs[0]).distance > kMostTravel &&
        only_swings(inputs[0], output, fit))
      fit.doubts[0] = {INFINITY, INFINITY, INFINITY, INFINITY};
    add_output(test, fit, output);
  }
  for (int j = 0; j < recording.inputs; ++j) {
    Statistics& input = recording.statistics[j];
    const bool still = stands_still(recording, j);
    input.min = std::min(input.min, test.inputs_before[j]);
    input.max = std::max(input.max, test.inputs_before[j]);
    if (still) input.deviation = input.range() / 2;
  }
  test.plant.models = {realised(fits, recording)};
  test.plant.held_out = {0, recording.samples()};
  return test;
}

}  // namespace peddpc::tools
