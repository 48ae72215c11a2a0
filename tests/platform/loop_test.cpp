#include "peddpc/loop.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <map>
#include <vector>

namespace peddpc {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;
using testing::ElementsAre;

/// A ticker with a period of 100 ns, a controller and a plant in one, on a scripted clock.
struct Rig {
  struct Input {
    using Scalar = double;
    double value = 0;

    // NOLINTBEGIN(readability-identifier-naming): these are Eigen's names.
    static Input Zero() { return {}; }
    void setConstant(double constant) { value = constant; }
    // NOLINTEND(readability-identifier-naming)
  };
  using Measured = Input;

  std::map<std::int64_t, nanoseconds> wake_delay;  ///< By tick; 2 ns if absent.
  std::map<std::int64_t, nanoseconds> step_time;   ///< By tick; 10 ns if absent.
  nanoseconds stop_at = nanoseconds::max();

  nanoseconds clock = 12345ns;
  std::vector<std::int64_t> sampled;
  std::vector<double> learned;   ///< The outputs that the controller saw; -1 for a missing one.
  std::vector<double> actuated;  ///< -1 for the safe input.
  LoopStats stats;

  void start() { clock = 0ns; }
  [[nodiscard]] nanoseconds now() const { return clock; }
  static nanoseconds period() { return 100ns; }
  bool wait_until(nanoseconds tick) {
    clock = std::max(clock, tick + wake_delay.try_emplace(tick / period(), 2ns).first->second);
    return tick < stop_at;
  }

  static Input input() { return {}; }
  double step(Input applied, Measured measured) {
    clock += step_time.try_emplace(sampled.back(), 10ns).first->second;
    learned.push_back(std::isnan(measured.value) ? -1 : measured.value);
    return applied.value + 1;
  }

  void sample(std::int64_t tick, Input& applied, Measured& measured) {
    sampled.push_back(tick);
    applied.value = actuated.empty() ? 0 : actuated.back();
    measured.value = static_cast<double>(10 * tick);
  }
  void actuate(double input) { actuated.push_back(input); }
  void apply_safe_input() { actuated.push_back(-1); }

  /// Returns the steps, the misses and the skipped ticks.
  std::array<std::int64_t, 3> run(std::int64_t ticks) {
    run_loop(*this, *this, *this, stats, ticks);
    return {stats.steps, stats.misses, stats.skipped};
  }
};

TEST(Loop, SamplesStepsAndActuatesOnEachTickThenAppliesTheSafeInput) {
  Rig rig;
  EXPECT_THAT(rig.run(3), ElementsAre(3, 0, 0));
  EXPECT_THAT(rig.learned, ElementsAre(0, 10, 20));
  EXPECT_THAT(rig.actuated, ElementsAre(1, 2, 3, -1));
  EXPECT_EQ(rig.stats.jitter.max(), 2ns);
  EXPECT_EQ(rig.stats.step_time.max(), 10ns);
}

TEST(Loop, AnOverrunAppliesItsInputSkipsPastTicksAndReportsTheGap) {
  Rig rig;
  rig.step_time[1] = 250ns;
  EXPECT_THAT(rig.run(6), ElementsAre(4, 1, 2));
  EXPECT_THAT(rig.sampled, ElementsAre(0, 1, 4, 5));
  EXPECT_THAT(rig.learned, ElementsAre(0, 10, -1, 50));
  EXPECT_THAT(rig.actuated, ElementsAre(1, 2, 3, 4, -1));
  EXPECT_EQ(rig.stats.jitter.max(), 2ns);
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
  EXPECT_THAT(rig.learned, ElementsAre(0, -1, 40));
  EXPECT_EQ(rig.stats.jitter.max(), 130ns);
}

TEST(Loop, TicksBeyondTheEndAreNotCountedAsSkipped) {
  Rig rig;
  rig.step_time[1] = 1000ns;
  EXPECT_THAT(rig.run(3), ElementsAre(2, 1, 1));
}

TEST(Loop, AStopAppliesTheSafeInput) {
  Rig rig;
  rig.stop_at = 200ns;
  rig.run(100);
  EXPECT_THAT(rig.actuated, ElementsAre(1, 2, -1));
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
