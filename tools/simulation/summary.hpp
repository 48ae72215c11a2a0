// The figures of a closed-loop run.
#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <vector>

#include "scenario/scenario.hpp"
#include "simulation/tick.hpp"

namespace peddpc::tools {

struct Quantiles {
  double median = 0;
  double p99 = 0;
  double max = 0;
};

/// By nearest rank. All are 0 if there are no values.
Quantiles quantiles(Vector values);

struct TripEvent {
  int tick = 0;  ///< The first with the safe input.
  Trip reason = Trip::none;
};

/// The farthest that priming took an output beyond a bound that it had been within.
struct Excursion {
  int output = 0;
  double value = 0;
  double bound = 0;
};

/// An output that ended far from its setpoint.
struct Miss {
  int output = 0;
  double error = 0;  ///< The RMS over the last ticks.
  int ticks = 0;
};

struct Summary {
  int steps = 0;  ///< Fewer than the scenario's if the plant's output overflowed.
  /// Means over the scored ticks and the channels of the squared distance from the setpoint. The
  /// output is taken without noise. Both are infinite if the run stopped early. Otherwise the
  /// input's is NaN if it has no setpoint.
  double output_mse = 0;
  double input_mse = 0;
  std::map<Status, int> status_counts;
  /// From tick 0 on, a controller that loaded a log holds its input until it knows the state.
  int opening_hold_ticks = 0;
  std::map<Activity, int> activity_counts;
  int unready_ticks = 0;       ///< From tick 0 on, until the controller had learned enough.
  int unready_hold_ticks = 0;  ///< Those of them on which it held its input.
  int spikes_ignored = 0;
  std::vector<TripEvent> trips;
  std::optional<Excursion> priming_excursion;
  /// The worst that is off by over a tenth of its `output_scale` and of the way from its start to
  /// the farthest setpoint. There is none if the run ends soon after a new setpoint.
  std::optional<Miss> miss;
  int constrained_ticks = 0;  ///< The exclusion constraint was part of the problem.
  int binding_ticks = 0;      ///< It moved the input.
  int rejected_samples = 0;
  int poorly_conditioned_ticks = 0;
  double prediction_error = 0;  ///< The RMS over the scored ticks, or their strides.
  double condition = 0;         ///< The greatest.
  Quantiles step_us;            ///< Over the ticks after priming or that hold, if there are any.
  /// The output's error overflowed, or the output ended over 1,000 times as large as any setpoint
  /// and as any output during priming, in the log or during the opening hold. The auto method
  /// has its first output and `output_scale` in place of priming.
  bool diverged = false;
  Tick last;

  [[nodiscard]] int ticks_with(std::initializer_list<Status> statuses) const;
};

/// Builds a Summary as the ticks arrive.
class Scorer {
 public:
  explicit Scorer(const Scenario& scenario);

  void add(const Tick& tick);
  [[nodiscard]] Summary finish(const Tick& last) const;

 private:
  /// A run that does not prime takes the ordinary size of the outputs from its log.
  void expect_outputs_like(const RecordedSamples& log, const Dimensions& dimensions);
  void note_dangers(const Tick& tick);
  void note_errors(const Tick& tick);
  [[nodiscard]] std::optional<Miss> worst_miss() const;

  Vector periods_;  ///< Of the sensors.
  std::vector<bool> was_within_;
  Trip trip_ = Trip::none;
  int steps_;
  int score_last_;
  /// Only the outputs of this many first ticks can count as ordinary.
  int ordinary_ticks_;
  Summary summary_;
  double output_scale_ = 0;
  double prediction_squares_ = 0;
  Vector priming_us_;
  Vector control_us_;
  int end_ticks_;
  Vector first_output_;
  Vector last_setpoint_;
  int setpoint_age_ = 0;
  Vector spans_;
  Vector end_squares_;
};

}  // namespace peddpc::tools
