// The simulation of a loop's actuator, process and sensor. It is inline because tuning the PIDs
// spends most of the program's time here.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "loop.hpp"

namespace peddpc::fleet {

class Plant {
 public:
  explicit Plant(const Loop& loop)
      : l_(loop),
        rate_(-std::expm1(-1 / loop.lag)),
        second_rate_(loop.second_lag > 0 ? -std::expm1(-1 / loop.second_lag) : 1),
        position_(loop.start_input / kInputMax),
        stuck_(position_),
        geared_(position_),
        state_(loop.start),
        seen_(loop.start) {
    pipe_.assign(static_cast<int>(loop.delay) + 1, effort());
  }

  /// The true output.
  [[nodiscard]] double output(double load) const {
    const double y = seen_ + (l_.load_at_output ? load : 0);
    if (l_.steepness == 0) return y;
    return 0.5 + 0.5 * std::tanh(l_.steepness * (y - 0.5)) / std::tanh(l_.steepness / 2);
  }

  /// What the sensor shows.
  double read(double load, double noise) {
    if (tick_ % l_.refresh == 0) {
      const double sensed = output(load) + noise;
      reading_ = l_.quantum > 0 ? std::round(sensed / l_.quantum) * l_.quantum : sensed;
    }
    return reading_;
  }

  /// Returns the input that the user's code knows to be in effect: the request, or the one with
  /// which the relay's window began.
  double advance(double request, double load) {
    actuate(request);
    pipe_[tick_ % pipe_.size()] = effort();
    ++tick_;
    const double arrived = pipe_[tick_ % pipe_.size()];
    const double pushed = l_.load_at_output ? 0 : load;
    state_ += rate_ * (l_.loss == Loss::fan ? 0.2 + pushed - (0.2 + arrived) * state_
                                            : arrived + pushed - loss());
    if (l_.input_min == 0) state_ = std::clamp(state_, l_.loss == Loss::linear ? -1.0 : 0.0, 1.5);
    seen_ += second_rate_ * (state_ - seen_);
    return latched_;
  }

 private:
  void actuate(double request) {
    const int phase = tick_ % l_.window;
    if (phase == 0) latched_ = request;
    const double part = latched_ / kInputMax;
    const double wanted = l_.window > 1 ? std::clamp(part * l_.window - phase, 0.0, 1.0) : part;
    const double gap = wanted - position_;
    position_ += l_.slew < 1 ? std::clamp(gap, -l_.slew, l_.slew) : gap;
    if (std::abs(position_ - stuck_) >= l_.stiction) stuck_ = position_;
    geared_ = std::clamp(geared_, stuck_ - l_.play / 2, stuck_ + l_.play / 2);
  }

  [[nodiscard]] double effort() const {
    const double size = std::max(std::abs(geared_) - l_.dead, 0.0) / (1 - l_.dead);
    const double bent = l_.bend == 0 ? size : std::expm1(l_.bend * size) / std::expm1(l_.bend);
    return geared_ < 0 ? -l_.cooling * bent : bent;
  }

  [[nodiscard]] double loss() const {
    const double x = state_;
    switch (l_.loss) {
      case Loss::radiation: return 0.4 * x + 0.6 * x * x * x * x;
      case Loss::root: return std::sqrt(x);
      case Loss::square: return 0.1 * x + 0.9 * x * x;
      case Loss::constant: return l_.input_min == 0 ? 0.4 : 0;
      default: return x;
    }
  }

  Loop l_;
  double rate_;
  double second_rate_;
  int tick_ = 0;

  // The signal on its way from the request to the reading.
  double latched_ = 0;
  double position_;
  double stuck_;
  double geared_;
  std::vector<double> pipe_;
  double state_;
  double seen_;
  double reading_ = 0;
};

}  // namespace peddpc::fleet
