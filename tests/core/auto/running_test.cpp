// An ordinary day with the auto method: loads, changes of the plant, bad readings and real
// actuators.
#include <gtest/gtest.h>

#include <map>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

/// A loop that has settled at a setpoint of 0.4.
class AutoRunning : public testing::Test {
 protected:
  void SetUp() override {
    loop.want(0.4);
    loop.run(600);
  }

  SingleLoop loop;
};

TEST_F(AutoRunning, RestsWithoutDitherAndReportsTheNoise) {
  loop.run(4000);
  std::map<Activity, int> seen;
  for (int k = 0; k < 1000; ++k) ++seen[loop.tick().activity];
  EXPECT_GT(seen[Activity::resting], 900);
  EXPECT_EQ(seen[Activity::probing], 0);
  EXPECT_NEAR(loop.decision.noise, 0.002 / std::sqrt(3), 0.0008);
  loop.noise = 0.01;
  loop.run(1000);
  EXPECT_NEAR(loop.decision.noise, 0.01 / std::sqrt(3), 0.004);
}

TEST_F(AutoRunning, RejectsLoadStepsWithoutProbing) {
  int probes = 0;
  for (int step = 0; step < 10; ++step) {
    double peak = 0;
    for (int k = 0; k < 500; ++k) {
      probes += tick_with(loop, step % 2 == 0 ? 0.2 : 0).activity == Activity::probing ? 1 : 0;
      peak = std::max(peak, std::abs(loop.output[0] - 0.4));
    }
    EXPECT_LT(peak, 0.12);  // It is 0.2 if nothing is done.
    EXPECT_NEAR(loop.output[0], 0.4, 0.005);
  }
  EXPECT_LT(probes, 25);
}

TEST_F(AutoRunning, FollowsAChangeOfGainEvenOfItsSign) {
  for (const double factor : {2.0, 0.25, -2.0}) {
    loop.plant.b *= factor;
    bool relearned = false;
    for (const double setpoint : {0.2, -0.2}) {
      loop.want(setpoint);
      for (int k = 0; k < 300; ++k) relearned |= loop.tick().activity == Activity::relearning;
    }
    EXPECT_TRUE(relearned) << factor;
    EXPECT_LT(loop.error_over(50), 0.01) << factor;
  }
}

TEST_F(AutoRunning, FollowsAChangeOfTheDynamics) {
  loop.plant.a << 0.8, 0.3, -0.3, 0.8;  // It now rings.
  for (const double setpoint : {0.1, -0.2, 0.2}) {
    loop.want(setpoint);
    loop.run(200);
  }
  EXPECT_LT(loop.error_over(50), 0.01);
}

TEST_F(AutoRunning, IgnoresWildReadingsThatLastAFewTicks) {
  for (const int length : {1, 2, 5, 8}) {
    for (const double size : {0.1, -3.0, 1e9}) {
      for (int k = 0; k < length; ++k) {
        EXPECT_TRUE(tick_with(loop, 0, size).spike_ignored) << length << " of " << size;
      }
      EXPECT_FALSE(loop.tick().spike_ignored);
      EXPECT_LT(loop.error_over(100), 0.005) << length << " of " << size;
    }
  }
}

TEST_F(AutoRunning, BelievesAReadingThatStays) {
  for (int k = 0; k < 100; ++k) tick_with(loop, 0, 0.3);
  EXPECT_FALSE(loop.decision.spike_ignored);
  EXPECT_NEAR(loop.output[0], 0.1, 0.01);
}

TEST_F(AutoRunning, RidesThroughAGapOnItsPredictions) {
  // Only steps show it the plant's gain.
  for (const double setpoint : {-0.2, 0.4}) {
    loop.want(setpoint);
    loop.run(100);
  }
  loop.want(-0.3);
  for (int k = 0; k < 100; ++k) {
    ASSERT_EQ(tick_with(loop, 0, kNan).status, Status::bad_sample);
    ASSERT_EQ(loop.decision.activity, Activity::resting);
  }
  EXPECT_NEAR(loop.output[0], -0.3, 0.07);
  loop.run(60);
  EXPECT_EQ(loop.decision.status, Status::optimal);
  EXPECT_LT(loop.error_over(50), 0.005);
}

TEST_F(AutoRunning, LeavesAnInputOnItsBoundForASetpointOutOfReach) {
  loop.want(-3);
  loop.run(5);
  for (int k = 0; k < 3000; ++k) {
    // The room warms up half way, and the error grows.
    ASSERT_EQ(tick_with(loop, k < 1500 ? 0 : 0.3).input[0], -1) << k;
  }
}

TEST_F(AutoRunning, LeavesNoOffsetWithAnActuatorThatRoundsDown) {
  loop.want(0.437);
  double sum = 0;
  for (int k = 0; k < 1000; ++k) {
    const VectorXd applied = values({std::floor(loop.decision.input[0] * 20) / 20});
    loop.step(applied, loop.apply(applied));
    if (k >= 500) sum += loop.output[0];
  }
  EXPECT_NEAR(sum / 500, 0.437, 0.001);
}

TEST_F(AutoRunning, LearnsNothingWhilePausedAndKeepsItOverARetune) {
  ASSERT_FALSE(loop.controller.set_learning(false));
  const double innovation = loop.tick().innovation;
  std::vector<double> first_moves;
  for (const double weight : {0.1, 10.0}) {
    loop.tuning.move_weight = number(weight);
    ASSERT_FALSE(loop.controller.retune(view(loop.tuning)));
    loop.want(0.4);
    const double before = loop.run(300).input[0];
    loop.want(0.3);
    first_moves.push_back(before - loop.tick().input[0]);
    EXPECT_EQ(loop.decision.activity, Activity::resting);
    EXPECT_EQ(loop.decision.innovation, innovation);
  }
  EXPECT_GT(first_moves[0], 5 * first_moves[1]);
  EXPECT_GT(first_moves[1], 0);
}

TEST(AutoLimits, OnAnOutputHoldForThePlantAndNeverFail) {
  Dimensions d = auto_dimensions(1, 1, 0);
  d.output_bounds = true;
  Tuning tuning = auto_tuning();
  tuning.output_max = number(0.5);
  SingleLoop loop(two_lags(), 0.002, tuning, 1, d);
  loop.run(300);
  loop.want(0.9);
  for (int k = 0; k < 300; ++k) {
    ASSERT_EQ(loop.tick().status, Status::optimal);
    ASSERT_LT(loop.output[0], 0.51);
  }
  EXPECT_GT(loop.output[0], 0.49);

  // Not even the input's bound can bring it this low.
  ASSERT_FALSE(loop.controller.set_output_bounds(values({-3}), values({-2})));
  for (int k = 0; k < 100; ++k) ASSERT_EQ(loop.tick().status, Status::optimal);
  EXPECT_EQ(loop.decision.input[0], -1);
}

TEST(AutoScales, MayBeFarOffAndOutputsMayDifferInNoise) {
  for (const double error : {0.03, 30.0}) {
    Tuning tuning = auto_tuning();
    tuning.output_scale = number(error);
    tuning.move_weight = number(0.1 / (error * error));
    SingleLoop loop(two_lags(), 0.002, tuning);
    loop.run(700);
    loop.want(0.4);
    loop.run(300);
    EXPECT_TRUE(tick_with(loop, 0, 0.3).spike_ignored) << error;
    EXPECT_LT(loop.error_over(100), 0.01) << error;
  }

  Loop loop(auto_dimensions(2, 2, 6), auto_tuning());
  const auto tick = [&](double spike) {
    const VectorXd errors =
        values({spike + 0.001 * loop.random.uniform(), 0.05 * loop.random.uniform()});
    return loop.step(loop.decision.input, loop.apply(loop.decision.input) + errors);
  };
  int ignored = 0;
  for (int k = 0; k < 1500; ++k) ignored += tick(0).spike_ignored ? 1 : 0;
  EXPECT_EQ(ignored, 0);
  EXPECT_TRUE(tick(0.08).spike_ignored) << "it is within the other output's noise";
}

TEST(AutoStride, HoldsTheInputAndPreviewsBySamples) {
  constexpr int kStride = 10;
  Tuning tuning = auto_tuning();
  tuning.stride = kStride;
  SingleLoop loop(single_loop(number(0.99), values({0.01})), 0.01, tuning);
  for (int k = 1; k <= 4000; ++k) {
    const double before = loop.decision.input[0];
    if (loop.tick().input[0] != before) {
      ASSERT_EQ(k % kStride, 0);
    }
  }
  EXPECT_EQ(loop.decision.status, Status::optimal);
  EXPECT_NEAR(loop.decision.noise, 0.01 / std::sqrt(3 * kStride), 0.0015);

  MatrixXd reference = MatrixXd::Zero(1, 12 * kStride + 1);
  EXPECT_STREQ(loop.controller.set_reference({}, reference).field(), "reference");
  reference.rightCols(21).setConstant(0.2);
  ASSERT_FALSE(loop.controller.set_reference({}, reference.leftCols(12 * kStride)));
  loop.run(20);
  EXPECT_NEAR(loop.output[0], 0, 0.02);
  loop.run(80);
  EXPECT_NEAR(loop.output[0], 0.1, 0.04);  // Half way, as the setpoint steps.
  loop.run(200);
  EXPECT_NEAR(loop.output[0], 0.2, 0.01);
}

}  // namespace
}  // namespace peddpc::test
