#include <cmath>

#include "control/local_controller.hpp"
#include "io/parallel.hpp"
#include "simulation/closed_loop.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

struct ExampleErrors {
  double mean = 0;
  double worst = 0;
};

/// The output MSE over seeds 0 to 19.
ExampleErrors errors_of(const std::string& name, const std::vector<std::string>& assignments = {}) {
  constexpr int kSeeds = 20;
  const auto run = [scenario = read_scenario({example(name), {}, assignments})](int seed) {
    Scenario seeded = scenario;
    seeded.controller.settings.seed = seed;
    return run_closed_loop(seeded, *make_local_controller(seeded.controller)).output_mse;
  };
  ExampleErrors errors;
  run_in_order(kSeeds, available_threads(), run, [&](int /*seed*/, double mse) {
    errors.mean += mse / kSeeds;
    errors.worst = std::max(errors.worst, mse);
  });
  return errors;
}

TEST(SlowExamples, FourTankIncremental) {
  EXPECT_LE(errors_of("four_tank_incremental").mean, 1.5e-7);
}

TEST(SlowExamples, FourTankDriftIncremental) {
  EXPECT_LE(errors_of("four_tank_drift_incremental").mean, 1.5e-5);
}

TEST(SlowExamples, HeaterInEitherPrecision) {
  EXPECT_LE(errors_of("heater").mean, 0.04);
  EXPECT_LE(errors_of("heater", {"controller.precision=float"}).mean, 0.04);
}

TEST(SlowExamples, Reactor) {
  EXPECT_LE(errors_of("reactor").worst, 1e-6);
}

TEST(SlowExamples, FourTankNonlinear) {
  EXPECT_LE(errors_of("four_tank_nonlinear").mean, 0.1);
}

TEST(SlowExamples, TrackingReturnsAfterTheFaults) {
  EXPECT_LE(errors_of("faults").worst, 0.1);
}

TEST(Examples, ALoadStepLeavesNoSteadyOffset) {
  constexpr int kSeeds = 10;  // In any one run, the noise makes the output wander.
  Scenario scenario = read_scenario({example("load_step")});
  double offset = 0;
  const auto average = [&](const Tick& tick) {
    if (tick.k < scenario.steps - scenario.score_last) return;
    offset += (tick.true_output[0] - tick.setpoint.output[0]) / (kSeeds * scenario.score_last);
  };
  for (int seed = 0; seed < kSeeds; ++seed) {
    scenario.controller.settings.seed = seed;
    run_closed_loop(scenario, *make_local_controller(scenario.controller), average);
  }
  // Left alone, the load would cool the heater by about 4 K. The sensor's noise is ±0.1 K.
  EXPECT_LT(std::abs(offset), 0.02);
}

TEST(Examples, AMeasuredDisturbanceAndAPreviewEachHelp) {
  const auto mse = [](const char* assignment) {
    return run_program({"simulate", example("feedforward"), "--json", "--set", assignment})
        .number("/output_mse");
  };
  const double with_both = mse("run.seed=0");
  EXPECT_LT(5 * with_both, mse("controller.disturbances=0"));
  EXPECT_LT(1.2 * with_both, mse("setpoint.preview=false"));
}

}  // namespace
}  // namespace peddpc::tools
