// A PID with a filter, a setpoint weight and anti-windup, and the search for its tuning.
#include "pid.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "dice.hpp"

namespace peddpc::fleet {
namespace {

/// The logarithms of the gain, the integral time, the derivative time and the reading's filter,
/// and then the setpoint's weight.
using Tuning = std::array<double, 5>;

class Pid {
 public:
  Pid(const Loop& loop, const Tuning& t)
      : input_min_(loop.input_min),
        gain_((loop.loss == Loss::fan ? -kInputMax : kInputMax) * std::exp(t[0])),
        reset_(std::exp(-t[1])),
        rate_(std::exp(t[2])),
        filter_(1 / (1 + std::exp(t[3]))),
        weight_(std::clamp(t[4], 0.0, 1.0)),
        integral_(loop.start_input) {}

  double operator()(double /*applied*/, double reading, double setpoint) {
    if (!started_) {
      started_ = true;
      filtered_ = reading;
      integral_ += gain_ * (1 - weight_) * reading;
    }
    const double slope = filter_ * (reading - filtered_);
    filtered_ += slope;
    const double rest = gain_ * (weight_ * setpoint - filtered_ - rate_ * slope);
    // The integral only grows as far as it takes to reach a bound.
    integral_ =
        std::clamp(integral_ + gain_ * reset_ * (setpoint - filtered_),
                   std::min(input_min_ - rest, integral_), std::max(kInputMax - rest, integral_));
    return std::clamp(rest + integral_, input_min_, kInputMax);
  }

 private:
  double input_min_;
  double gain_;
  double reset_;
  double rate_;
  double filter_;
  double weight_;
  double integral_;
  double filtered_ = 0;
  bool started_ = false;
};

/// A random search in ever smaller steps, which starts from Skogestad's rule.
Tuning tune(const Loop& l, const Day& day) {
  constexpr int kTries = 400;
  constexpr Tuning kFirstSteps{1, 1, 1, 1, 0.3};
  const auto cost = [&](const Tuning& tuning) {
    double sum = 0;
    for (const double phase : score_day(l, day, 1, nullptr, Pid(l, tuning)).costs)
      sum += std::log(phase);
    return sum;
  };

  const double dead = l.delay + l.second_lag / 2 + (l.window + l.refresh) / 2.0 + 1;
  Tuning best{std::log(l.lag / (3 * dead)), std::log(std::min(l.lag, 12 * dead)),
              std::log(l.second_lag / 2 + 0.1), 0, 0.8};
  double least = cost(best);
  Dice dice(1);
  for (int i = 0; i < kTries; ++i) {
    const double shrink = std::pow(0.08, static_cast<double>(i) / kTries);
    Tuning tried = best;
    for (std::size_t j = 0; j < tried.size(); ++j) {
      tried[j] += dice.maybe(kFirstSteps[j] * shrink * dice.normal());
    }
    if (const double found = cost(tried); found < least) {
      least = found;
      best = tried;
    }
  }
  return best;
}

}  // namespace

Score score_tuned_pid(const Loop& loop, const Day& day, Trace* trace) {
  return score_day(loop, day, 1, trace, Pid(loop, tune(loop, day)));
}

}  // namespace peddpc::fleet
