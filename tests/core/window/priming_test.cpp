// Priming with a sensor that cannot always see the plant.
#include <gtest/gtest.h>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

/// Like a heater, with an input from 0 to 1.
class Priming : public testing::Test {
 protected:
  Priming() { tuning.input_min = number(0); }

  Tuning tuning = single_tuning(Method::window);
  Dimensions dimensions = single_dimensions(Method::window);
};

TEST_F(Priming, HoldsForTwoBlindTicksAndThenGoesToTheSafeInput) {
  tuning.safe_input = number(0.1);
  SingleLoop loop(two_lags(), 0.001, tuning, 1, dimensions);
  const double last = loop.run(30).input[0];
  for (int k = 0; k < 500; ++k) {
    tick_with(loop, 0, kNan);
    ASSERT_EQ(loop.decision.status, k < 2 ? Status::holding : Status::priming_stopped);
    ASSERT_EQ(loop.decision.input[0], k < 2 ? last : 0.1);
  }
  EXPECT_EQ(loop.tick().status, Status::priming);
  EXPECT_EQ(loop.run(130).status, Status::optimal);
}

TEST_F(Priming, TakesItsOwnFirstMovesForNoWildReadings) {
  tuning.spike_limit = number(0.02);
  SingleLoop loop(two_lags(), 0.001, tuning, 1, dimensions);
  for (int k = 0; k < 50; ++k) ASSERT_EQ(loop.tick().status, Status::priming) << k;
}

TEST_F(Priming, NarrowsItsRangeUntilTheSensorCanFollow) {
  tuning.sensor_max = number(0.35);
  SingleLoop loop(two_lags(), 0.001, tuning, 1, dimensions);
  loop.want(0.2);
  EXPECT_EQ(loop.run(300).status, Status::optimal);
  EXPECT_LT(loop.error_over(50), 0.03);
}

TEST_F(Priming, StopsForGoodIfEvenANarrowRangeIsTooMuch) {
  tuning.sensor_max = number(0.02);
  SingleLoop loop(two_lags(), 0.001, tuning, 1, dimensions);
  loop.run(300);
  for (int k = 0; k < 300; ++k) {
    ASSERT_EQ(loop.tick().status, Status::priming_stopped);
    ASSERT_EQ(loop.decision.input[0], 0);
  }
  tuning.sensor_max = number(2);
  ASSERT_FALSE(loop.controller.retune(view(tuning)));
  EXPECT_EQ(loop.run(150).status, Status::optimal);
}

TEST_F(Priming, EndsThoughGapsComeMoreOftenThanAColumnIsLong) {
  tuning.lambda_alpha = 0.3;  // The lines across the gaps are noise in the data.
  for (const bool skipped : {false, true}) {
    for (const int every : {10, 40}) {
      SingleLoop loop(two_lags(), 0.001, tuning, 1, dimensions);
      loop.want(0.4);
      for (int k = 1; k < 300; ++k) {
        const VectorXd input = loop.decision.input;
        const VectorXd reading = loop.apply(input);
        if (skipped && k % every == 0) {
          ASSERT_FALSE(loop.controller.skip(input));
        } else {
          loop.step(input, k % every == 0 ? values({kNan}) : reading);
        }
        // The window, and a column for each of three seams.
        ASSERT_TRUE(k < 100 + 3 * 22 || loop.decision.ready) << skipped << every;
      }
      EXPECT_NEAR(loop.output[0], 0.4, 0.03) << skipped << every;
    }
  }
}

TEST_F(Priming, LeavesAWildReadingOutOfTheWindow) {
  tuning.spike_limit = number(0.05);
  SingleLoop loop(two_lags(), 0.001, tuning, 1, dimensions);
  loop.want(0.4);
  loop.run(50);
  EXPECT_TRUE(tick_with(loop, 0, 5).spike_ignored);
  loop.run(110);
  EXPECT_LT(loop.error_over(30), 0.03);
}

}  // namespace
}  // namespace peddpc::test
