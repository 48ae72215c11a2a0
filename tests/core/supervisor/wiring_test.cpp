// Sensors and actuators as they really are, with either method: encoders that wrap, readings that
// jump, actuators with steps, and ticks that are missed.
#include <gtest/gtest.h>

#include <cmath>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

using Wiring = EitherMethod;
PEDDPC_FOR_EITHER_METHOD(Wiring);

/// Its speed follows the input with a lag, and is 6° a tick at most.
LinearPlant servo() {
  return single_loop((MatrixXd(2, 2) << 1, 1, 0, 0.7).finished(), values({0, 1.8}));
}

double wrapped(double degrees) {
  return degrees - 360 * std::floor(degrees / 360);
}

/// Returns the farthest that the shaft went from where it was.
double run_encoder(Loop& loop, int ticks) {
  const double start = loop.plant.x[0];
  double travel = 0;
  for (int k = 0; k < ticks; ++k) {
    loop.step(loop.decision.input, loop.apply(loop.decision.input).unaryExpr(&wrapped));
    travel = std::max(travel, std::abs(loop.output[0] - start));
  }
  return travel;
}

void take_the_short_way(SingleLoop& loop) {
  loop.want(340);
  run_encoder(loop, 500);
  for (const double setpoint : {20.0, 350.0, 0.0, -10.0, 730.0}) {
    loop.want(setpoint);
    EXPECT_LT(run_encoder(loop, 150), 50) << setpoint;
    EXPECT_LT(std::abs(std::remainder(loop.output[0] - setpoint, 360)), 1) << setpoint;
  }
}

TEST_P(Wiring, AServoTakesTheShortWayAcrossItsEncodersWrap) {
  tuning.output_period = number(360);
  tuning.output_scale = number(30);
  take_the_short_way(make(servo()));
  if (GetParam() == Method::automatic) {
    tuning.stride = 2;
  } else {
    dimensions.form = Form::absolute;
    dimensions.terminal = Terminal::none;
    dimensions.move_weight = true;
  }
  take_the_short_way(make(servo()));
}

TEST_P(Wiring, AServoFollowsAWrappingReferenceForManyTurns) {
  tuning.output_period = number(360);
  tuning.output_scale = number(30);
  dimensions.terminal = GetParam() == Method::window ? Terminal::none : Terminal::setpoint;
  SingleLoop& loop = make(servo());
  run_encoder(loop, 400);
  MatrixXd reference(1, dimensions.horizon);
  for (int k = 0; k < 3000; ++k) {
    for (int j = 0; j < reference.cols(); ++j) reference(0, j) = wrapped(2.0 * (k + 1 + j));
    ASSERT_FALSE(loop.controller.set_reference({}, reference));
    run_encoder(loop, 1);
    ASSERT_TRUE(k < 200 || std::abs(std::remainder(loop.output[0] - 2.0 * k, 360)) < 3) << k;
  }
  EXPECT_GT(loop.output[0], 15 * 360);
}

TEST_P(Wiring, ARecordingMayWrapToo) {
  tuning.output_period = number(360);
  tuning.output_scale = number(30);
  SingleLoop& loop = make(servo());
  const MatrixXd inputs = 0.5 * loop.random.matrix(1, 400).array() + 0.5;
  MatrixXd angles(1, 400);
  for (int k = 0; k < 400; ++k) angles(0, k) = wrapped(loop.apply(inputs.col(k))[0]);
  ASSERT_FALSE(loop.controller.load(inputs, angles, Recorded::just_now));
  loop.decision.input = vector_of(loop.controller.input());
  loop.want(wrapped(angles(0, 399) + 90));
  EXPECT_LT(run_encoder(loop, 80), 100);
  EXPECT_LT(std::abs(std::remainder(loop.output[0] - loop.output_setpoint[0], 360)), 1);
}

TEST_P(Wiring, OnlyARecordingOfJustNowBringsItsLastInput) {
  SingleLoop& loop = make();
  MatrixXd inputs;
  MatrixXd measured;
  ASSERT_FALSE(load_random_log(loop, 300, &inputs, &measured));
  inputs(0, 299) = 0.47;
  for (const Recorded when : {Recorded::earlier, Recorded::just_now}) {
    SingleLoop& fresh = make();
    ASSERT_FALSE(fresh.controller.load(inputs, measured, when));
    EXPECT_EQ(fresh.controller.input()[0], when == Recorded::just_now ? 0.47 : 0);
  }
}

TEST_P(Wiring, AnActuatorWithStepsLeavesNoOffset) {
  // Calm, so that the plan's moves near the setpoint are far below a step.
  tuning.move_weight = number(30);
  dimensions.terminal = GetParam() == Method::window ? Terminal::none : Terminal::setpoint;
  // Exciting moves are larger than the offset in question, and would hide it.
  if (GetParam() == Method::window) {
    tuning.data = Data::fixed;
    tuning.lambda_sigma = 1e5;
  }
  for (const bool nearest : {false, true}) {
    SingleLoop& loop = make();
    loop.want(0.437);
    double sum = 0;
    for (int k = 0; k < 2000; ++k) {
      const VectorXd applied =
          values({std::floor(50 * loop.decision.input[0] + (nearest ? 0.5 : 0)) / 50});
      loop.step(applied, loop.apply(applied));
      if (k >= 1000) sum += loop.output[0];
    }
    EXPECT_NEAR(sum / 1000, 0.437, 0.001) << nearest;  // A step is 0.02.
  }
}

TEST_P(Wiring, AWildReadingLeavesHardlyATrace) {
  if (GetParam() == Method::window) tuning.spike_limit = number(0.05);
  SingleLoop& loop = start();
  for (const double error : {0.8, -0.3, 1e6}) {
    EXPECT_TRUE(tick_with(loop, 0, error).spike_ignored);
    EXPECT_LT(loop.error_over(150), 0.02) << error;
  }
}

TEST_P(Wiring, TheScreenLetsALoadStepThrough) {
  if (GetParam() == Method::window) tuning.spike_limit = number(0.05);
  SingleLoop& loop = start();
  int ignored = 0;
  for (int k = 0; k < 400; ++k) {
    loop.plant.x[0] -= 0.04 + (k == 0 ? 0.1 : 0);
    ignored += loop.tick().spike_ignored ? 1 : 0;
  }
  EXPECT_LE(ignored, 8);
  EXPECT_NEAR(loop.output[0], 0.5, 0.03);
}

/// Some ticks go by under the last request, and then there is a step.
const Decision& late_tick(Loop& loop, int missed) {
  for (int k = 0; k < missed; ++k) loop.apply(loop.decision.input);
  EXPECT_FALSE(loop.controller.skip(loop.decision.input, missed));
  return loop.tick();
}

TEST_P(Wiring, AStepAfterAnyGapControlsFromItsOwnReading) {
  for (const int stride : {1, 3}) {
    if (GetParam() == Method::automatic) tuning.stride = stride;
    SingleLoop& loop = make();
    loop.run(1000);
    for (const int missed : {1, 2, 5, 50}) {
      loop.want(loop.output_setpoint[0] > 0 ? -0.3 : 0.3);
      loop.run(20);
      EXPECT_FALSE(late_tick(loop, missed).sample_rejected);
      EXPECT_EQ(loop.decision.status, Status::optimal) << missed;
      loop.run(60);
      EXPECT_LT(loop.error_over(30), 0.03) << missed;
    }
  }
}

TEST_P(Wiring, SkippedTicksUseUpTheReference) {
  SingleLoop& loop = start();
  MatrixXd reference = MatrixXd::Constant(1, dimensions.horizon, 0.5);
  reference.rightCols(1).setConstant(-0.5);
  ASSERT_FALSE(loop.controller.set_reference({}, reference));
  EXPECT_LT(late_tick(loop, dimensions.horizon).input[0], 0);
}

TEST_P(Wiring, SkipRefusesWhatMakesNoSenseAndTakesAnyCount) {
  SingleLoop& loop = start();
  const auto before = loop.snapshot();
  EXPECT_STREQ(loop.controller.skip(values({0, 0})).field(), "applied_input");
  EXPECT_STREQ(loop.controller.skip(values({0}), -1).field(), "ticks");
  EXPECT_FALSE(loop.controller.skip(values({0}), 0));
  EXPECT_EQ(loop.snapshot(), before);
  for (int k = 0; k < 5; ++k) EXPECT_FALSE(loop.controller.skip(values({kNan}), INT32_MAX));
  EXPECT_LT(loop.error_over(50), 0.03);
}

}  // namespace
}  // namespace peddpc::test
