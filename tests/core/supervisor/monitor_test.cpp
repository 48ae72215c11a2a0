// The loop's health, by the measures that docs/safety.md states, on made-up signals.
#include "peddpc/detail/supervisor/monitor.hpp"

#include <gtest/gtest.h>

#include "support/room.hpp"

namespace peddpc::test {
namespace {

constexpr int kBlock = 25;
constexpr int kNever = 100 * kBlock;

/// One loop, with an input in [0, 1] and a scale of 1.
class Monitoring : public Room<1, 1, 1> {
 protected:
  struct Signals {
    double output;
    double input = 0.5;
    double setpoint = 0;
  };

  Monitoring() {
    outputs.configure(view(auto_tuning()));
    bounds.set({1, 0, number(0), number(1), {}, {}});
  }

  Health sample(const Signals& now) {
    outputs.read(&now.output, &now.setpoint, 1);
    return health = monitor.follow(
               {&now.input, bounds, outputs, &now.setpoint, ones.data(), now.input == 0}, stride);
  }

  /// The samples up to and with the first of poor health, or `kNever`.
  template <class Course>
  int samples_to_flag(const Course& course) {
    int k = 0;
    while (k < kNever && sample(course(k++)) == Health::ok) {
    }
    return k;
  }

  static auto steady(const Signals& signals) {
    return [signals](int) { return signals; };
  }
  static double square_wave(int k) { return k / 5 % 2 == 0 ? 1 : -1; }

  detail::SaturationCheck<double> outputs{arena, sizes};
  detail::Region<double> bounds{arena, 1, 0};
  detail::Monitor<double> monitor{bank, sizes};
  int stride = 1;
  Health health = Health::ok;
};

TEST_F(Monitoring, AnErrorOverAnEighthIsStalledAfterEightBlocksAndUntilOneGoodBlock) {
  EXPECT_EQ(samples_to_flag(steady({0.12})), kNever);
  EXPECT_EQ(samples_to_flag(steady({0.13})), 8 * kBlock);
  EXPECT_EQ(health, Health::stalled);
  for (int k = 1; k < kBlock; ++k) EXPECT_EQ(sample({0}), Health::stalled);
  EXPECT_EQ(sample({0}), Health::ok);
}

TEST_F(Monitoring, ATickIsAWholeStride) {
  stride = 3;
  EXPECT_EQ(samples_to_flag(steady({1})), 3 * 8 * kBlock);
}

TEST_F(Monitoring, AFallOfTwoHundredthsInSevenBlocksIsProgress) {
  const auto falling = [](double in_seven_blocks) {
    return [=](int k) { return Signals{1 - in_seven_blocks * k / (7 * kBlock)}; };
  };
  EXPECT_EQ(samples_to_flag(falling(0.021)), kNever);
  monitor.interrupt();
  EXPECT_EQ(samples_to_flag(falling(0.019)), 8 * kBlock);
}

TEST_F(Monitoring, AnOutputThatSwingsIsSwinging) {
  EXPECT_EQ(samples_to_flag([](int k) { return Signals{0.2 * square_wave(k)}; }), 8 * kBlock);
  EXPECT_EQ(health, Health::swinging);
}

TEST_F(Monitoring, SoIsAnInputThatSwingsThoughTheOutputHidesIt) {
  EXPECT_EQ(samples_to_flag([](int k) { return Signals{0, 0.5 + 0.1 * square_wave(k)}; }), kNever);
  EXPECT_EQ(samples_to_flag([](int k) {
              return Signals{0, 0.5 + 0.2 * square_wave(k)};
            }),
            8 * kBlock);
  EXPECT_EQ(health, Health::swinging);
}

TEST_F(Monitoring, ASwingThatDiesAwayIsNot) {
  const auto course = [](int k) { return Signals{2 * std::pow(0.997, k) * square_wave(k)}; };
  EXPECT_EQ(samples_to_flag(course), kNever);
}

TEST_F(Monitoring, NorIsOneThatTheSetpointAsksFor) {
  const auto course = [](int k) { return Signals{0, 0.5, 0.3 * square_wave(k / 8)}; };
  EXPECT_EQ(samples_to_flag(course), kNever);
}

TEST_F(Monitoring, APlantThatWasSwitchedOffHasFortyBlocks) {
  EXPECT_EQ(samples_to_flag(steady({0.3, 0})), 40 * kBlock);
  EXPECT_EQ(health, Health::stalled);
}

TEST_F(Monitoring, OneThatLeftItsSetpointWithTheInputOffHasEight) {
  sample({0, 0});
  EXPECT_EQ(samples_to_flag(steady({0.3, 0})), 8 * kBlock - 1);
}

TEST(Advice, IsThatOfATripThenOfTheStatusThenOfTheHealth) {
  StepReport<double> report;
  report.status = Status::optimal;
  EXPECT_STREQ(advice(report), "");
  report.health = Health::swinging;
  EXPECT_STREQ(advice(report), advice(Health::swinging));
  report.status = Status::bad_sample;
  EXPECT_STREQ(advice(report), advice(Status::bad_sample));
  report.trip = Trip::blind;
  EXPECT_STREQ(advice(report), advice(Trip::blind));
}

}  // namespace
}  // namespace peddpc::test
