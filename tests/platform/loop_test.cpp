#include "peddpc/loop.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <map>
#include <stdexcept>
#include <vector>

#include "peddpc/controller.hpp"

namespace peddpc {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;
using testing::ElementsAre;

using WindowController = Controller<Shape<1, 1, 3, 15, 100, Incremental, RateLimits>>;
using AutoController = Controller<Auto<1, 1, RateLimits>>;

/// A ticker with a period of 100 ns and a heater in one, on a scripted clock. The heater goes on
/// warming through every tick, under the input that was in effect when that began.
template <class Subject = WindowController>
struct Rig {
  Rig() {
    settings.input_min << 0;
    settings.input_max << 100;
    settings.input_scale << 50;
    settings.output_scale << 20;
    settings.move_weight << 0.1;
    if constexpr (std::is_same_v<Subject, WindowController>) {
      settings.lambda_alpha = 0.01;
      settings.lambda_sigma = 100;
      settings.epsilon = 0.02;
    }
  }

  typename Subject::Settings settings;
  std::map<std::int64_t, nanoseconds> wake_delay;  ///< By tick; 2 ns if absent.
  std::map<std::int64_t, nanoseconds> step_time;   ///< By tick; 10 ns if absent.
  nanoseconds stop_at = nanoseconds::max();
  std::int64_t throw_at = -1;
  std::int64_t leave_at = -1;
  bool latched = false;  ///< The actuator takes each value on the next tick.

  Subject controller;
  nanoseconds clock = 12345ns;
  std::vector<std::int64_t> sampled;
  std::vector<typename Subject::Step> steps;
  std::vector<double> delivered;  ///< On each tick.
  std::vector<double> temperatures = {20};
  double element = 20;
  double power = 0;
  double next_power = 0;
  int safe_inputs = 0;
  LoopStats stats;
  LoopEnd end = LoopEnd::finished;

  void start() { clock = 0ns; }
  [[nodiscard]] nanoseconds now() const { return clock; }
  static nanoseconds period() { return 100ns; }
  bool wait_until(nanoseconds tick) {
    clock = std::max(clock, tick + wake_delay.try_emplace(tick / period(), 2ns).first->second);
    return tick < stop_at;
  }

  void warm_until(std::int64_t tick) {
    while (static_cast<std::int64_t>(delivered.size()) < tick) {
      delivered.push_back(power);
      element += (20 + 0.6 * power - element) / 4;
      temperatures.push_back(temperatures.back() + (element - temperatures.back()) / 15);
      if (latched) power = next_power;
    }
  }

  bool sample(std::int64_t tick, typename Subject::Input& applied,
              typename Subject::Measured& measured) {
    if (tick == throw_at) throw std::runtime_error("the sensor is gone");
    warm_until(tick);
    sampled.push_back(tick);
    applied << power;  // With a latch, that is the value just latched.
    measured << temperatures.back() + 0.02 * std::sin(static_cast<double>(tick * tick));
    return tick != leave_at;
  }
  bool actuate(const typename Subject::Step& step) {
    clock += step_time.try_emplace(sampled.back(), 10ns).first->second;
    warm_until(clock / period());
    (latched ? next_power : power) = step.input[0];
    steps.push_back(step);
    return step.status != Status::tripped;
  }
  void apply_safe_input() {
    power = 0;
    ++safe_inputs;
  }

  /// Returns the steps, the misses and the skipped ticks.
  std::array<std::int64_t, 3> run(std::int64_t ticks) {
    EXPECT_FALSE(controller.configure(settings));
    EXPECT_FALSE(controller.set_setpoint(typename Subject::Output(50)));
    end = run_loop(*this, controller, *this, stats, ticks);
    return {stats.steps, stats.misses, stats.skipped};
  }

  /// Over the last 100 ticks.
  [[nodiscard]] double largest_error() const {
    const auto [low, high] = std::minmax_element(temperatures.end() - 100, temperatures.end());
    return std::max(50 - *low, *high - 50);
  }
};

TEST(Loop, SamplesStepsAndActuatesOnEachTickThenAppliesTheSafeInput) {
  Rig rig;
  EXPECT_THAT(rig.run(3), ElementsAre(3, 0, 0));
  EXPECT_THAT(rig.sampled, ElementsAre(0, 1, 2));
  EXPECT_THAT(rig.delivered, ElementsAre(rig.steps[0].input[0], rig.steps[1].input[0]));
  EXPECT_EQ(rig.safe_inputs, 1);
  EXPECT_EQ(rig.end, LoopEnd::finished);
  EXPECT_EQ(rig.stats.jitter.max(), 2ns);
  EXPECT_EQ(rig.stats.step_time.max(), 10ns);
}

TEST(Loop, AnOverrunAppliesItsInputSkipsPastTicksAndKeepsTheNextReading) {
  Rig rig;
  rig.step_time[1] = 250ns;
  EXPECT_THAT(rig.run(6), ElementsAre(4, 1, 2));
  EXPECT_THAT(rig.sampled, ElementsAre(0, 1, 4, 5));
  EXPECT_EQ(rig.delivered[3], rig.steps[1].input[0]);
  EXPECT_FALSE(rig.steps[2].sample_rejected);
  EXPECT_EQ(rig.stats.jitter.max(), 2ns);
}

TEST(Loop, TheControllerDoesNotLearnAcrossAGap) {
  const auto ticks_of_priming = [](nanoseconds step_time) {
    Rig rig;
    rig.step_time[50] = step_time;
    rig.run(200);
    return std::count_if(rig.steps.begin(), rig.steps.end(),
                         [](const auto& step) { return !step.ready; });
  };
  EXPECT_EQ(ticks_of_priming(10ns), 99);
  // The columns that would span the gap are missing, and one has horizon + 2 × order samples.
  EXPECT_GE(ticks_of_priming(150ns), 99 + 18);
}

TEST(Loop, AStepThatEndsJustBeforeTheNextTickIsNoMiss) {
  Rig rig;
  rig.step_time[0] = 97ns;
  EXPECT_THAT(rig.run(2), ElementsAre(2, 0, 0));
}

TEST(Loop, WakingAWholePeriodLateTakesNoSample) {
  Rig rig;
  rig.wake_delay[1] = 130ns;
  EXPECT_THAT(rig.run(5), ElementsAre(3, 1, 2));
  EXPECT_THAT(rig.sampled, ElementsAre(0, 3, 4));
  EXPECT_EQ(rig.stats.jitter.max(), 130ns);
}

TEST(Loop, TicksBeyondTheEndAreNotCountedAsSkipped) {
  Rig rig;
  rig.step_time[1] = 1000ns;
  EXPECT_THAT(rig.run(3), ElementsAre(2, 1, 1));
}

TEST(Loop, TheTickerThePlantOrATripEndsItWithTheSafeInputAndAReason) {
  Rig stopped;
  stopped.stop_at = 200ns;
  Rig left;
  left.leave_at = 2;
  Rig tripped;
  tripped.settings.priming_limit = 1;
  for (const auto& [rig, reason] : {std::pair{&stopped, LoopEnd::ticker},
                                    {&left, LoopEnd::plant},
                                    {&tripped, LoopEnd::tripped}}) {
    EXPECT_THAT(rig->run(100), ElementsAre(2, 0, 0));
    EXPECT_EQ(rig->end, reason) << name(reason);
    EXPECT_EQ(rig->safe_inputs, 1);
  }
}

TEST(Loop, AnExceptionFromThePlantAppliesTheSafeInputAndGoesOn) {
  Rig rig;
  rig.throw_at = 2;
  EXPECT_THROW(rig.run(100), std::runtime_error);
  EXPECT_EQ(rig.safe_inputs, 1);
}

TEST(Loop, AWrapperWithOnlyInputAndStepIsToldOfAGapByAMissingSample) {
  struct Wrapper {
    using Input = WindowController::Input;
    using Measured = WindowController::Measured;
    [[nodiscard]] Input input() const { return inner.input(); }
    WindowController::Step step(const Input& applied, const Measured& measured) {
      auto step = inner.step(applied, measured);
      rejected.push_back(step.sample_rejected);
      return step;
    }
    WindowController& inner;
    std::vector<bool> rejected;
  };
  Rig rig;
  rig.step_time[1] = 150ns;
  ASSERT_FALSE(rig.controller.configure(rig.settings));
  Wrapper wrapper{rig.controller, {}};
  run_loop(rig, wrapper, rig, rig.stats, 4);
  EXPECT_THAT(wrapper.rejected, ElementsAre(false, false, true, false));
}

template <class Subject>
class LoopOfEitherMethod : public testing::Test {};
using Subjects = testing::Types<WindowController, AutoController>;
TYPED_TEST_SUITE(LoopOfEitherMethod, Subjects, );

TYPED_TEST(LoopOfEitherMethod, StaysClosedWhenEveryStepOverruns) {
  // From the first tick of control, whose steps are the long ones.
  Rig<TypeParam> timely;
  timely.run(500);
  const auto first = std::count_if(timely.steps.begin(), timely.steps.end(),
                                   [](const auto& step) { return !step.ready; });
  Rig<TypeParam> rig;
  for (auto tick = first; tick < 900; ++tick) rig.step_time[tick] = 105ns;
  EXPECT_GT(rig.run(900)[1], 300);
  EXPECT_LT(rig.largest_error(), 0.5);
}

TYPED_TEST(LoopOfEitherMethod, StartsThoughOneTickInFortyIsMissed) {
  for (const bool overrun : {false, true}) {
    Rig<TypeParam> rig;
    for (int tick = 39; tick < 600; tick += 40)
      (overrun ? rig.step_time : rig.wake_delay)[tick] = 105ns;
    EXPECT_EQ(rig.run(600)[1], 15);
    EXPECT_LT(rig.largest_error(), 0.5) << overrun;
  }
}

TYPED_TEST(LoopOfEitherMethod, KeepsItsRateLimitBehindALatch) {
  Rig<TypeParam> rig;
  rig.latched = true;
  rig.settings.input_rate_max << 10;
  rig.run(600);
  for (std::size_t k = 1; k < rig.delivered.size(); ++k) {
    ASSERT_LE(std::abs(rig.delivered[k] - rig.delivered[k - 1]), 10 + 1e-9) << k;
  }
  EXPECT_LT(rig.largest_error(), 0.5);
}

TEST(Durations, PercentilesAreUpperBoundsWithinAnEighth) {
  for (const nanoseconds unit : {1ns, 7ns, 1000ns, 3'900'000ns}) {
    Durations times;
    for (int i = 1; i <= 1000; ++i) times.add(i * unit);
    for (const int percent : {1, 50, 99}) {
      const nanoseconds exact = 10 * percent * unit;
      EXPECT_GE(times.percentile(percent), exact);
      EXPECT_LE(times.percentile(percent), exact + exact / 8);
    }
    EXPECT_EQ(times.percentile(100), 1000 * unit);
  }
}

TEST(Durations, TakesNothingAndExtremes) {
  Durations times;
  EXPECT_EQ(times.percentile(50), 0ns);
  times.add(-5ns);
  times.add(24h);
  EXPECT_EQ(times.percentile(50), 0ns);
  EXPECT_EQ(times.percentile(99), 24h);
}

}  // namespace
}  // namespace peddpc
