#include "tune/trial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "control/local_controller.hpp"
#include "simulation/closed_loop.hpp"
#include "simulation/dice.hpp"

namespace peddpc::tools {
namespace {

/// A move of the whole priming range costs as much as an error of this part of an output's range.
constexpr double kMovePrice = 0.03;
/// While it settles, the error may be this many times what it was at the step.
constexpr double kSwing = 1.3;

/// An offset from rest that the inputs can reach with room to spare, and that the log has seen.
Vector reachable_offset(const TuningProblem& problem, const Matrix& gain, Dice& dice) {
  Vector input = problem.base.settings.input_scale;
  for (double& value : input) {
    const double side = dice.symmetric();
    value *= std::copysign(0.2, side) + 0.3 * side;
  }
  Vector offset;
  double excess = 1;
  for (int i = 0; i < count(gain); ++i) {
    offset.push_back(std::inner_product(input.begin(), input.end(), gain[i].begin(), 0.0));
    excess = std::max(excess, std::abs(offset[i]) / (0.35 * problem.output_range[i]));
  }
  for (double& value : offset) value /= excess;
  return offset;
}

/// Scales what the inputs' distance from rest does, and so leaves the resting point where it is.
void vary_gains(Surrogate& surrogate, const Vector& rest_input, Dice& dice) {
  LinearModel& model = surrogate.model;
  for (int j = 0; j < count(rest_input); ++j) {
    const double factor = std::pow(kGainSpread, dice.symmetric());
    const auto vary = [&](Matrix& on_input, Matrix& on_state) {
      for (int i = 0; i < count(on_input); ++i) {
        on_state[i].back() -= (factor - 1) * on_input[i][j] * rest_input[j];
        on_input[i][j] *= factor;
      }
    };
    vary(model.b, model.a);
    vary(model.d, model.c);
    for (Vector& row : surrogate.gain) row[j] *= factor;
  }
}

class TrialScorer {
 public:
  TrialScorer(const TuningProblem& problem, const Scenario& scenario)
      : problem_(problem),
        start_(scenario.controller.dimensions.window),
        step_(scenario.events.front().at),
        ticks_(scenario.steps - start_),
        hold_squares_(problem.output_range.size()) {}

  void add(const Tick& tick) {
    const double moves = squared_moves(tick.decision.input);
    if (tick.k < start_) return;
    const bool holding = tick.k >= step_ - hold_ticks() && tick.k < step_;
    double error = 0;
    for (int i = 0; i < count(hold_squares_); ++i) {
      const double e = (tick.true_output[i] - tick.setpoint.output[i]) / problem_.output_range[i];
      if (holding) hold_squares_[i] += e * e;
      error = std::max(error, std::abs(e));
    }
    if (holding) hold_moves_ += moves;
    if (tick.k >= step_) step_errors_.push_back(error);

    // Priming leaves the plant in motion, so the first error says little of those to come.
    if (tick.k == start_) allowed_ = std::max(kSwing * error, 0.5);
    if (tick.k == step_) allowed_ = kSwing * error;
    if (tick.k == start_ + problem_.settle || tick.k == step_ + problem_.settle) allowed_ = 0;
    const double excess = std::max(error - allowed_, 0.0);
    squares_ += excess * excess + kMovePrice * kMovePrice * moves;
    ++scored_;
  }

  /// What the cost would be if the rest of the run were perfect.
  [[nodiscard]] double least_cost() const { return std::sqrt(squares_ / ticks_); }

  [[nodiscard]] TrialScore finish() const {
    TrialScore score{std::sqrt(squares_ / std::max(scored_, 1)), INFINITY, INFINITY, ticks_};
    if (scored_ < ticks_) return score;
    score.hold_error = std::sqrt(std::ranges::max(hold_squares_) / hold_ticks());
    score.hold_moves = std::sqrt(hold_moves_ / hold_ticks());
    const double band = 0.1 * step_errors_.front() + 3 * score.hold_error;
    score.settling = count(step_errors_);
    while (score.settling > 0 && step_errors_[score.settling - 1] <= band) --score.settling;
    return score;
  }

 private:
  [[nodiscard]] int hold_ticks() const { return (step_ - start_) / 2; }

  /// The mean over the inputs.
  double squared_moves(const Vector& input) {
    double sum = 0;
    for (int j = 0; j < count(last_input_); ++j) {
      sum += std::pow((input[j] - last_input_[j]) / (2 * problem_.base.settings.input_scale[j]), 2);
    }
    last_input_ = input;
    return sum / count(input);
  }

  const TuningProblem& problem_;
  int start_;
  int step_;
  int ticks_;
  int scored_ = 0;
  double allowed_ = 0;
  double squares_ = 0;
  double hold_moves_ = 0;
  Vector hold_squares_;
  Vector step_errors_;
  Vector last_input_;
};

struct GaveUp {};

}  // namespace

Scenario trial_scenario(const TuningProblem& problem, const ControllerConfig& config,
                        std::uint32_t number) {
  Dice dice(number);
  Surrogate surrogate = problem.surrogates[number % problem.surrogates.size()];
  vary_gains(surrogate, problem.rest_input, dice);
  Vector state(surrogate.model.a.size());
  state.back() = 1;
  const auto setpoint = [&, offset = reachable_offset(problem, surrogate.gain, dice)](double side) {
    Setpoint result{{}, problem.rest_output};
    for (int i = 0; i < count(offset); ++i) result.output[i] += side * offset[i];
    return result;
  };

  Scenario scenario;
  scenario.plant = std::make_shared<LinearPlant>(surrogate.model, state);
  for (const double deviation : problem.noise) {
    scenario.noise.push_back(std::numbers::sqrt3 * deviation);
  }
  scenario.controller = config;
  scenario.controller.settings.seed = number;
  scenario.setpoint = setpoint(1);
  Event& step = scenario.events.emplace_back();
  step.at = config.dimensions.window + 2 * std::max({problem.max_window, problem.settle, 300});
  step.setpoint = setpoint(-0.5);
  scenario.score_last = std::max(problem.settle, 100);
  scenario.steps = step.at + problem.settle + scenario.score_last;
  return scenario;
}

TrialScore run_trial(const TuningProblem& problem, const Scenario& scenario, double hopeless) {
  const auto controller = make_local_controller(scenario.controller);
  TrialScorer scorer(problem, scenario);
  double passes = 0;
  try {
    run_closed_loop(scenario, *controller, [&](const Tick& tick) {
      scorer.add(tick);
      passes += 1 + 0.2 * tick.decision.iterations;
      if (scorer.least_cost() > hopeless) throw GaveUp();
    });
  } catch (const GaveUp&) {
    // The scorer knows that the run was cut short.
  }
  TrialScore score = scorer.finish();
  score.work = 1e-9 * passes * static_cast<double>(controller->memory_bytes());
  return score;
}

}  // namespace peddpc::tools
