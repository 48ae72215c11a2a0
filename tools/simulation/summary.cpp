#include "simulation/summary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace peddpc::tools {
namespace {

double mean_squared_error(const Vector& values, const Vector& targets) {
  double sum = 0;
  for (int i = 0; i < count(values); ++i) {
    const double error = values[i] - targets[i];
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

void Scorer::add(const Tick& tick) {
  const Decision& decision = tick.decision;
  ++summary_.steps;
  ++summary_.status_counts[decision.status];
  if (decision.constrained) ++summary_.constrained_ticks;
  if (decision.branch != Branch::none) ++summary_.binding_ticks;
  if (decision.sample_rejected) ++summary_.rejected_samples;
  if (decision.poorly_conditioned) ++summary_.poorly_conditioned_ticks;
  summary_.condition = std::max(summary_.condition, decision.condition);
  const bool priming = decision.status == Status::priming;
  (priming ? priming_us_ : control_us_).push_back(decision.step_us);
  output_scale_ = std::max(output_scale_, largest_magnitude(tick.setpoint.output));
  // Priming starts again after a numerical failure, and by then the output may have run away.
  if (control_us_.empty()) {
    output_scale_ = std::max(output_scale_, largest_magnitude(tick.true_output));
  }
  if (tick.k >= steps_ - score_last_) {
    summary_.output_mse += mean_squared_error(tick.true_output, tick.setpoint.output) / score_last_;
    prediction_squares_ += decision.prediction_error * decision.prediction_error;
    const Vector& wanted = tick.setpoint.input;
    summary_.input_mse += wanted.empty() ? std::numeric_limits<double>::quiet_NaN()
                                         : mean_squared_error(tick.input, wanted) / score_last_;
  }
}

Summary Scorer::finish(const Tick& last) const {
  Summary summary = summary_;
  summary.last = last;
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
