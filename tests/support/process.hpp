// The auto method on a plant with two lags and a dead time, in the units of a heater: an input of 0
// to 100, and an output that starts at 0.
#pragma once

#include <cmath>
#include <deque>

#include "support/auto_loop.hpp"

namespace peddpc::test {

/// Times are in samples.
class Process {
 public:
  Process(double given_gain, double lag, double second_lag, int dead_time)
      : gain(given_gain),
        first_rate_(-std::expm1(-1 / lag)),
        second_rate_(-std::expm1(-1 / second_lag)),
        pipe_(static_cast<std::size_t>(dead_time)) {}

  /// Returns the output that was read with this input, which shows in the next one at the earliest.
  double apply(double input) {
    const double read = output;
    pipe_.push_back(std::max(input - dead_zone, 0.0));
    inner += first_rate_ * (gain * pipe_.front() + load - inner);
    output += second_rate_ * (inner - output);
    pipe_.pop_front();
    return read;
  }

  double gain;
  double dead_zone = 0;
  double load = 0;
  double inner = 0;
  double output = 0;

 private:
  double first_rate_;
  double second_rate_;
  std::deque<double> pipe_;
};

/// An oven whose step takes about 1,000 samples.
inline Process slow_process() {
  return {1, 300, 30, 12};
}

inline Tuning process_tuning() {
  Tuning tuning = auto_tuning();
  tuning.input_min = number(0);
  tuning.input_max = number(100);
  tuning.output_scale = number(30);
  return tuning;
}

inline Dimensions process_dimensions() {
  Dimensions d = auto_dimensions(1, 1, 0);
  d.rate_limits = d.output_bounds = true;
  return d;
}

/// With a setpoint of 40, and noise of up to 0.1.
class ProcessLoop {
 public:
  explicit ProcessLoop(Process given = slow_process(), Tuning tuning = process_tuning())
      : process(std::move(given)), loop(two_lags(), 0, std::move(tuning), 1, process_dimensions()) {
    loop.want(40);
  }

  [[nodiscard]] double input() const { return loop.decision.input[0]; }
  /// The reading has this error beside its noise.
  const Decision& tick(double error = 0) { return tick_at(input(), error); }
  const Decision& tick_at(double applied, double error = 0) {
    const double reading = process.apply(applied) + loop.random.uniform(-0.1, 0.1) + error;
    peak = std::max(peak, process.output);
    return loop.step(values({applied}), values({reading}));
  }
  const Decision& run(int samples) {
    for (int k = 0; k < samples; ++k) tick();
    return loop.decision;
  }
  /// The largest distance from the setpoint over the next samples.
  double error_over(int samples) {
    double largest = 0;
    for (int k = 0; k < samples; ++k) {
      tick();
      largest = std::max(largest, std::abs(process.output - loop.output_setpoint[0]));
    }
    return largest;
  }

  Process process;
  SingleLoop loop;
  double peak = -kInf;  ///< Of the output.
};

}  // namespace peddpc::test
