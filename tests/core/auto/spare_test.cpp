// More inputs than the outputs need.
#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

/// The states are the temperature, the two actuators' lags, and a meter on the second actuator.
LinearPlant chamber(double second_gain, int outputs) {
  MatrixXd a = values({0.98, 0.7, 0.85, 0.5}).asDiagonal();
  a(0, 1) = 0.02;
  a(0, 2) = 0.02 * second_gain;
  a(3, 2) = 0.5;
  MatrixXd b = MatrixXd::Zero(4, 2);
  b(1, 0) = 0.3;
  b(2, 1) = 0.15;
  MatrixXd c = MatrixXd::Zero(outputs, 4);
  c(0, 0) = 1;
  if (outputs > 1) c(1, 3) = 1;
  return {a, b, c, MatrixXd::Zero(outputs, 2), VectorXd::Zero(4)};
}

class AutoSpare : public testing::Test {
 protected:
  AutoSpare() {
    tuning.input_min = number(0);
    tuning.output_scale = number(0.3);
  }

  void start(double second_gain, int outputs = 1) {
    Dimensions dimensions = auto_dimensions(2, outputs, 0);
    dimensions.rate_limits = true;
    loop.emplace(dimensions, tuning);
    loop->plant = chamber(second_gain, outputs);
    loop->noise = 5e-4;
  }
  /// The mean inputs and the mean temperature, once it has settled.
  VectorXd settle(double setpoint, const VectorXd& input = {}) {
    const VectorXd wanted = VectorXd::Constant(loop->dimensions.outputs, setpoint);
    EXPECT_FALSE(loop->controller.set_setpoint(input, wanted));
    loop->run(2000);
    VectorXd means(3);
    means << loop->inputs(1000).rowwise().mean(), loop->measured(1000).row(0).mean();
    return means;
  }
  static double distance(const VectorXd& a, const VectorXd& b) {
    return (a - b).lpNorm<Eigen::Infinity>();
  }

  Tuning tuning = auto_tuning();
  std::optional<Loop> loop;
};

TEST_F(AutoSpare, AHeaterAndACoolerDoNotRunAgainstEachOtherWhicheverIsNeededFirst) {
  for (const double first : {0.4, -0.2}) {
    start(-0.5);
    for (const double setpoint : {first, 0.3, -0.3, 0.1}) {
      const VectorXd split =
          values({std::max(setpoint, 0.0), std::max(-2 * setpoint, 0.0), setpoint});
      EXPECT_LT(distance(settle(setpoint), split), 0.005) << first << ", " << setpoint;
    }
  }
}

TEST_F(AutoSpare, NorDoTwoRelays) {
  tuning.input_step = number(1);
  start(-0.5);
  EXPECT_LT(distance(settle(0.4), values({0.4, 0, 0.4})), 0.01);
  EXPECT_LT(distance(settle(-0.2), values({0, 0.4, -0.2})), 0.02);
}

// The point of u₁ + u₂ / 2 = 0.6 that is nearest to p is p + (1, ½)·(0.6 − p₁ − p₂ / 2) / 1.25.
TEST_F(AutoSpare, TwoHeatersComeNearestToTheSetpointsInputOrElseTheStartInput) {
  tuning.start_input = values({0.1, 0.5});
  start(0.5);
  const VectorXd from_start = values({0.3, 0.6, 0.6});
  EXPECT_LT(distance(settle(0.6), from_start), 0.04);
  EXPECT_LT(distance(settle(0.6, values({0.5, 0.2})), values({0.5, 0.2, 0.6})), 0.005);
  EXPECT_LT(distance(settle(0.6), from_start), 0.04);
}

TEST_F(AutoSpare, AnInputThatCannotBeReachedCostsNoOffset) {
  start(0.5);
  const VectorXd means = settle(0.2, values({-5, 7}));
  EXPECT_LT(distance(means, values({0, 0.4, 0.2})), 0.005);
  EXPECT_NEAR(means[2], 0.2, 5e-4);
}

TEST_F(AutoSpare, ARateLimitSlowsTheWayThereAndLeavesTheOutputAlone) {
  tuning.input_rate_max = number(0.005);
  start(-0.5);
  for (const double setpoint : {0.2, -0.2, 0.2}) settle(setpoint);
  EXPECT_LT(distance(settle(0.2, values({0.6, 0.8})), values({0.6, 0.8, 0.2})), 0.005);
  loop->output_setpoint = values({0.2});
  ASSERT_FALSE(loop->controller.set_setpoint({}, loop->output_setpoint));
  EXPECT_LT(loop->error_over(400), 0.015);
  EXPECT_LT(loop->decision.input[1], 0.005);
}

TEST_F(AutoSpare, AnOutputWithNoWeightNeedsNoInput) {
  tuning.output_weight = values({1, 0});
  start(-0.5, 2);
  EXPECT_LT(distance(settle(-0.2), values({0, 0.4, -0.2})), 0.005);
  EXPECT_LT(distance(settle(0.4), values({0.4, 0, 0.4})), 0.005);
}

TEST_F(AutoSpare, WithNoneToSpareTheSetpointsInputChangesNothing) {
  start(0.5, 2);
  const VectorXd plain = settle(0.4);
  start(0.5, 2);
  EXPECT_EQ(settle(0.4, values({1, 0})), plain);
}

}  // namespace
}  // namespace peddpc::test
