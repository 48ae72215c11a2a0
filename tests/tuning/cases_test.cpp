// From a log through `tune` to the true plant, on the cases that mislead a simple tuner.
#include <algorithm>
#include <filesystem>

#include "control/local_controller.hpp"
#include "simulation/closed_loop.hpp"
#include "tools/loop_logs.hpp"
#include "tools/support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using TuningCases = InScratchFolder;
using Words = std::vector<std::string>;

Printed tune_log(const std::string& path, Words options, const char* min = "0",
                 const char* max = "100") {
  options.insert(options.begin(),
                 {"tune", path, "--inputs", "u", "--outputs", "y",
                  std::string("--input-min=") + min, "--input-max", max, "-o", "c.toml", "--json"});
  return run_program(options);
}

/// With the controller that was tuned last.
Printed simulate_tuned(const std::string& path, Words options = {}) {
  options.insert(options.begin(), {"simulate", path, "--controller", "c.toml", "--json"});
  return run_program(options);
}

double worst_peak(const std::string& name) {
  Scenario scenario = read_scenario({case_file(name), "c.toml"});
  double peak = 0;
  for (int seed = 0; seed < 20; ++seed) {
    scenario.controller.settings.seed = seed;
    run_closed_loop(scenario, *make_local_controller(scenario.controller), [&](const Tick& tick) {
      if (tick.k >= scenario.events.front().at) peak = std::max(peak, tick.true_output[0]);
    });
  }
  return peak;
}

TEST_F(TuningCases, AHotEndRidesOutALoadAndASpikeByEitherMethod) {
  for (const char* method : {"auto", "window"}) {
    ASSERT_EQ(tune_log(case_file("hotend.csv"), {"--method", method}).status, 0);
    EXPECT_LT(worst_peak("load_step.toml"), 190) << method;
    EXPECT_LT(worst_peak("spike.toml"), 65) << method;
  }
}

TEST_F(TuningCases, AnUnstablePlantIsRefusedOrHeld) {
  const std::string log = case_file("maglev.csv");
  const Printed window = tune_log(log, {}, "-30", "30");
  EXPECT_EQ(window.status, 1);
  EXPECT_THAT(window.err, HasSubstr("unstable, with a pole at 1.22"));
  EXPECT_FALSE(std::filesystem::exists("c.toml"));

  const Printed tuned = tune_log(log, {"--method", "auto"}, "-30", "30");
  ASSERT_EQ(tuned.status, 0);
  EXPECT_THAT(tuned.err, HasSubstr("start the controller from this log"));
  // The log's mean. Its last input, 9.3, would throw the ball halfway across its range.
  EXPECT_THAT(read_file("c.toml"), HasSubstr("start_input = [1.6]"));
  const Printed run =
      simulate_tuned(case_file("maglev.toml"), {"--log", log, "--inputs", "u", "--outputs", "y"});
  EXPECT_EQ(run.err, "");
  EXPECT_LT(run.number("/output_mse"), 0.01 * 0.01);
}

TEST_F(TuningCases, APidsOwnLogOfAnUnstablePlantWillDo) {
  const std::string log = write_file("pid.csv", kLevitatedBall.pid_log(3000, 0.1, 0.8, 0, 2.5));
  const Printed tuned = tune_log(log, {"--method", "auto"}, "-1", "1");
  ASSERT_EQ(tuned.status, 0);
  EXPECT_LT(tuned.number("/worst_hold_error"), 0.02);
}

TEST_F(TuningCases, ALongDeadTimeIsRefusedOrGetsAStride) {
  const std::string log = case_file("dead50.csv");
  const Printed window = tune_log(log, {"--settle", "250"});
  EXPECT_EQ(window.status, 1);
  EXPECT_THAT(window.err, HasSubstr("dead time of 50 samples"));

  // 15 kB leave so low an order that the stride must grow.
  for (const char* memory : {"1MB", "15kB"}) {
    const Printed tuned =
        tune_log(log, {"--settle", "250", "--method", "auto", "--memory", memory});
    ASSERT_EQ(tuned.status, 0);
    EXPECT_GT(tuned.number("/stride") * tuned.number("/order"), 50);
    EXPECT_LE(tuned.number("/settling"), 250);
    const Printed run = simulate_tuned(case_file("dead50.toml"));
    EXPECT_EQ(run.err, "");
    EXPECT_LT(run.number("/output_mse"), 0.1 * 0.1);
  }
}

TEST_F(TuningCases, AShorterSettlingTimeGetsABriskerWeight) {
  const auto tuned = [](const char* settle) {
    return tune_log(case_file("hotend.csv"), {"--method", "auto", "--settle", settle});
  };
  const Printed brisk = tuned("35");
  EXPECT_LE(brisk.number("/settling"), 35);
  EXPECT_LT(brisk.number("/move_weight"), tuned("100").number("/move_weight"));
  EXPECT_THAT(tuned("2").err, HasSubstr("not the 2 asked for"));
}

TEST_F(TuningCases, AnOversampledLogTunesWithAStride) {
  const std::string log = case_file("oversampled.csv");
  const Printed tuned = tune_log(log, {"--method", "auto"});
  ASSERT_EQ(tuned.status, 0);
  // The plant's lag is 600 samples.
  EXPECT_THAT(tuned.number("/stride"), testing::AllOf(testing::Ge(10), testing::Le(30)));

  const Printed window = tune_log(log, {"--stride", "20", "--memory", "24kB"});
  ASSERT_EQ(window.status, 0);
  EXPECT_LT(window.number("/worst_hold_error"), 0.01);
  EXPECT_THAT(read_file("c.toml"), HasSubstr("\nsample_time = 20 "));
}

}  // namespace
}  // namespace peddpc::tools
