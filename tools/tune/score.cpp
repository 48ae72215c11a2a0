#include "tune/score.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "control/local_controller.hpp"
#include "simulation/closed_loop.hpp"

#include "control/method.hpp"

namespace peddpc::tools {
namespace {

/// A move of the input's whole range costs as much as an error of this part of an output's range.
constexpr double kMovePrice = 0.03;
/// While it settles, the error may be this many times what it was at the step.
constexpr double kSwing = 1.3;

class TrialScorer {
 public:
  TrialScorer(const TuningProblem& problem, const Trial& trial)
      : problem_(problem),
        trial_(trial),
        ticks_(trial.scenario.steps - trial.start),
        hold_ticks_((trial.hold_end - trial.start) / 2),
        hold_squares_(problem.noise.size()) {}

  void add(const Tick& tick) {
    const double moves = squared_moves(tick.decision.input);
    const auto during = [&](int begin, int ticks) {
      return tick.k >= begin && tick.k < begin + ticks;
    };
    if (tick.k < trial_.start) return;
    const bool holding = during(trial_.hold_end - hold_ticks_, hold_ticks_);
    double error = 0;
    for (int i = 0; i < count(hold_squares_); ++i) {
      const double e = (tick.true_output[i] - tick.setpoint.output[i]) / problem_.output_range(i);
      if (holding) hold_squares_[i] += e * e;
      error = std::max(error, std::abs(e));
    }
    if (holding) hold_moves_ += moves;
    if (during(trial_.step, trial_.phase)) step_errors_.push_back(error);
    if (during(trial_.load, trial_.phase)) load_error_ = std::max(load_error_, error);
    if (tick.k >= trial_.scenario.steps - trial_.scenario.score_last) end_squares_ += error * error;

    // Priming leaves the plant in motion, so the first error says little of those to come.
    if (tick.k == trial_.start) allowed_ = std::max(kSwing * error, 0.5);
    if (tick.k == trial_.step) allowed_ = kSwing * error;
    const bool settling = during(trial_.start, trial_.settle) || during(trial_.step, trial_.settle);
    const double excess = std::max(error - (settling ? allowed_ : 0), 0.0);
    squares_ += excess * excess + kMovePrice * kMovePrice * moves;
    ++scored_;
  }

  /// What the cost would be if the rest of the run were perfect.
  [[nodiscard]] double least_cost() const { return std::sqrt(squares_ / ticks_); }

  /// Whether the ripple was too large to time the step well.
  [[nodiscard]] bool hides_step() const { return hides_step_; }

  [[nodiscard]] TrialScore finish() {
    TrialScore score{INFINITY, INFINITY, INFINITY, ticks_, INFINITY, INFINITY};
    if (!std::isfinite(squares_) || scored_ == 0) return score;
    score.cost = std::sqrt(squares_ / scored_);
    if (scored_ < ticks_) return score;
    score.hold_error = std::sqrt(std::ranges::max(hold_squares_) / hold_ticks_);
    score.hold_moves =
        std::sqrt(hold_moves_ * given_stride(trial_.scenario.controller) / hold_ticks_);
    const double ripple = 3 * score.hold_error;
    hides_step_ = 2 * ripple > step_errors_.front();
    score.settling = settling_within(0.1 * step_errors_.front() + ripple);
    score.load_error = load_error_;
    score.end_error = std::sqrt(end_squares_ / trial_.scenario.score_last);
    return score;
  }

 private:
  /// Until the error stays within the band. A wide one may hold the whole step, so it must also
  /// have been through half of its way.
  [[nodiscard]] int settling_within(double band) const {
    const auto half = std::ranges::find_if(
        step_errors_, [&](double error) { return error < step_errors_.front() / 2; });
    const auto least = static_cast<int>(half - step_errors_.begin());
    int ticks = count(step_errors_);
    while (ticks > least && step_errors_[ticks - 1] <= band) --ticks;
    return ticks;
  }

  /// The mean over the inputs.
  double squared_moves(const Vector& input) {
    double sum = 0;
    for (int j = 0; j < count(last_input_); ++j) {
      sum += std::pow((input[j] - last_input_[j]) / problem_.input_range(j), 2);
    }
    last_input_ = input;
    return sum / count(input);
  }

  const TuningProblem& problem_;
  const Trial& trial_;
  int ticks_;
  int hold_ticks_;
  int scored_ = 0;
  bool hides_step_ = false;
  double allowed_ = 0;
  double squares_ = 0;
  double hold_moves_ = 0;
  double load_error_ = 0;
  double end_squares_ = 0;
  Vector hold_squares_;
  Vector step_errors_;
  Vector last_input_;
};

struct GaveUp {};

/// 5 % of the range, and what the noisiest output's noise would leave to any controller.
double error_limit(const TuningProblem& problem) {
  double noise = 0;
  for (int i = 0; i < count(problem.noise); ++i) {
    noise = std::max(noise, problem.noise[i] / problem.output_range(i));
  }
  return std::hypot(0.05, noise);
}

TrialScore score_run(const Scenario& scenario, TrialScorer& scorer, double hopeless) {
  const auto controller = make_local_controller(scenario.controller, scenario.log.get());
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

}  // namespace

TrialScore run_trial(const TuningProblem& problem, const Trial& trial, double hopeless) {
  TrialScorer scorer(problem, trial);
  TrialScore score = score_run(trial.scenario, scorer, hopeless);
  // The window method's search runs hundreds of trials, and its ripple is mostly of its own making.
  if (scorer.hides_step() && is_auto(trial.scenario.controller.dimensions)) {
    Scenario calm = trial.scenario;
    calm.plant = trial.calm_plant;
    TrialScorer timer(problem, trial);
    score.settling = score_run(calm, timer, hopeless).settling;
  }
  return score;
}

Tuning summarise(const TuningProblem& problem, const ControllerConfig& config,
                 const std::vector<TrialScore>& scores, Scenario example) {
  Tuning tuning{config, {}, {}, count(scores), error_limit(problem), std::move(example)};
  const auto set = [&]<class Number>(Number TrialScore::*figure) {
    Vector values;
    for (const TrialScore& score : scores) values.push_back(score.*figure);
    const Quantiles spread = quantiles(values);
    tuning.typical.*figure = static_cast<Number>(spread.median);
    tuning.worst.*figure = static_cast<Number>(spread.max);
  };
  set(&TrialScore::cost);
  set(&TrialScore::hold_error);
  set(&TrialScore::hold_moves);
  set(&TrialScore::settling);
  set(&TrialScore::load_error);
  set(&TrialScore::end_error);
  return tuning;
}

}  // namespace peddpc::tools
