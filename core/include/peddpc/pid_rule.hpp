// The rule by which the program and the Python package turn a model into PI and PID gains. It is
// SIMC, from Skogestad, "Simple analytic rules for model reduction and PID controller tuning",
// Journal of Process Control 13 (2003).
#pragma once

#include <algorithm>

#include "peddpc/model.hpp"

namespace peddpc::detail {

/// In samples: u = kp · e + ki · Σe − kd · (the reading's change in a sample), where e is the
/// setpoint less the reading.
struct PidGains {
  double kp;
  double ki;
  double kd;
};

/// Without `derivative`, half of the second lag counts as dead time, and half as the first lag.
inline PidGains pid_gains(const BasicModel<double>& model, bool derivative) {
  // Skogestad's tight tuning has 1. More allows for a gain that varies over the range.
  constexpr double kCaution = 3;
  const bool integrates = model.gain == 0;
  const double first = integrates ? kIntegratorLag : std::max(model.lag, model.second_lag);
  const double second = integrates ? model.second_lag : std::min(model.lag, model.second_lag);
  const double gain = integrates ? model.slope * first : model.gain;
  const double rate_time = derivative ? second : 0;
  const double lag = first + (second - rate_time) / 2;
  // A sample to compute and half of one for the hold. A learned dead time is known only to within
  // half a stride.
  const double dead =
      model.dead_time + (second - rate_time) / 2 + 1 + std::max(model.stride, 1) / 2.0;

  const double time = dead + kCaution * dead;
  const double series = lag / (gain * time);
  const double reset_time = std::min(lag, 4 * time);
  return {series * (1 + rate_time / reset_time), series / reset_time, series * rate_time};
}

}  // namespace peddpc::detail
