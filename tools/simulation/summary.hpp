// The figures of a closed-loop run.
#pragma once

#include <initializer_list>
#include <map>

#include "simulation/tick.hpp"

namespace peddpc::tools {

struct Quantiles {
  double median = 0;
  double p99 = 0;
  double max = 0;
};

/// By nearest rank. All are 0 if there are no values.
Quantiles quantiles(Vector values);

struct Summary {
  int steps = 0;  ///< Fewer than the scenario's if the plant's output overflowed.
  /// Means over the scored ticks and the channels of the squared distance from the setpoint. The
  /// output is taken without noise. Both are infinite if the run stopped early. Otherwise the
  /// input's is NaN if it has no setpoint.
  double output_mse = 0;
  double input_mse = 0;
  std::map<Status, int> status_counts;
  int constrained_ticks = 0;  ///< The exclusion constraint was part of the problem.
  int binding_ticks = 0;      ///< It moved the input.
  int rejected_samples = 0;
  int poorly_conditioned_ticks = 0;
  double prediction_error = 0;  ///< The RMS over the scored ticks.
  double condition = 0;         ///< The greatest.
  Quantiles step_us;            ///< Over the ticks that were not priming, if there are any.
  /// The output's error overflowed, or the output ended over 1,000 times as large as any setpoint
  /// and as any output during priming.
  bool diverged = false;
  Tick last;

  [[nodiscard]] int ticks_with(std::initializer_list<Status> statuses) const;
};

/// Builds a Summary as the ticks arrive.
class Scorer {
 public:
  Scorer(int steps, int score_last) : steps_(steps), score_last_(score_last) {}

  void add(const Tick& tick);
  [[nodiscard]] Summary finish(const Tick& last) const;

 private:
  int steps_;
  int score_last_;
  Summary summary_;
  double output_scale_ = 0;
  double prediction_squares_ = 0;
  Vector priming_us_;
  Vector control_us_;
};

}  // namespace peddpc::tools
