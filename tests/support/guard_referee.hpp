// The promises of docs/safety.md, for a test to hold a controller to on every tick.
#pragma once

#include <algorithm>
#include <deque>

#include "support/loop.hpp"

namespace peddpc::test {

/// Turns on a random choice of the checks, for inputs in [−1, 1].
inline void arm_at_random(Tuning& tuning, Random& random) {
  const auto chosen = [&] { return random.integer(0, 1) == 0; };
  if (chosen()) tuning.trip_min = number(-3);
  if (chosen()) tuning.trip_max = number(0.875);
  if (chosen()) tuning.blind_limit = random.integer(1, 10);
  if (chosen()) tuning.priming_limit = random.integer(30, 400);
  if (chosen()) tuning.saturation_limit = random.integer(3, 30);
  tuning.saturation_margin = number(0.0625);
  tuning.safe_input = number(0.125);
}

class GuardReferee {
 public:
  /// What passed on one step.
  struct Tick {
    Status status;
    Trip trip;
    bool ready;
    bool rejected;
    bool ignored;
    bool manual;
    int ticks;  ///< 1, and any that were skipped.
    VectorXd input;
    VectorXd readings;
    VectorXd setpoint;
  };

  /// The tuning must outlive it.
  explicit GuardReferee(const Tuning& tuning) : tuning_(tuning) {}

  [[nodiscard]] bool tripped() const { return trip_ != Trip::none; }
  void reset() {
    trip_ = Trip::none;
    start_counting();
  }

  /// Returns the promise that was broken, or null.
  const char* judge(const Tick& tick) {
    const Trip beyond = beyond_limits(tick.readings.head(tick.setpoint.size()));
    if ((tick.status == Status::tripped) != (tick.trip != Trip::none))
      return "a trip without its status";
    if (tick.trip != Trip::none && (tick.input.array() != tuning_.safe_input(0)).any()) {
      return "a trip without the safe input";
    }
    if (tripped()) return tick.trip == trip_ ? nullptr : "a trip that did not last";
    trip_ = tick.trip;
    if (beyond != Trip::none) return trip_ == beyond ? nullptr : "no trip beyond a limit";
    if (tick.manual) {
      start_counting();
      return tripped() ? "a trip in manual mode" : nullptr;
    }
    count(tick);
    return tripped() ? unfounded() : overdue();
  }

 private:
  void start_counting() {
    blind_ = rejected_ = unplanned_ = unready_ = off_ = 0;
    saturated_errors_.clear();
  }

  Trip beyond_limits(const VectorXd& readings) {
    if (last_.size() == 0) last_ = VectorXd::Zero(readings.size());
    const auto credible = [&](double x) { return x > -1e12 && x <= tuning_.sensor_max(0); };
    Trip trip = Trip::none;
    for (auto i = readings.size() - 1; i >= 0; --i) {
      if (!credible(readings[i]) && credible(last_[i])) continue;
      if (readings[i] < tuning_.trip_min(0)) trip = Trip::output_low;
      if (readings[i] > tuning_.trip_max(0)) trip = Trip::output_high;
    }
    last_ = readings;
    return trip;
  }

  void count(const Tick& tick) {
    const bool planned = tick.status >= Status::optimal && tick.status <= Status::iteration_limit;
    const bool good = !tick.rejected && !tick.ignored;
    blind_ = good ? 0 : blind_ + tick.ticks;
    rejected_ = good ? 0 : rejected_ + (tick.rejected ? tick.ticks : 0);
    unplanned_ = planned ? 0 : unplanned_ + tick.ticks;
    unready_ = tick.ready ? 0 : unready_ + tick.ticks;
    const VectorXd errors =
        (tick.readings.head(tick.setpoint.size()) - tick.setpoint) / tuning_.saturation_margin(0);
    const double error = errors.cwiseAbs().maxCoeff();
    const bool same_setpoint = setpoint_.size() > 0 && setpoint_ == tick.setpoint;
    setpoint_ = tick.setpoint;

    const bool held = good && error < 0.99;
    off_ = held && held_ && same_setpoint ? 0 : off_ + tick.ticks;
    held_ = held;

    const bool saturated =
        good && tick.ready && error > 1.01 && error < 1e4 && tick.input.cwiseAbs().maxCoeff() == 1;
    if (!saturated || !same_setpoint) saturated_errors_.clear();
    if (saturated) saturated_errors_.push_back(errors);
  }

  static bool beyond(int limit, int ticks) { return limit > 0 && ticks > limit; }

  [[nodiscard]] const char* unfounded() const {
    const bool saturation = trip_ == Trip::runaway || trip_ == Trip::no_answer;
    const bool founded = (trip_ == Trip::blind && beyond(tuning_.blind_limit, blind_)) ||
                         (trip_ == Trip::priming && beyond(tuning_.priming_limit, unplanned_)) ||
                         (saturation && beyond(tuning_.saturation_limit, off_));
    return founded ? nullptr : "a trip without its cause";
  }

  const char* overdue() {
    if (beyond(tuning_.blind_limit, rejected_)) return "no trip though blind";
    if (beyond(tuning_.priming_limit, unready_)) return "no trip though priming for too long";
    // One count may have begun before these ticks, and have ended in progress.
    const std::size_t enough = 2 * (std::size_t{1} + tuning_.saturation_limit);
    if (saturated_errors_.size() > enough) saturated_errors_.pop_front();
    if (tuning_.saturation_limit == 0 || saturated_errors_.size() < enough) return nullptr;
    const VectorXd& first = saturated_errors_.front();
    const auto still = [&](const VectorXd& errors) { return distance(errors, first) < 0.45; };
    const bool stuck = first.cwiseAbs().maxCoeff() > 1.5 &&
                       std::all_of(saturated_errors_.begin(), saturated_errors_.end(), still);
    return stuck ? "no trip though saturated" : nullptr;
  }

  const Tuning& tuning_;
  Trip trip_ = Trip::none;
  VectorXd last_;
  VectorXd setpoint_;
  bool held_ = false;  ///< The last readings were all within their margins.
  // Ticks in a row: without a good sample, and those of them that were rejected; without a plan;
  // before it was ready; and off the setpoint.
  int blind_ = 0;
  int rejected_ = 0;
  int unplanned_ = 0;
  int unready_ = 0;
  int off_ = 0;
  std::deque<VectorXd> saturated_errors_;  ///< In margins.
};

}  // namespace peddpc::test
