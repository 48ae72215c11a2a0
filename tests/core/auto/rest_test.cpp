// The shortcuts that the auto method takes at rest must not show in its plans.
#include <gtest/gtest.h>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

/// Runs a loop whose setpoint needs an input of `level`, and returns the most by which any whole
/// plan passes the bound of 1 or the rate limit. It counts the ticks whose first input is within
/// both.
double worst_excess(Loop& loop, double level, int& held_back_later) {
  const Dimensions& d = loop.dimensions;
  const double rate = d.rate_limits ? loop.tuning.input_rate_max(0) : 2;
  MatrixXd inputs(d.inputs, d.horizon);
  MatrixXd outputs(d.outputs, d.horizon);
  double worst = -kInf;
  loop.aim(level);
  for (int k = 0; k < 300; ++k) {
    const VectorXd before = loop.decision.input;
    if (loop.tick().status != Status::optimal) continue;
    EXPECT_FALSE(loop.controller.predict(inputs, outputs));
    const MatrixXd moves = inputs.rightCols(d.horizon - 1) - inputs.leftCols(d.horizon - 1);
    const double first =
        std::max(inputs.col(0).maxCoeff() - 1, distance(inputs.col(0), before) - rate);
    const double whole = std::max(inputs.maxCoeff() - 1, moves.cwiseAbs().maxCoeff() - rate);
    held_back_later += first < -1e-9 && whole > -1e-9 ? 1 : 0;
    worst = std::max(worst, whole);
  }
  return worst;
}

TEST(AutoRest, NoPlanPassesALimitHoweverNearItRests) {
  for (const int channels : {1, 2}) {
    for (const bool rates : {false, true}) {
      Dimensions d = auto_dimensions(channels, channels, 3);
      Tuning tuning = auto_tuning();
      tuning.move_weight = number(3);  // So that a move takes several ticks.
      d.rate_limits = rates;
      if (rates) tuning.input_rate_max = number(0.01);
      Loop loop(d, tuning);
      loop.noise = 0.01;
      ASSERT_FALSE(load_random_log(loop, 3000));
      int held_back_later = 0;
      for (const double level : {0.5, 0.9, 0.98, 0.99, 0.995})
        EXPECT_LT(worst_excess(loop, level, held_back_later), 1e-9) << level;
      EXPECT_GT(held_back_later, 0) << channels << rates;
    }
  }
}

TEST(AutoRest, AnExactSnapshotGoesOnFromAnyTickOfIt) {
  SingleLoop loop;
  SingleLoop twin;
  loop.want(0.4);
  twin.want(0.4);
  loop.run(6000);
  int resting = 0;
  for (int k = 0; k < 60; ++k) {
    const auto bytes = loop.snapshot();
    ASSERT_FALSE(twin.controller.restore(bytes.data(), bytes.size(), Recorded::just_now));
    resting += loop.tick().activity == Activity::resting ? 1 : 0;
    ASSERT_EQ(twin.step(loop.inputs(1), loop.measured(1)).input[0], loop.decision.input[0]) << k;
    ASSERT_EQ(twin.snapshot(), loop.snapshot()) << k;
  }
  EXPECT_GT(resting, 50);
}

TEST(AutoRest, AWildReadingIsIgnoredOnAnyTickOfIt) {
  SingleLoop loop;
  loop.want(0.4);
  loop.run(6000);
  for (int k = 0; k < 30; ++k) {
    loop.run(100 + k);
    const double before = loop.decision.input[0];
    EXPECT_TRUE(tick_with(loop, 0, 0.5).spike_ignored) << k;
    EXPECT_NEAR(loop.decision.input[0], before, 0.01) << k;
  }
}

}  // namespace
}  // namespace peddpc::test
