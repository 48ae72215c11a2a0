// Actuators that move in steps, that must hold each move, or that round what they are asked for.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "support/process.hpp"

namespace peddpc::test {
namespace {

Tuning stepped(double step, int hold = 0) {
  Tuning tuning = process_tuning();
  tuning.input_step = number(step);
  tuning.input_hold = hold;
  return tuning;
}

struct Record {
  double mean_error = 0;
  double largest_move = 0;
  int moves = 0;
  int shortest_wait = INT32_MAX;  ///< Between two moves.
  bool on_levels = true;
  bool healthy = true;
};

Record watch(ProcessLoop& p, int samples) {
  Record r;
  const double step = p.loop.tuning.input_step(0);
  for (int k = 0, moved = -1; k < samples; ++k) {
    const double before = p.input();
    const Decision& decision = p.tick();
    r.healthy = r.healthy && decision.health == Health::ok;
    r.mean_error += (p.process.output - p.loop.output_setpoint[0]) / samples;
    r.on_levels = r.on_levels && (step == 0 || std::abs(std::remainder(p.input(), step)) < 1e-9);
    if (p.input() == before) continue;
    r.largest_move = std::max(r.largest_move, std::abs(p.input() - before));
    if (r.moves++ > 0) r.shortest_wait = std::min(r.shortest_wait, k - moved);
    moved = k;
  }
  return r;
}

TEST(AutoActuator, ARelayKeepsItsHoldAndLeavesNoOffsetAtAnyDuty) {
  ProcessLoop p(slow_process(), stepped(100, 10));
  const Record start = watch(p, 2000);
  EXPECT_TRUE(start.on_levels);
  EXPECT_GE(start.shortest_wait, 10);
  EXPECT_EQ(p.loop.decision.stride % 10, 0);
  for (const double setpoint : {50, 88, 12}) {
    p.loop.want(setpoint);
    p.run(2500);
    const Record r = watch(p, 6000);
    EXPECT_TRUE(r.on_levels && r.healthy) << setpoint;
    EXPECT_GE(r.shortest_wait, 10) << setpoint;
    EXPECT_NEAR(r.mean_error, 0, 0.1) << setpoint;
  }
}

TEST(AutoActuator, FewLevelsAlternateSoThatTheMeanIsRight) {
  ProcessLoop p({1, 20, 3, 1}, stepped(25));
  p.run(500);
  const Record r = watch(p, 2000);
  EXPECT_TRUE(r.on_levels);
  EXPECT_EQ(r.largest_move, 25);
  EXPECT_NEAR(r.mean_error, 0, 0.1);
}

TEST(AutoActuator, OffIsOff) {
  ProcessLoop p(slow_process(), stepped(100, 5));
  p.run(2000);
  p.loop.want(-5);
  p.run(20);
  EXPECT_EQ(p.input(), 0);
  EXPECT_EQ(watch(p, 20000).moves, 0);
}

TEST(AutoActuator, AValveComesToRestOnTheNearestLevel) {
  ProcessLoop p({1, 20, 3, 1}, stepped(1));
  for (const double setpoint : {40.3, 61.8, 25.0}) {
    p.loop.want(setpoint);
    p.run(1000);
    EXPECT_EQ(watch(p, 3000).moves, 0) << setpoint;
    EXPECT_EQ(p.input(), std::round(setpoint));
  }
}

TEST(AutoActuator, AnUpperBoundBetweenTwoLevelsIsLoweredToOne) {
  ProcessLoop p({1, 20, 3, 1}, stepped(30));
  p.loop.want(200);
  EXPECT_TRUE(watch(p, 500).on_levels);
  EXPECT_EQ(p.input(), 90);
  ASSERT_FALSE(p.loop.controller.set_input_bounds(values({0}), values({75})));
  EXPECT_EQ(p.loop.controller.input()[0], 60);
  EXPECT_STREQ(p.loop.controller.set_input_bounds(values({0}), values({20})).field(), "input_step");
}

// The user's own PWM takes a new value where each window ends.
TEST(AutoActuator, WithAHoldAloneMovesComeWhereItsWindowsEnd) {
  ProcessLoop p(slow_process(), stepped(0, 7));
  int moves = 0;
  for (int k = 1; k <= 4000; ++k) {
    const double before = p.input();
    if (p.tick().input[0] == before) continue;
    ASSERT_EQ(k % 7, 0);
    ++moves;
  }
  EXPECT_GT(moves, 200);
  EXPECT_LT(p.error_over(1000), 0.3);
}

TEST(AutoActuator, AHoldFarLongerThanTheFirstPulsesStillStarts) {
  ProcessLoop p({1, 40000, 3000, 500}, stepped(100, 1200));
  EXPECT_GE(watch(p, 150000).shortest_wait, 1200);
  EXPECT_NEAR(watch(p, 100000).mean_error, 0, 0.3);
}

TEST(AutoActuator, ASampleThatIsMissedWhereEachWindowEndsStopsNothing) {
  ProcessLoop p(slow_process(), stepped(0, 10));
  p.run(2000);
  p.loop.want(55);
  for (int k = 1; k <= 3000; ++k) {
    if (k % 10 != 0) {
      p.tick();
    } else {
      p.process.apply(p.input());
      ASSERT_FALSE(p.loop.controller.skip(values({p.input()}), 1));
    }
  }
  EXPECT_NEAR(p.process.output, 55, 0.3);
}

TEST(AutoActuator, ATripOverridesTheStepAndTheHoldWhichCountsFromItsEnd) {
  Tuning tuning = stepped(100, 50);
  tuning.trip_max = number(90);
  tuning.safe_input = number(5);
  ProcessLoop p(slow_process(), tuning);
  p.run(3000);
  while (p.input() != 0) p.tick();
  while (p.input() == 0) p.tick();
  EXPECT_EQ(p.tick(100).input[0], 5);
  p.run(300);
  ASSERT_FALSE(p.loop.controller.reset_trip());
  p.loop.decision.input = vector_of(p.loop.controller.input());
  EXPECT_EQ(p.input(), 0);
  EXPECT_EQ(watch(p, 49).moves, 0);
  EXPECT_EQ(watch(p, 60).moves, 1);
}

TEST(AutoActuator, AStepLargerThanTheRateLimitIsMadeAsOftenAsThatAllows) {
  for (const int stride : {0, 1, 3}) {
    Tuning tuning = stepped(2);
    tuning.input_rate_max = number(0.5);
    tuning.stride = stride;
    ProcessLoop p({1, 60, 5, 2}, tuning);
    const Record r = watch(p, 6000);
    EXPECT_EQ(r.largest_move, 2) << stride;
    EXPECT_EQ(r.shortest_wait, 4 * std::max(stride, 1)) << stride;
    EXPECT_LT(p.error_over(500), 1) << stride;
  }
}

/// The actuator cuts each request down to a multiple of a step, which the controller is not told.
Status run_truncated(ProcessLoop& p, double step, int samples) {
  for (int k = 0; k < samples; ++k) {
    const double before = p.input();
    const double applied = step * std::floor(before / step);
    EXPECT_LE(std::abs(p.tick_at(applied).input[0] - applied), 2 + 1e-9);
  }
  return p.loop.decision.status;
}

TEST(AutoActuator, RoundingThatWasNotDeclaredDoesNotLockASmallRateLimit) {
  Tuning tuning = process_tuning();
  tuning.input_rate_max = number(0.3);
  ProcessLoop p({1, 60, 5, 2}, tuning);
  EXPECT_EQ(run_truncated(p, 1, 4000), Status::optimal);
  EXPECT_NEAR(p.process.output, 40, 0.3);
  for (int k = 0; k < 20; ++k) {
    run_truncated(p, 1, 1);
    const auto bytes = p.loop.snapshot();
    ASSERT_FALSE(p.loop.controller.restore(bytes.data(), bytes.size(), Recorded::just_now));
    EXPECT_EQ(p.loop.controller.input()[0], p.input());
  }

  // A step that the limit cannot be stretched to is at least reported.
  p.loop.want(70);
  EXPECT_EQ(run_truncated(p, 5, 1000), Status::no_response);
  EXPECT_NE(std::string(advice(Status::no_response)).find("input_step"), std::string::npos);
}

TEST(AutoActuator, WatchingAndLoadingChooseAStrideThatFitsTheHold) {
  ProcessLoop watched({1, 60, 5, 2}, stepped(0, 4));
  ProcessLoop loaded({1, 60, 5, 2}, stepped(0, 4));
  ASSERT_FALSE(watched.loop.controller.set_manual(true));
  for (int k = 0; k < 3000; ++k) watched.tick_at(k / 70 % 3 * 20 + k / 110 % 2 * 15);
  ASSERT_FALSE(watched.loop.controller.set_manual(false));
  ASSERT_FALSE(loaded.loop.controller.load(watched.loop.inputs(3000), watched.loop.measured(3000)));
  for (ProcessLoop* p : {&watched, &loaded}) {
    EXPECT_EQ(p->run(4).status, Status::optimal);
    EXPECT_GE(watch(*p, 1000).shortest_wait, 4);
    EXPECT_EQ(p->loop.decision.stride % 4, 0);
    EXPECT_LT(p->error_over(200), 0.3);
  }
}

TEST(AutoActuator, AHoldThatDoesNotFitWhatWasLearnedIsRefused) {
  ProcessLoop p(slow_process(), stepped(0, 6));
  const int stride = p.run(3000).stride;
  const auto snapshot = p.loop.snapshot();
  EXPECT_STREQ(p.loop.controller.retune(view(stepped(0, stride + 1))).field(), "input_hold");
  EXPECT_FALSE(p.loop.controller.retune(view(stepped(100, 3))));
  EXPECT_EQ(std::fmod(p.loop.controller.input()[0], 100), 0);

  ProcessLoop other(slow_process(), stepped(0, stride + 1));
  EXPECT_STREQ(other.loop.controller.restore(snapshot.data(), snapshot.size()).field(), "snapshot");
}

TEST(AutoActuator, SettingsThatContradictEachOtherAreRefusedByName) {
  ProcessLoop p;
  const auto refused = [&](double step, int hold, auto change) {
    Tuning tuning = stepped(step, hold);
    change(tuning);
    return std::string(p.loop.controller.retune(view(tuning)).message());
  };
  const auto nothing = [](Tuning& /*tuning*/) {};
  const std::vector<std::pair<std::string, std::string>> cases{
      {"input_step needs a number", refused(-1, 0, nothing)},
      {"input_step needs a number", refused(std::nan(""), 0, nothing)},
      {"input_step must be at most", refused(101, 0, nothing)},
      {"input_step needs finite input bounds", refused(1e-6, 0, nothing)},
      {"input_step needs finite input bounds", refused(1, 0,
                                                       [](Tuning& t) {
                                                         t.input_min = number(-kInf);
                                                         t.input_scale = number(50);
                                                       })},
      {"input_hold must be", refused(0, -1, nothing)},
      {"input_hold must be", refused(0, 100001, nothing)},
      {"stride must be at least input_hold", refused(0, 5, [](Tuning& t) { t.stride = 4; })},
      {"start_input must be a multiple",
       refused(10, 0, [](Tuning& t) { t.start_input = number(15); })},
      {"priming_max and priming_min",
       refused(100, 0, [](Tuning& t) { t.priming_max = number(60); })}};
  for (const auto& [start, message] : cases) EXPECT_EQ(message.substr(0, start.size()), start);
}

TEST(AutoActuator, APolytopeTakesAHoldButNoStepAndTheWindowMethodNeither) {
  Dimensions d = auto_dimensions(2, 2, 4);
  d.input_faces = 1;
  Tuning tuning = auto_tuning();
  tuning.input_polytope = MatrixXd::Ones(1, 2);
  tuning.input_polytope_max = number(0.4);
  tuning.input_hold = 3;
  Loop loop(d, tuning);
  for (int k = 0; k < 1000; ++k) ASSERT_LE(loop.tick().input.sum(), 0.4 + 1e-9);
  tuning.input_step = number(0.5);
  EXPECT_STREQ(loop.controller.retune(view(tuning)).field(), "input_step");

  SingleLoop window(two_lags(), 0, single_tuning(Method::window), 1,
                    single_dimensions(Method::window));
  window.tuning.input_hold = 2;
  EXPECT_STREQ(window.controller.retune(view(window.tuning)).field(), "input_hold");
  window.tuning.input_step = number(0.5);
  EXPECT_STREQ(window.controller.retune(view(window.tuning)).field(), "input_step");
}

}  // namespace
}  // namespace peddpc::test
