// One or two heaters under either method, for the tests of what the safety page promises.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <optional>
#include <ostream>

#include "support/auto_loop.hpp"

namespace peddpc::test {

struct Layout {
  const char* name;
  Method method;
  int loops;
  /// The samples in a tick. The plant is this many times as slow, and so are a test's durations.
  int stride;

  friend std::ostream& operator<<(std::ostream& out, const Layout& layout) {
    return out << layout.name;
  }
};

/// Each heater has an input in [0, 1], lags of about 10 and 3 ticks and a gain of 1, and warms the
/// other a little. A fault is the first one's. The second, if there is one, is meanwhile given a
/// new setpoint every 15 ticks, so that some output is always making progress.
class Heaters : public testing::TestWithParam<Layout> {
 protected:
  static constexpr double kSetpoint = 0.5;

  Heaters() {
    tuning.input_min = number(0);
    if (automatic()) {
      dimensions = auto_dimensions(loops, loops, 0);
      tuning.stride = stride;
      tuning.output_scale = number(0.5);
    } else {
      dimensions = {loops, loops, 3, 15, 100 * loops, Form::incremental, Terminal::steady};
    }
  }

  [[nodiscard]] static bool automatic() { return GetParam().method == Method::automatic; }

  /// A new controller on a cold plant.
  Loop& make() {
    Loop& made = loop_.emplace(dimensions, tuning);
    made.plant = plant();
    made.noise = 0.001 * unit;
    want(kSetpoint);
    return made;
  }

  /// The same, once it holds its setpoints.
  Loop& start() {
    make().run(600 * stride);
    EXPECT_EQ(last().status, Status::optimal);
    EXPECT_LT(loop_->error_over(10), 0.03 * unit);
    busy = true;
    return *loop_;
  }

  /// The first heater's setpoint.
  void want(double level) { aim(level, kSetpoint); }

  [[nodiscard]] const Decision& last() const { return loop_->decision; }

  /// One sample, through `actuator` and `sensor`.
  const Decision& sample() {
    Loop& loop = *loop_;
    if (busy && loops > 1 && ++samples_ % (15 * stride) == 0) {
      aim(loop.output_setpoint[0], loop.output_setpoint[1] > kSetpoint ? 0.4 : 0.6);
    }
    const VectorXd request = loop.decision.input;
    VectorXd driven = request;
    driven[0] = actuator(driven[0]);
    VectorXd reading = loop.apply(driven);
    reading[0] = sensor(reading[0]);
    if (blind_to_disturbances) reading.tail(dimensions.disturbances).setConstant(kNan);
    return loop.step(request, reading);
  }

  /// The ticks before the first sample that meets a test, or `most` if none does.
  template <class Test>
  double ticks_until(int most, const Test& test) {
    int samples = 0;
    while (samples < most * stride && !test(sample())) ++samples;
    return static_cast<double>(samples) / stride;
  }
  double ticks_to_trip(int most) {
    return ticks_until(most, [](const Decision& step) { return step.status == Status::tripped; });
  }
  double ticks_to_flag(int most) {
    return ticks_until(most, [](const Decision& step) { return step.health != Health::ok; });
  }

  /// The least, the mean and the most of the first input over the next ticks.
  struct Spread {
    double least = kInf;
    double mean = 0;
    double most = -kInf;
  };
  Spread run(int ticks) {
    Spread spread;
    for (int k = 0; k < ticks * stride; ++k) {
      const double input = sample().input[0];
      spread = {std::min(spread.least, input), spread.mean + input / (ticks * stride),
                std::max(spread.most, input)};
    }
    return spread;
  }

  static double sound(double value) { return value; }
  static std::function<double(double)> stuck_at(double value) {
    return [value](double) { return value; };
  }

  const int loops = GetParam().loops;
  const int stride = GetParam().stride;
  Dimensions dimensions;
  Tuning tuning = single_tuning(GetParam().method);
  std::function<double(double)> actuator = sound;
  std::function<double(double)> sensor = sound;
  bool blind_to_disturbances = false;
  bool busy = false;
  double unit = 1;  ///< Of the outputs. Only a loop that is not busy may have another.

 private:
  void aim(double first, double second) {
    loop_->output_setpoint = unit * values({first, second}).head(loops);
    ASSERT_FALSE(loop_->controller.set_setpoint({}, loop_->output_setpoint));
  }

  [[nodiscard]] LinearPlant plant() const {
    const double slow = 1 - std::pow(0.9, 1.0 / stride);
    const double fast = 1 - std::pow(0.7, 1.0 / stride);
    const int states = 2 * loops;
    LinearPlant made{MatrixXd::Zero(states, states),
                     MatrixXd::Zero(states, loops + dimensions.disturbances),
                     unit * MatrixXd::Identity(loops, states), MatrixXd::Zero(loops, loops),
                     VectorXd::Zero(states)};
    for (int i = 0; i < loops; ++i) {
      const int element = loops + i;
      made.a(i, i) = 1 - slow;
      made.a(i, element) = slow;
      made.a(element, element) = 1 - fast;
      made.b.row(element).setConstant(0.1 * fast);
      made.b(element, i) = fast;
    }
    return made;
  }

  std::optional<Loop> loop_;
  int samples_ = 0;
};

/// The window method has no stride.
#define PEDDPC_FOR_EACH_LAYOUT(suite)                                                     \
  INSTANTIATE_TEST_SUITE_P(, suite,                                                       \
                           testing::Values(Layout{"Window", Method::window, 1, 1},        \
                                           Layout{"WindowTwo", Method::window, 2, 1},     \
                                           Layout{"Auto", Method::automatic, 1, 1},       \
                                           Layout{"AutoTwo", Method::automatic, 2, 1},    \
                                           Layout{"Stride", Method::automatic, 1, 5},     \
                                           Layout{"StrideTwo", Method::automatic, 2, 5}), \
                           testing::PrintToStringParamName())

}  // namespace peddpc::test
