// Closed loops with the auto method, and single loops with either.
#pragma once

#include <gtest/gtest.h>

#include <optional>

#include "support/loop.hpp"

namespace peddpc::test {

/// A `Loop` draws a plant of the controller's order, so a test's orders are small.
inline Dimensions auto_dimensions(int inputs, int outputs, int order, int horizon = 0) {
  Dimensions d{inputs, outputs, order, horizon};
  d.method = Method::automatic;
  return with_defaults(d);
}

/// Inputs in [−1, 1], and nothing else.
inline Tuning auto_tuning() {
  Tuning tuning = Tuning::defaults(Method::automatic);
  tuning.input_min = number(-1);
  tuning.input_max = number(1);
  return tuning;
}

/// One input and one output: x⁺ = a·x + b·u with y the first state.
inline LinearPlant single_loop(const MatrixXd& a, const VectorXd& b) {
  return {a, b, MatrixXd::Identity(1, a.rows()), MatrixXd::Zero(1, 1), VectorXd::Zero(a.rows())};
}

/// Two lags of about 10 and 3 ticks, with a gain of 1.
inline LinearPlant two_lags() {
  return single_loop((MatrixXd(2, 2) << 0.9, 0.1, 0, 0.7).finished(), values({0, 0.3}));
}

/// The default controller on a given single-loop plant, with a setpoint of 0.
class SingleLoop : public Loop {
 public:
  explicit SingleLoop(LinearPlant given = two_lags(), double sensor_noise = 0.002,
                      Tuning settings = auto_tuning(), std::uint64_t seed = 1,
                      const Dimensions& sizes = auto_dimensions(1, 1, 0))
      : Loop(sizes, std::move(settings), seed) {
    plant = std::move(given);
    noise = sensor_noise;
    want(0);
  }

  void want(double level) {
    output_setpoint = values({level});
    static_cast<void>(controller.set_setpoint({}, output_setpoint));
  }
};

/// A single loop's sizes and settings for either method. The window method's form is incremental.
inline Dimensions single_dimensions(Method method) {
  return method == Method::automatic ? auto_dimensions(1, 1, 8)
                                     : Dimensions{1, 1, 3, 15, 100, Form::incremental};
}

inline Tuning single_tuning(Method method) {
  if (method == Method::automatic) return auto_tuning();
  Tuning tuning = working_tuning(single_dimensions(method));
  tuning.move_weight = number(0.1);
  tuning.lambda_alpha = 0.01;
  tuning.lambda_sigma = 100;
  return tuning;
}

/// A test for each method. `start` runs the loop until it holds a setpoint of 0.5.
class EitherMethod : public testing::TestWithParam<Method> {
 protected:
  SingleLoop& make(LinearPlant plant = two_lags()) {
    return loop_.emplace(std::move(plant), 0.001, tuning, 1, dimensions);
  }
  SingleLoop& start(LinearPlant plant = two_lags()) {
    SingleLoop& loop = make(std::move(plant));
    loop.want(0.5);
    loop.run(400);
    EXPECT_EQ(loop.decision.status, Status::optimal);
    return loop;
  }

  Tuning tuning = single_tuning(GetParam());
  Dimensions dimensions = single_dimensions(GetParam());

 private:
  std::optional<SingleLoop> loop_;
};

#define PEDDPC_FOR_EITHER_METHOD(suite)                            \
  INSTANTIATE_TEST_SUITE_P(                                        \
      , suite, testing::Values(Method::window, Method::automatic), \
      [](const auto& test) { return test.param == Method::window ? "Window" : "Auto"; })

/// One tick on which the plant's input or its reading is not what the controller is told.
inline const Decision& tick_with(Loop& loop, double input_error, double sensor_error = 0) {
  const VectorXd input = loop.decision.input;
  return loop.step(input, loop.apply(input.array() + input_error).array() + sensor_error);
}

/// Applies random inputs for some ticks without the controller, and has it load them.
inline Error load_random_log(Loop& loop, int ticks, MatrixXd* inputs = nullptr,
                             MatrixXd* measured = nullptr) {
  const MatrixXd u = 0.8 * loop.random.matrix(loop.dimensions.inputs, ticks);
  MatrixXd y(loop.dimensions.outputs + loop.dimensions.disturbances, ticks);
  for (int k = 0; k < ticks; ++k) y.col(k) = loop.apply(u.col(k));
  if (inputs != nullptr) *inputs = u;
  if (measured != nullptr) *measured = y;
  const Error error = loop.controller.load(u, y, Recorded::just_now);
  loop.decision.input = vector_of(loop.controller.input());
  return error;
}

}  // namespace peddpc::test
