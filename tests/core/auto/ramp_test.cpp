// Setpoints that move: their slope, and how the auto method follows them.
#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "peddpc/detail/auto/control/slope.hpp"
#include "support/process.hpp"
#include "support/room.hpp"

namespace peddpc::test {
namespace {

using Profile = std::function<double(int)>;

class AutoSlope : public Room<1, 1, 4> {
 protected:
  /// The slope after each sample.
  std::vector<double> slopes(const Profile& setpoint, int samples, int stride = 1) {
    std::vector<double> found;
    slope.clear();
    double last = setpoint(0);
    for (int k = 1; k <= samples; ++k) {
      const double next = setpoint(k);
      slope.follow(0, next - last, 1, stride);
      found.push_back(slope.values()[0]);
      last = next;
    }
    return found;
  }

  detail::Slope<double> slope{arena, sizes};
};

double largest_magnitude(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return std::max(-*least, *most);
}

TEST_F(AutoSlope, StepsHaveNone) {
  EXPECT_EQ(largest_magnitude(slopes([](int k) { return k < 50 ? 0 : 1; }, 200)), 0);
  EXPECT_EQ(largest_magnitude(slopes([](int k) { return k / 30; }, 600)), 0);
  EXPECT_EQ(largest_magnitude(slopes([](int k) { return k / 3 % 2; }, 600)), 0);
}

TEST_F(AutoSlope, AGentleLineCountsAtOnceAndEndsAtOnce) {
  const auto found = slopes([](int k) { return -1e-4 * std::clamp(k - 500, 0, 100); }, 700, 10);
  EXPECT_NEAR(found[503], -1e-4, 1e-12);
  EXPECT_NEAR(found[599], -1e-4, 1e-12);
  EXPECT_EQ(found[602], 0);
}

TEST_F(AutoSlope, ASteepOneHasToLast) {
  const auto found = slopes([](int k) { return 0.1 * std::max(k - 50, 0); }, 300);
  EXPECT_LT(found[55], 0.03);
  EXPECT_NEAR(found.back(), 0.1, 1e-4);
}

TEST_F(AutoSlope, StairsAndJitterDoNotHideIt) {
  EXPECT_NEAR(slopes([](int k) { return std::floor(k / 7.3); }, 1000).back(), 1 / 7.3, 0.005);
  const auto jittery = [this](int k) { return 1e-3 * k + random.uniform(-5e-3, 5e-3); };
  EXPECT_NEAR(slopes(jittery, 3000, 10).back(), 1e-3, 1e-4);
}

TEST_F(AutoSlope, MissedSamplesCount) {
  for (int k = 0; k < 100; ++k) slope.follow(0, 3e-3, 3, 1);
  EXPECT_NEAR(slope.values()[0], 1e-3, 1e-9);
}

/// How much of the profile each call gives.
enum class Sight { setpoint, horizon, whole_ticks };

struct Following {
  double lag = 0;        ///< The mean error over the third quarter of the run.
  double overshoot = 0;  ///< Beyond the last setpoint.
  double shaking = 0;    ///< The input's standard deviation.
};

Following follow(ProcessLoop& p, const Profile& setpoint, int samples,
                 Sight sight = Sight::setpoint) {
  Following result;
  VectorXd inputs(samples);
  p.peak = -kInf;
  for (int k = 0; k < samples; ++k) {
    const int columns = sight == Sight::setpoint  ? 1
                        : sight == Sight::horizon ? 12
                                                  : 12 * p.loop.decision.stride;
    MatrixXd ahead(1, columns);
    for (int i = 0; i < columns; ++i) ahead(0, i) = setpoint(k + 1 + i);
    EXPECT_FALSE(p.loop.controller.set_reference({}, ahead));
    if (4 * k / samples == 2) result.lag += 4 * (setpoint(k) - p.process.output) / samples;
    inputs[k] = p.tick().input[0];
  }
  result.overshoot = p.peak - setpoint(samples);
  result.shaking = std::sqrt((inputs.array() - inputs.mean()).square().mean());
  return result;
}

/// From 40 to 70 in 3,000 samples, in which a loop that takes it for steps trails by over 0.4.
double long_ramp(int k) {
  return 40 + std::min(k, 3000) / 100.0;
}

TEST(AutoRamp, LeavesNoLastingErrorByEitherCall) {
  for (const Sight sight : {Sight::setpoint, Sight::horizon, Sight::whole_ticks}) {
    ProcessLoop p;
    p.run(3000);
    EXPECT_NEAR(follow(p, long_ramp, 3000, sight).lag, 0, 0.02) << static_cast<int>(sight);
  }
}

TEST(AutoRamp, LeavesNoneWithAGainThatIsWrongAndNotLearned) {
  ProcessLoop p({1, 20, 4, 2});
  p.run(1000);
  ASSERT_FALSE(p.loop.controller.set_learning(false));
  p.process.gain = 0.6;
  p.loop.want(10);
  p.run(500);
  EXPECT_NEAR(follow(
                  p, [](int k) { return 10 + k / 25.0; }, 1000)
                  .lag,
              0, 0.02);
}

TEST(AutoRamp, APreviewTurnsTheCornerWithoutOvershoot) {
  ProcessLoop p;
  p.run(3000);
  EXPECT_LT(follow(p, long_ramp, 4000, Sight::whole_ticks).overshoot, 0.1);
}

TEST(AutoRamp, AReferenceThatIsGivenOnceStopsAtItsLastColumn) {
  ProcessLoop p({1, 20, 4, 2});
  p.run(1000);
  ASSERT_FALSE(
      p.loop.controller.set_reference({}, MatrixXd(Eigen::RowVectorXd::LinSpaced(12, 41, 52))));
  p.peak = 0;
  p.run(200);
  EXPECT_LT(p.peak, 55);  // It has to catch up, but three more samples of the ramp would be here.
  EXPECT_NEAR(p.process.output, 52, 0.15);
}

// A linear controller's input for the setpoint's jitter is the sum of its answers to each change as
// a step. So a twin that measures one such answer gives what no ramp has added to.
TEST(AutoRamp, AJitterySetpointShakesTheInputNoMoreThanItsStepsDo) {
  ProcessLoop p({1, 40, 6, 3});
  ProcessLoop stepped({1, 40, 6, 3});
  ProcessLoop still({1, 40, 6, 3});
  for (ProcessLoop* each : {&p, &stepped, &still}) {
    each->run(2000);
    ASSERT_FALSE(each->loop.controller.set_learning(false));
  }
  const int stride = p.loop.decision.stride;
  stepped.loop.want(41);
  double squares = 0;
  double before = 0;
  for (int k = 0; k < 100; ++k) {
    const double answer = stepped.run(stride).input[0] - still.run(stride).input[0];
    squares += (answer - before) * (answer - before);
    before = answer;
  }
  Random jitter(2);
  const auto knob = [&](int /*k*/) { return 40 + jitter.uniform(-1, 1); };
  EXPECT_NEAR(follow(p, knob, 6000).shaking / std::sqrt(squares / 3), 1, 0.1);
}

TEST(AutoRamp, AnAngleThatKeepsTurningIsFollowedAcrossItsWrap) {
  Tuning tuning = auto_tuning();
  tuning.output_scale = number(30);
  tuning.output_period = number(360);
  SingleLoop loop(single_loop((MatrixXd(2, 2) << 1, 1, 0, 0.7).finished(), values({0, 1})), 0.01,
                  tuning);
  loop.want(90);
  loop.run(500);
  double worst = 0;
  for (int k = 0; k < 2000; ++k) {
    loop.want(std::fmod(90 + k + 1, 360));
    loop.tick();
    if (k > 500) worst = std::max(worst, std::abs(loop.output[0] - (90 + k)));
  }
  EXPECT_LT(worst, 0.3);
}

TEST(AutoRamp, OneThatRunsIntoAnOutputBoundStopsThere) {
  Tuning tuning = process_tuning();
  tuning.output_max = number(60);
  ProcessLoop p(slow_process(), tuning);
  p.run(3000);
  follow(p, long_ramp, 4000);
  EXPECT_LT(p.peak, 60.3);
  EXPECT_NEAR(p.process.output, 60, 0.2);
}

}  // namespace
}  // namespace peddpc::test
