// A cold start of the auto method: how it heads for the setpoint, how careful it is, and how it
// ends.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "support/process.hpp"

namespace peddpc::test {
namespace {

TEST(AutoOpening, ReachesTheSetpointAlmostAsSoonAsFullPowerWould) {
  // That takes 12 + 30 + 300·ln(100 / 62) = 185 samples to come within 2.
  ProcessLoop oven;
  oven.run(2 * 185);
  EXPECT_LT(oven.error_over(2000), 2);
  EXPECT_LT(oven.error_over(500), 0.2);
}

TEST(AutoOpening, FindsEitherSignOnAPlantThatIsNotAtRest) {
  for (const double gain : {1.0, -1.0}) {
    ProcessLoop oven({gain, 300, 30, 12});
    // With no input it would end at 10 or 70, and it is on its way there from 30.
    oven.process.load = 40 - 30 * gain;
    oven.process.inner = oven.process.output = 30;
    oven.run(1000);
    EXPECT_LT(oven.error_over(500), 0.5) << gain;
    EXPECT_LT(oven.peak, 45) << gain;
  }
}

TEST(AutoOpening, PassesADeadZoneBeyondItsFirstPush) {
  ProcessLoop oven({2, 100, 10, 3});
  oven.process.dead_zone = 60;
  oven.run(1500);
  EXPECT_LT(oven.error_over(500), 0.5);
}

TEST(AutoOpening, IsHardlySlowedByLostReadingsOrMissedTicks) {
  for (const bool missed : {false, true}) {
    ProcessLoop oven;
    for (int k = 0; k < 2 * 185; ++k) {
      if (oven.loop.random.integer(0, 19) > 0) {
        oven.tick();
      } else if (missed) {
        oven.process.apply(oven.input());
        ASSERT_FALSE(oven.loop.controller.skip(oven.loop.decision.input, 1));
      } else {
        oven.tick(kNan);
      }
    }
    EXPECT_LT(oven.error_over(1000), 3) << missed;
  }
}

TEST(AutoOpening, DoesNotPushBlindAndIsNotMisledByASpike) {
  ProcessLoop oven;
  oven.run(12);
  ASSERT_GT(oven.input(), 20);
  for (int k = 0; k < 100; ++k) {
    ASSERT_EQ(oven.tick(kNan).status, Status::holding);
    ASSERT_EQ(oven.input() == 0, k >= detail::kShortGap) << k;
  }
  oven.run(12);
  EXPECT_TRUE(oven.tick(150).spike_ignored);
  oven.run(2 * 185);
  EXPECT_LT(oven.error_over(1000), 2);
}

TEST(AutoOpening, KeepsToThePrimingRangeUntilItIsReady) {
  Tuning tuning = process_tuning();
  tuning.priming_max = number(25);
  ProcessLoop oven(slow_process(), tuning);
  double largest = 0;
  for (int k = 0; k < 1000 && !oven.tick().ready; ++k) largest = std::max(largest, oven.input());
  EXPECT_EQ(largest, 25);
  oven.run(1000);
  EXPECT_LT(oven.error_over(500), 0.5);
}

TEST(AutoOpening, BacksOffBeforeAnOutputLimit) {
  // At full power it would rise by 2 a sample, and go on for 40 samples after that was cut.
  std::vector<double> peaks;
  for (const double limit : {kInf, 42.0}) {
    Tuning tuning = process_tuning();
    tuning.output_max = number(limit);
    ProcessLoop oven({6, 300, 30, 12}, tuning);
    oven.run(1500);
    peaks.push_back(oven.peak);
    EXPECT_LT(oven.error_over(500), 0.5) << limit;
  }
  // A limit holds to within what the first model misses, which is under 5 % of the scale.
  EXPECT_GT(peaks[0], 45);
  EXPECT_LT(peaks[1], 42 + 0.05 * 30);
}

TEST(AutoOpening, GivesUpWhenTheManualSaysHavingRestedAsLongAsItPushed) {
  for (const auto& [stride, patience] : {std::pair{0, 8160}, {1, 535}, {4, 4 * 535}}) {
    Tuning tuning = process_tuning();
    tuning.stride = stride;
    ProcessLoop dead({0, 300, 30, 12}, tuning);
    int pushed = 0;
    for (int k = 1; k < patience; ++k) {
      ASSERT_EQ(dead.tick().status, Status::priming) << stride << " at " << k;
      pushed += dead.input() > 0 ? 1 : 0;
    }
    EXPECT_LE(2 * pushed, patience) << stride;
    for (int k = 0; k < 3000; ++k) {
      ASSERT_EQ(dead.tick().status, Status::no_response) << stride << " at " << k;
      ASSERT_LE(dead.input(), 10);
    }
  }
  for (const char* cause : {"wiring", "sensor", "dead zone", "stride"}) {
    EXPECT_NE(std::string(advice(Status::no_response)).find(cause), std::string::npos);
  }
}

TEST(AutoOpening, TakesOverAPlantThatIsSwitchedOnLate) {
  // In its third pulse, and after it has given up.
  for (const int late : {1000, 9000}) {
    ProcessLoop oven({0, 10, 3, 0});
    oven.run(late);
    oven.process.gain = 1;
    oven.run(2000);
    EXPECT_LT(oven.error_over(200), 0.5) << late;
  }
}

TEST(AutoOpening, LeavesAResonanceToRandomPulses) {
  // A period of 21 samples, and a damping ratio of 0.03.
  SingleLoop loop(
      single_loop((MatrixXd(2, 2) << 1.894, -0.982, 1, 0).finished(), values({0.088, 0})));
  loop.want(0.4);
  EXPECT_LT(loop.error_over(400), 1);
  EXPECT_LT(loop.error_over(100), 0.01);
}

TEST(AutoOpening, ASnapshotOfAnyMomentGoesOnBitForBit) {
  ProcessLoop original;
  for (int k = 0; k < 700; ++k) {
    const auto bytes = original.loop.snapshot();
    ProcessLoop copy;
    ASSERT_FALSE(copy.loop.controller.restore(bytes.data(), bytes.size(), Recorded::just_now));
    ASSERT_EQ(copy.loop.snapshot(), bytes) << k;
    original.tick(k % 50 == 20 ? kNan : 0);
    copy.loop.step(original.loop.inputs(1), original.loop.measured(1));
    ASSERT_EQ(copy.input(), original.input()) << k;
    ASSERT_EQ(copy.loop.snapshot(), original.loop.snapshot()) << k;
  }
}

TEST(AutoOpening, AnEarlierSnapshotOfAPushStartsFromRestAgain) {
  ProcessLoop pushing;
  pushing.run(15);
  ASSERT_GT(pushing.input(), 20);
  const auto bytes = pushing.loop.snapshot();
  ProcessLoop rebooted;
  ASSERT_FALSE(rebooted.loop.controller.restore(bytes.data(), bytes.size()));
  EXPECT_EQ(rebooted.loop.controller.input()[0], 0);
  rebooted.run(2 * 185);
  EXPECT_LT(rebooted.error_over(1000), 2);
}

}  // namespace
}  // namespace peddpc::test
