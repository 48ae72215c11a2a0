// How the auto method chooses its stride, and that the settings keep their meaning for one sample.
#include <gtest/gtest.h>

#include "support/process.hpp"

namespace peddpc::test {
namespace {

/// A PI controller after Skogestad's rule for `slow_process`, whose setpoint steps every 1,500
/// samples. Calls `use(input)` for each sample, which must apply it.
template <class Use>
void run_pi(const Process& process, int samples, const Use& use) {
  double integral = 0;
  for (int k = 0; k < samples; ++k) {
    const double error = (k / 1500 % 2 == 0 ? 40 : 25) - process.output;
    integral = std::clamp(integral + 4 * error / 250, 0.0, 100.0);
    use(std::clamp(integral + 4 * error, 0.0, 100.0));
  }
}

TEST(AutoChosenStride, FollowsTheSampleRate) {
  std::vector<int> strides;
  for (const int faster : {1, 10, 100}) {
    ProcessLoop oven({1, 100.0 * faster, 15.0 * faster, 5 * faster});
    oven.run(600 * faster);
    EXPECT_LT(oven.error_over(200 * faster), 0.5) << faster;
    strides.push_back(oven.loop.decision.stride);
  }
  // A sixth of the second lag and the dead time is 3.3 samples at the slowest rate.
  EXPECT_NEAR(std::log(strides[0] / 3.3), 0, 0.7);
  EXPECT_NEAR(std::log(strides[1] / 33.0), 0, 0.7);
  EXPECT_NEAR(std::log(strides[2] / 330.0), 0, 0.7);
}

TEST(AutoChosenStride, CoversADeadTimeFarBeyondTheOrder) {
  ProcessLoop pipe({1, 50, 5, 400});
  pipe.run(6000);
  EXPECT_GT(pipe.loop.decision.stride * pipe.loop.dimensions.order, 400);
  EXPECT_LT(pipe.error_over(1000), 1);
}

TEST(AutoChosenStride, IsNoShorterThanTheSensorsRefresh) {
  SingleLoop loop;
  loop.want(0.5);
  VectorXd held;
  for (int k = 0; k < 1500; ++k) {
    const VectorXd reading = loop.apply(loop.decision.input);
    if (k % 7 == 0) held = reading;
    loop.step(loop.decision.input, held);
  }
  EXPECT_EQ(loop.decision.stride, 7);
  EXPECT_NEAR(loop.output[0], 0.5, 0.01);
}

TEST(AutoChosenStride, ComesFromALogWhichControlFollowsAtOnce) {
  ProcessLoop oven;
  MatrixXd inputs(1, 6000);
  MatrixXd outputs(1, 6000);
  int k = 0;
  run_pi(oven.process, 6000, [&](double input) {
    inputs(k) = input;
    outputs(k++) = oven.process.apply(input) + oven.loop.random.uniform(-0.1, 0.1);
  });
  ASSERT_FALSE(oven.loop.controller.load(inputs, outputs));
  EXPECT_EQ(oven.loop.controller.input()[0], 0);
  EXPECT_EQ(oven.tick_at(inputs(5999)).status, Status::optimal);
  EXPECT_GE(oven.loop.decision.stride, 4);
  oven.run(400);
  EXPECT_LT(oven.error_over(500), 0.5);
}

TEST(AutoChosenStride, ComesFromWatchingAPid) {
  ProcessLoop oven;
  ASSERT_FALSE(oven.loop.controller.set_manual(true));
  run_pi(oven.process, 3000, [&](double input) { oven.tick_at(input); });
  EXPECT_TRUE(oven.loop.decision.ready);
  EXPECT_GE(oven.loop.decision.stride, 4);
  ASSERT_FALSE(oven.loop.controller.set_manual(false));
  oven.run(400);
  EXPECT_LT(oven.error_over(500), 0.5);
}

TEST(AutoChosenStride, ComesWithASnapshotUnlessAnotherIsSet) {
  ProcessLoop original;
  const int stride = original.run(1500).stride;
  ASSERT_GT(stride, 1);
  const auto bytes = original.loop.snapshot(Snapshot::compact);
  ProcessLoop rebooted;
  ASSERT_FALSE(rebooted.loop.controller.restore(bytes.data(), bytes.size()));
  EXPECT_EQ(rebooted.tick().status, Status::optimal);
  EXPECT_EQ(rebooted.loop.decision.stride, stride);

  Tuning tuning = process_tuning();
  tuning.stride = stride + 1;
  ProcessLoop other(slow_process(), tuning);
  EXPECT_STREQ(other.loop.controller.restore(bytes.data(), bytes.size()).field(), "snapshot");
  EXPECT_STREQ(original.loop.controller.retune(view(tuning)).field(), "stride");
  EXPECT_FALSE(original.loop.controller.retune(view(process_tuning())));
}

TEST(AutoChosenStride, LeavesTheRateLimitThatOfASample) {
  Tuning tuning = process_tuning();
  tuning.input_rate_max = number(0.5);
  ProcessLoop oven(slow_process(), tuning);
  for (int k = 0; k < 1500; ++k) {
    const double before = oven.input();
    ASSERT_LE(std::abs(oven.tick().input[0] - before), 0.5 + 1e-9) << k;
  }
  ASSERT_GT(oven.loop.decision.stride, 2);
  const double before = oven.input();
  oven.loop.want(80);
  oven.run(60);
  EXPECT_GT(oven.input() - before, 0.5 * (60 - oven.loop.decision.stride) - 1e-6);
}

TEST(AutoChosenStride, LeavesAPlanAColumnASample) {
  ProcessLoop oven;
  const int stride = oven.run(2000).stride;
  ASSERT_GT(stride, 2);
  oven.loop.want(70);
  oven.run(60);
  const int horizon = oven.loop.dimensions.horizon;
  MatrixXd inputs(1, horizon);
  MatrixXd outputs(1, horizon);
  // From each place in a stride. The output rises by over 0.1 a sample, so a column a stride would
  // be far off.
  for (int place = 0; place < stride; ++place) {
    ASSERT_FALSE(oven.loop.controller.predict(inputs, outputs));
    EXPECT_NEAR(inputs(0), oven.input(), 1e-9);
    Process ahead = oven.process;
    for (int k = 0; k < horizon; ++k) EXPECT_NEAR(outputs(k), ahead.apply(inputs(k)), 0.5) << k;
    oven.tick();
  }
}

TEST(AutoChosenStride, LeavesTheGuardCountingSamples) {
  for (const double fault : {kNan, -127.0}) {
    Tuning tuning = process_tuning();
    tuning.blind_limit = 10;
    ProcessLoop oven(slow_process(), tuning);
    const int stride = oven.run(2000).stride;
    ASSERT_GT(stride, 2);
    int samples = 1;
    while (samples < 1000 && oven.tick(fault).status != Status::tripped) ++samples;
    // A reading that is merely far off is first seen to be so at the end of its stride.
    EXPECT_GE(samples, 11) << fault;
    EXPECT_LE(samples, std::isnan(fault) ? 11 : 11 + stride) << fault;
    EXPECT_EQ(oven.loop.decision.trip, Trip::blind);
  }
}

}  // namespace
}  // namespace peddpc::test
