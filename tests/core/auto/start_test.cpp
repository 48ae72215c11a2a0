// The three ways in which the auto method gets to know a plant: pushing it, a log, and watching
// another controller.
#include <gtest/gtest.h>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

struct Largest {
  double input = 0;
  double output = 0;
};

/// Runs until control starts. Returns the largest input and output on the way.
Largest start_cold(Loop& loop) {
  Largest largest;
  for (int k = 0; k < 1000 && loop.tick().status == Status::priming; ++k) {
    EXPECT_EQ(loop.decision.activity, Activity::probing);
    largest = {std::max(largest.input, std::abs(loop.decision.input[0])),
               std::max(largest.output, std::abs(loop.output[0]))};
  }
  EXPECT_EQ(loop.decision.status, Status::optimal);
  EXPECT_TRUE(loop.decision.ready);
  return largest;
}

TEST(AutoStart, AtItsSetpointSizesItsPushByTheAnswer) {
  std::vector<double> inputs;
  for (const double gain : {0.2, 4.0}) {
    SingleLoop loop;
    loop.plant.b *= gain;
    const auto [input, output] = start_cold(loop);
    inputs.push_back(input);
    EXPECT_LE(input, 0.5) << gain;
    EXPECT_LT(output, 0.4) << gain;
    loop.want(0.1);
    loop.run(200);
    EXPECT_LT(loop.error_over(50), 0.01) << gain;
  }
  EXPECT_GT(inputs[0], 2 * inputs[1]);
}

TEST(AutoStart, LeavesAnIntegratorNearWhereItWas) {
  for (int seed = 0; seed < 5; ++seed) {
    Tuning tuning = auto_tuning();
    tuning.seed = seed;
    SingleLoop loop(single_loop(number(1), values({0.1})), 0.002, tuning, seed);
    EXPECT_LT(start_cold(loop).output, 0.4);
    loop.want(0.5);
    loop.run(100);
    EXPECT_LT(loop.error_over(50), 0.01);
  }
}

TEST(AutoStart, BeginsAtTheStartInputOrTheAllowedOneNearestToZero) {
  Tuning tuning = auto_tuning();
  tuning.input_min = number(0.2);
  EXPECT_EQ(SingleLoop(two_lags(), 0, tuning).controller.input()[0], 0.2);
  tuning.start_input = number(0.6);
  SingleLoop loop(two_lags(), 0, tuning);
  EXPECT_EQ(loop.controller.input()[0], 0.6);
  // Its first push is 2.5 % of the range.
  EXPECT_NEAR(std::abs(loop.tick().input[0] - 0.6), 0.02, 1e-9);
}

/// Its pole is at 1.05, and the PI controller holds it.
LinearPlant unstable_plant() {
  return single_loop(number(1.05), values({0.1}));
}

class PiController {
 public:
  VectorXd step(double error) {
    sum_ += error;
    return values({std::clamp(3 * error + 0.2 * sum_, -1.0, 1.0)});
  }

 private:
  double sum_ = 0;
};

TEST(AutoStart, WatchesAPidAndTakesOverWithoutABump) {
  SingleLoop loop(unstable_plant(), 0.001);
  ASSERT_FALSE(loop.controller.set_manual(true));
  PiController pi;
  VectorXd input = values({0});
  const auto run = [&](int ticks, double setpoint) {
    loop.want(setpoint);
    for (int k = 0; k < ticks; ++k) {
      const VectorXd reading = loop.apply(input);
      ASSERT_EQ(loop.step(input, reading).status, Status::manual);
      ASSERT_EQ(loop.decision.input, input);
      input = pi.step(setpoint - reading[0]);
    }
  };
  run(3000, 0);
  EXPECT_FALSE(loop.decision.ready) << "feedback alone says nothing of the plant";
  for (const double setpoint : {0.2, -0.1, 0.3}) run(100, setpoint);
  ASSERT_TRUE(loop.decision.ready);

  ASSERT_FALSE(loop.controller.set_manual(false));
  loop.decision.input = input;
  EXPECT_NEAR(loop.tick().input[0], input[0], 0.02);
  EXPECT_LT(loop.error_over(300), 0.005);
  loop.want(-0.3);
  loop.run(40);
  EXPECT_LT(loop.error_over(50), 0.01);
}

TEST(AutoStart, LearnsFromAClosedLoopLogWithGapsAndWildReadings) {
  SingleLoop loop(unstable_plant(), 0.001);
  PiController pi;
  MatrixXd inputs = MatrixXd::Zero(1, 3001);
  MatrixXd outputs(1, 3000);
  for (int k = 0; k < outputs.cols(); ++k) {
    outputs.col(k) = loop.apply(inputs.col(k));
    inputs.col(k + 1) = pi.step((k / 70 % 3 - 1) * 0.2 - outputs(k));
  }
  outputs.middleCols(500, 200).setConstant(kNan);
  inputs(1000) = kInf;
  outputs(1500) = 40;
  outputs(2000) = -0.5;
  ASSERT_FALSE(loop.controller.load(inputs.leftCols(3000), outputs));

  loop.plant.x.setZero();
  loop.want(0.3);
  EXPECT_EQ(loop.tick().status, Status::optimal);
  EXPECT_LT(loop.decision.noise, 0.002);
  loop.run(40);
  EXPECT_LT(loop.error_over(100), 0.005);
}

TEST(AutoStart, LearnsFromALogWhoseInputsComeFromTheOutputsOfTheSameRow) {
  // A levitated ball with a pole at 1.22, under a PD controller that amplifies the sensor's noise.
  SingleLoop loop(
      single_loop((MatrixXd(2, 2) << 1.02, 0.005, 8, 1.02).finished(), values({0.06, 24})), 0.003);
  MatrixXd inputs(1, 3000);
  MatrixXd outputs(1, 3000);
  for (int k = 0; k < outputs.cols(); ++k) {
    outputs(k) = loop.plant.x[0] + loop.random.uniform(-0.003, 0.003);
    const double speed = k > 0 ? outputs(k) - outputs(k - 1) : 0;
    inputs(k) = 0.8 * ((k / 300 % 2 == 0 ? 0.1 : -0.1) - outputs(k)) - 2.5 * speed;
    loop.apply(inputs.col(k));
  }
  ASSERT_FALSE(loop.controller.load(inputs, outputs));

  loop.plant.x.setZero();
  loop.decision.input = values({0});
  loop.want(0.1);
  loop.run(100);
  EXPECT_LT(loop.error_over(500), 0.02);
}

TEST(AutoStart, RefusesAUselessLogAndKeepsWhatItKnew) {
  SingleLoop loop;
  loop.run(300);
  const auto before = loop.snapshot();
  const MatrixXd inputs = loop.random.matrix(1, 500);
  const MatrixXd unrelated = loop.random.matrix(1, 500);
  EXPECT_STREQ(loop.controller.load(inputs, unrelated).field(), "measured");
  EXPECT_STREQ(loop.controller.load(inputs.leftCols(100), inputs.leftCols(100)).field(), "inputs");
  EXPECT_STREQ(loop.controller.load(inputs, unrelated.leftCols(499)).field(), "measured");
  EXPECT_STREQ(loop.controller.load({}, {}).field(), "inputs");
  EXPECT_EQ(loop.snapshot(), before);
}

}  // namespace
}  // namespace peddpc::test
