#include "simulation/summary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "control/method.hpp"

namespace peddpc::tools {
namespace {

constexpr int kEndTicks = 50;

/// Whole periods are no error.
double error_of(int i, const Vector& values, const Vector& targets, const Vector& periods) {
  const double error = values[i] - targets[i];
  return i < count(periods) && periods[i] > 0 ? std::remainder(error, periods[i]) : error;
}

double mean_squared_error(const Vector& values, const Vector& targets, const Vector& periods = {}) {
  double sum = 0;
  for (int i = 0; i < count(values); ++i) {
    const double error = error_of(i, values, targets, periods);
    sum += error * error;
  }
  return sum / count(values);
}

double largest_magnitude(const Vector& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace

Quantiles quantiles(Vector values) {
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  const auto percentile = [&](std::size_t p) { return values[(p * values.size() - 1) / 100]; };
  return {percentile(50), percentile(99), values.back()};
}

int Summary::ticks_with(std::initializer_list<Status> statuses) const {
  int total = 0;
  for (const Status status : statuses) {
    if (status_counts.contains(status)) total += status_counts.at(status);
  }
  return total;
}

Scorer::Scorer(const Scenario& scenario)
    : periods_(scenario.sensor_period),
      was_within_(scenario.controller.dimensions.outputs),
      steps_(scenario.steps),
      score_last_(scenario.score_last),
      ordinary_ticks_(scenario.steps),
      end_ticks_(kEndTicks * given_stride(scenario.controller)),
      spans_(per_channel(scenario.controller.settings.output_scale, count(was_within_))),
      end_squares_(spans_.size()) {
  const Dimensions& d = scenario.controller.dimensions;
  if (is_auto(d)) {
    // Its priming has no set length, and may go on while an unstable plant runs away.
    ordinary_ticks_ = 1;
    output_scale_ = largest_magnitude(scenario.controller.settings.output_scale);
  }
  if (scenario.log) expect_outputs_like(*scenario.log, d);
}

void Scorer::expect_outputs_like(const RecordedSamples& log, const Dimensions& dimensions) {
  const int channels = dimensions.outputs + dimensions.disturbances;
  for (int i = 0; i < count(log.measured); ++i) {
    if (i % channels >= dimensions.outputs) continue;
    output_scale_ = std::fmax(output_scale_, std::abs(log.measured[i]));
  }
}

void Scorer::note_dangers(const Tick& tick) {
  const Trip trip = tick.decision.trip;
  if (trip != Trip::none && trip != trip_) summary_.trips.push_back({tick.k, trip});
  trip_ = trip;

  std::optional<Excursion>& worst = summary_.priming_excursion;
  for (int i = 0; is_priming(tick.decision.status) && i < count(tick.true_output); ++i) {
    const double value = tick.true_output[i];
    const double bound = std::clamp(value, tick.output_bounds.min[i], tick.output_bounds.max[i]);
    if (value == bound) was_within_[i] = true;
    if (was_within_[i] &&
        std::abs(value - bound) > (worst ? std::abs(worst->value - worst->bound) : 0)) {
      worst = {i, value, bound};
    }
  }
}

void Scorer::note_errors(const Tick& tick) {
  const Vector& wanted = tick.setpoint.output;
  if (tick.k == 0) first_output_ = tick.true_output;
  if (wanted != last_setpoint_ || !tick.decision.ready) {
    last_setpoint_ = wanted;
    setpoint_age_ = 0;
    for (int i = 0; i < count(spans_); ++i) {
      spans_[i] = std::max(spans_[i], std::abs(error_of(i, first_output_, wanted, periods_)));
    }
  }
  ++setpoint_age_;
  for (int i = 0; tick.k >= steps_ - end_ticks_ && i < count(spans_); ++i) {
    end_squares_[i] += std::pow(error_of(i, tick.true_output, wanted, periods_), 2);
  }
}

std::optional<Miss> Scorer::worst_miss() const {
  std::optional<Miss> worst;
  double share = 0.1;
  for (int i = 0; setpoint_age_ >= 2 * end_ticks_ && i < count(spans_); ++i) {
    const double error = std::sqrt(end_squares_[i] / end_ticks_);
    if (error <= share * spans_[i]) continue;
    share = error / spans_[i];
    worst = {i, error, end_ticks_};
  }
  return worst;
}

void Scorer::add(const Tick& tick) {
  const Decision& decision = tick.decision;
  note_dangers(tick);
  note_errors(tick);
  ++summary_.steps;
  ++summary_.status_counts[decision.status];
  ++summary_.activity_counts[decision.activity];
  if (!decision.ready && summary_.unready_ticks == tick.k) {
    ++summary_.unready_ticks;
    if (decision.status == Status::holding) ++summary_.unready_hold_ticks;
  }
  if (decision.spike_ignored) ++summary_.spikes_ignored;
  if (decision.constrained) ++summary_.constrained_ticks;
  if (decision.branch != Branch::none) ++summary_.binding_ticks;
  if (decision.sample_rejected) ++summary_.rejected_samples;
  if (decision.poorly_conditioned) ++summary_.poorly_conditioned_ticks;
  summary_.condition = std::max(summary_.condition, decision.condition);
  const bool opening = decision.status == Status::holding && summary_.opening_hold_ticks == tick.k;
  if (opening) ++summary_.opening_hold_ticks;
  const bool starting = opening || is_priming(decision.status);
  (starting ? priming_us_ : control_us_).push_back(decision.step_us);
  output_scale_ = std::max(
      {output_scale_, largest_magnitude(tick.setpoint.output), largest_magnitude(periods_)});
  // Priming starts again after a numerical failure, and by then the output may have run away.
  if (control_us_.empty() && tick.k < ordinary_ticks_) {
    output_scale_ = std::max(output_scale_, largest_magnitude(tick.true_output));
  }
  if (tick.k >= steps_ - score_last_) {
    summary_.output_mse +=
        mean_squared_error(tick.true_output, tick.setpoint.output, periods_) / score_last_;
    // Only the last sample of a stride has one.
    prediction_squares_ +=
        std::pow(decision.prediction_error, 2) * std::min(decision.stride, score_last_);
    const Vector& wanted = tick.setpoint.input;
    summary_.input_mse += wanted.empty() ? std::numeric_limits<double>::quiet_NaN()
                                         : mean_squared_error(tick.input, wanted) / score_last_;
  }
}

Summary Scorer::finish(const Tick& last) const {
  Summary summary = summary_;
  summary.last = last;
  summary.miss = worst_miss();
  summary.step_us = quantiles(control_us_.empty() ? priming_us_ : control_us_);
  summary.prediction_error = std::sqrt(prediction_squares_ / score_last_);
  if (summary.steps < steps_) {
    summary.prediction_error = summary.output_mse = summary.input_mse =
        std::numeric_limits<double>::infinity();
  }
  summary.diverged = !std::isfinite(summary.output_mse) ||
                     largest_magnitude(last.true_output) > 1000 * output_scale_;
  return summary;
}

}  // namespace peddpc::tools
