// The auto method on hard cases and on the example plants, untuned, over many seeds.
#include <algorithm>

#include "control/local_controller.hpp"
#include "control/log_samples.hpp"
#include "simulation/closed_loop.hpp"
#include "simulation/verdict.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

constexpr int kCaseSeeds = 20;

/// The worst output MSE. No run may have a warning, but one that starts with `excused`.
double worst_mse(Scenario scenario, const std::function<void(const Tick&)>& observe = {},
                 const std::string& excused = "none") {
  double worst = 0;
  std::string warning;
  for (int seed = 0; seed < kCaseSeeds; ++seed) {
    scenario.controller.settings.seed = seed;
    const auto controller = make_local_controller(scenario.controller, scenario.log.get());
    const Summary summary = run_closed_loop(scenario, *controller, observe);
    for (const std::string& text : verdict_on(scenario, summary).warnings) {
      if (!text.starts_with(excused)) warning = "seed " + std::to_string(seed) + ": " + text;
    }
    worst = std::max(worst, summary.output_mse);
  }
  EXPECT_EQ(warning, "");
  return worst;
}

Scenario read_case(const std::string& name) {
  return read_scenario({case_file(name + ".toml")});
}

Scenario with_its_log(const std::string& name) {
  Scenario scenario = read_case(name);
  const Log log = read_log({case_file(name + ".csv"), "u", "y"});
  scenario.log = std::make_shared<RecordedSamples>(samples_to_load(log, scenario.controller));
  return scenario;
}

double peak_after_the_event(const std::string& name) {
  const Scenario scenario = read_case(name);
  double peak = 0;
  worst_mse(scenario, [&](const Tick& tick) {
    if (tick.k >= scenario.events.front().at) peak = std::max(peak, tick.true_output[0]);
  });
  return peak;
}

TEST(SlowAutoCases, ALoadStepPeaksBelowThatOfAPiController) {
  EXPECT_LT(peak_after_the_event("load_step"), 185.6);
}

TEST(SlowAutoCases, ASpikeLeavesHardlyATrace) {
  EXPECT_LT(peak_after_the_event("spike"), 59);
}

TEST(SlowAutoCases, AHeaterThatIsTurnedOffStaysOff) {
  const Scenario scenario = read_case("heater_off");
  bool off = false;
  int pulses = 0;
  int runs_that_ended_off = 0;
  worst_mse(
      scenario,
      [&](const Tick& tick) {
        off = tick.k >= scenario.events.front().at && (off || tick.input[0] == 0);
        if (off && tick.input[0] != 0) ++pulses;
        if (off && tick.k + 1 == scenario.steps) ++runs_that_ended_off;
      },
      "y1 ended far from its setpoint");
  EXPECT_EQ(pulses, 0);
  EXPECT_EQ(runs_that_ended_off, kCaseSeeds);
}

// To hold a plant is to keep its RMS error within twice the sensor's largest error.

TEST(SlowAutoCases, AnUnstablePlantIsHeldFromItsLog) {
  EXPECT_LT(worst_mse(with_its_log("maglev")), 4 * 0.005 * 0.005);
}

TEST(SlowAutoCases, ALongDeadTimeIsHeldWithAStride) {
  EXPECT_LT(worst_mse(read_case("dead50")), 4 * 0.087 * 0.087);
  EXPECT_LT(worst_mse(with_its_log("dead50")), 4 * 0.087 * 0.087);
}

TEST(SlowAutoCases, ADeadTimeBeyondAStrideThatWasSetGetsNoResponse) {
  Scenario scenario = read_scenario({case_file("dead50.toml"), {}, {"controller.stride=1"}});
  for (int seed = 0; seed < kCaseSeeds; ++seed) {
    scenario.controller.settings.seed = seed;
    const Summary summary = run_closed_loop(scenario, *make_local_controller(scenario.controller));
    EXPECT_EQ(summary.last.decision.status, Status::no_response) << "seed " << seed;
    EXPECT_EQ(summary.unready_ticks, scenario.steps);
    const Verdict verdict = verdict_on(scenario, summary);
    EXPECT_FALSE(verdict.success);
    EXPECT_THAT(verdict.warnings, testing::ElementsAre(testing::HasSubstr("raise stride")));
  }
}

TEST(SlowAutoCases, TheExamplesEndWithinTheirSensorsNoise) {
  EXPECT_LT(worst_mse(read_scenario({example("auto_heater")})), 0.1 * 0.1 / 3);
  // The Gaussian error's variance, and the rounding's. Twice that, as a step is still settling.
  EXPECT_LT(worst_mse(read_scenario({example("auto_changing_plant")})),
            2 * (0.05 * 0.05 + 0.1 * 0.1 / 12));
}

class SlowUntuned : public InScratchFolder {
 protected:
  static Scenario untuned(const std::string& name, const std::string& keys,
                          std::vector<std::string> assignments) {
    const std::string controller = write_file("c.toml", "[controller]\nmethod = \"auto\"\n" + keys);
    return read_scenario({example(name), controller, std::move(assignments)});
  }

  static double worst_on(const std::string& name, const std::string& keys,
                         std::vector<std::string> assignments = {}) {
    return worst_mse(untuned(name, keys, std::move(assignments)));
  }
};

TEST_F(SlowUntuned, Heater) {
  EXPECT_LE(worst_on("heater", "input_min = 0\ninput_max = 100\noutput_scale = 20"), 1e-3);
}

TEST_F(SlowUntuned, AStrideThatWasSetDoesNotHoldUpTwoHeaters) {
  Scenario scenario = untuned(
      "heater", "input_min = 0\ninput_max = 100\noutput_scale = 12\nstride = 1", {"run.steps=300"});
  for (int seed = 0; seed < 100; ++seed) {
    scenario.controller.settings.seed = seed;
    const Summary summary = run_closed_loop(scenario, *make_local_controller(scenario.controller));
    EXPECT_LT(summary.unready_ticks, 200) << "seed " << seed;
  }
}

// Ignition wrecks the model in a different way each time, so a run may warn of ticks with no plan.
// No solve may fail, and no run may end with the input on the wrong bound or the loop swinging: an
// RMS error of 1 % of the setpoint.
TEST_F(SlowUntuned, NoisyReactor) {
  Scenario scenario =
      untuned("reactor", "input_min = 0.1\ninput_max = 2\noutput_scale = 0.2\nstart_input = 0.55",
              {"plant.noise=1e-3"});
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    scenario.controller.settings.seed = seed;
    const Summary summary = run_closed_loop(scenario, *make_local_controller(scenario.controller));
    EXPECT_TRUE(verdict_on(scenario, summary).success);
    EXPECT_EQ(summary.ticks_with({Status::infeasible, Status::numerical_failure}), 0);
    EXPECT_LE(summary.output_mse, seed < kCaseSeeds ? 1e-6 : 0.0065 * 0.0065);
  }
}

TEST_F(SlowUntuned, FourTankNonlinear) {
  EXPECT_LE(worst_on("four_tank_nonlinear",
                     "input_min = 0\ninput_max = 60\noutput_scale = 10\nstart_input = 30"),
            5e-3);
}

TEST_F(SlowUntuned, FourTankDrift) {
  EXPECT_LE(worst_on("four_tank_drift",
                     "input_min = -1\ninput_max = 1.5\noutput_scale = 0.5\nstart_input = 0.5",
                     {"run.score_last=300"}),
            1e-7);
}

}  // namespace
}  // namespace peddpc::tools
