// How the auto method makes ticks of samples, and a column of ticks, each against a closed form.
#include <cmath>

#include "peddpc/detail/auto/estimate/history.hpp"
#include "peddpc/detail/auto/sample/averager.hpp"
#include "support/room.hpp"

namespace peddpc::test {
namespace {

class AutoAverager : public Room<1, 1, 4> {
 protected:
  bool add(double input, double output, bool good = true) {
    return averager.add(std::array{input, output}.data(), good);
  }

  detail::Averager<double> averager{bank, sizes};
};

TEST_F(AutoAverager, ATickOfARampIsItsMiddle) {
  averager.restart(7);
  for (int k = 0; k < 21; ++k) {
    ASSERT_EQ(add(0.1, k), k % 7 == 6);
    if (k % 7 != 6) continue;
    EXPECT_EQ(averager.tick().means[0], 0.1);
    EXPECT_EQ(averager.tick().means[1], k - 3);
  }
}

TEST_F(AutoAverager, ATickIsOfItsGoodSamplesIfTheyAreAtLeastHalf) {
  averager.restart(4);
  for (const double output : {1, 99, 5, 99}) add(0, output, output != 99);
  EXPECT_EQ(averager.tick().quality, detail::Quality::measured);
  EXPECT_EQ(averager.tick().means[1], 3);
  for (const double output : {1, 99, 99, 99}) add(0, output, output != 99);
  EXPECT_EQ(averager.tick().quality, detail::Quality::missing);
}

TEST_F(AutoAverager, SkippedSamplesCountWholeStridesAndShortenTheNext) {
  averager.restart(10);
  EXPECT_EQ(averager.skip(37), 3);
  EXPECT_FALSE(add(0, 1));
  EXPECT_FALSE(add(0, 2));
  EXPECT_TRUE(add(0, 6));
  EXPECT_EQ(averager.tick().means[1], 3);
}

class AutoHistory : public Room<1, 1, 4> {
 protected:
  void SetUp() override { history.restart(); }
  void take(double input, double output) {
    const std::array sample{input, output};
    history.stage(sample.data());
    history.advance(sample.data());
  }

  const std::array<double, 2> scales{50, 2};
  detail::History<double> history{bank, sizes, scales.data()};
};

TEST_F(AutoHistory, AStepAgesThroughThePastAndThenFadesInTheTail) {
  take(30, 7);
  const double* past = history.column() + sizes.past_of(0);
  for (int age = 0; age < 30; ++age) {
    take(40, 7);
    for (int k = 0; k < 4; ++k) EXPECT_EQ(past[k], k == age ? 0.2 : 0);
    EXPECT_NEAR(past[4], age < 4 ? 0 : 0.2 * std::pow(0.9, age - 4), 1e-15);
  }
}

TEST_F(AutoHistory, TheTailOfARampIsAGeometricSeries) {
  for (int k = 0; k < 500; ++k) take(0, k);
  EXPECT_NEAR(history.column()[sizes.past_of(1) + 4], 0.5 / (1 - 0.9), 1e-12);
}

TEST_F(AutoHistory, AColumnIsSoundOnceItsPastIsMeasuredAndTrusted) {
  const auto wait = [&] {
    int ticks = 0;
    for (; !history.sound(); ++ticks) take(0, 0);
    return ticks;
  };
  EXPECT_EQ(wait(), 5);
  history.distrust(2);
  EXPECT_EQ(wait(), 2);
  history.distrust(100);
  EXPECT_EQ(wait(), 6);
}

}  // namespace
}  // namespace peddpc::test
