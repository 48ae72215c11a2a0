// Saving and restoring. Refusals are in refusal_test.cpp.
#include <gtest/gtest.h>

#include <fstream>
#include <iterator>

#include "support/loop.hpp"

namespace peddpc::test {
namespace {

/// Leaves a controller with seams in its window, and now and then a stand-in in its past or a wary
/// screen.
void run_with_dropouts(Loop& loop, int ticks) {
  for (int k = 0; k < ticks; ++k) {
    if (loop.random.integer(0, 60) == 0) {
      loop.apply(loop.decision.input);
      EXPECT_FALSE(loop.controller.skip(loop.decision.input));
    }
    VectorXd reading = loop.apply(loop.decision.input);
    if (loop.random.integer(0, 60) == 0) reading[0] += 1;
    if (loop.random.integer(0, 30) == 0) reading[0] = kNan;
    loop.step(loop.decision.input, reading);
  }
}

void take_over(Loop& from, Loop& to, Snapshot kind) {
  const auto bytes = from.snapshot(kind);
  ASSERT_FALSE(to.controller.restore(bytes.data(), bytes.size(), Recorded::just_now));
  to.plant = from.plant;
  to.disturbance = from.disturbance;
  to.random = from.random;
  to.decision = from.decision;
}

TEST(Snapshots, AnExactOneGoesOnBitForBitFromAnyTick) {
  Dimensions rich{2, 2, 2, 6, 45, Form::incremental, Terminal::steady, 1};
  rich.output_bounds = rich.rate_limits = true;
  for (const Dimensions& d : {Dimensions{2, 1, 2, 6, 29}, rich, Dimensions{1, 1, 2, 6, 90}}) {
    for (int ticks = 0; ticks < 8 * d.window; ticks += 23) {
      Tuning tuning = working_tuning(d);
      tuning.spike_limit = number(0.2);
      tuning.output_period = number(ticks % 2 * 3);
      Loop original(d, tuning);
      Loop restored(d, tuning);
      restored.run(ticks / 2);
      run_with_dropouts(original, ticks);
      take_over(original, restored, Snapshot::exact);
      for (Loop* loop : {&original, &restored}) run_with_dropouts(*loop, 2 * d.window);
      ASSERT_EQ(restored.decision.input, original.decision.input) << ticks;
      ASSERT_EQ(restored.snapshot(), original.snapshot()) << ticks;
    }
  }
}

TEST(Snapshots, ACompactOneOrOtherWeightsGoOnToWithinRounding) {
  for (const int window : {50, 150}) {
    const Dimensions d{2, 2, 2, 8, window};
    for (const Snapshot kind : {Snapshot::compact, Snapshot::exact}) {
      Loop original(d);
      run_with_dropouts(original, 4 * window);
      Tuning tuning = original.tuning;
      if (kind == Snapshot::exact) tuning.lambda_sigma = 5;
      Loop restored(d, tuning);
      take_over(original, restored, kind);
      ASSERT_FALSE(original.controller.retune(view(tuning)));
      EXPECT_LT(distance(restored.run(20).input, original.run(20).input), 1e-7);
      EXPECT_EQ(restored.decision.status, Status::optimal);
    }
  }
}

/// Written by releases 0.1.0 and 0.2.0 after 40 ticks of this loop. Every later release must read
/// them.
TEST(Snapshots, OfEveryVersionSpareARebootItsPriming) {
  for (const char* name : {"v1_compact", "v1_exact", "v2_window_compact", "v2_window_exact"}) {
    std::ifstream file(std::string(PEDDPC_SOURCE_DIR "/tests/core/snapshot/") + name + ".bin",
                       std::ios::binary);
    const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
    Loop loop({1, 1, 2, 5, 24});
    ASSERT_FALSE(loop.controller.restore(bytes.data(), bytes.size()));
    EXPECT_EQ(loop.tick().status, Status::holding);
    EXPECT_EQ(loop.tick().status, Status::optimal);
    loop.run(6);
    EXPECT_LT(loop.error_over(10), 0.05);
  }
}

}  // namespace
}  // namespace peddpc::test
