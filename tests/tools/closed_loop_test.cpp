#include "simulation/closed_loop.hpp"

#include <cmath>
#include <numeric>

#include "plant/linear_plant.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;

/// Answers with the last applied input plus the output setpoint.
class Accumulator final : public LoopController {
 public:
  Vector measured;
  Matrix references;

  [[nodiscard]] std::size_t memory_bytes() const override { return 0; }
  Vector first_input() override { return {1}; }
  void set_setpoint(const Setpoint& setpoint) override { increment_ = setpoint.output[0]; }
  void set_reference(const Setpoint& columns) override { references.push_back(columns.output); }
  void apply(const ControllerChange& /*change*/) override {}
  Decision step(const Vector& applied_input, const Vector& readings) override {
    measured.insert(measured.end(), readings.begin(), readings.end());
    Decision decision;
    decision.status = Status::optimal;
    decision.input = {applied_input[0] + increment_};
    return decision;
  }

 private:
  double increment_ = 0;
};

class ClosedLoop : public testing::Test {
 protected:
  /// y = x + 10·u, x⁺ = pole·x + u.
  void set_up_scenario(int steps, double pole = 0) {
    scenario.plant = std::make_shared<LinearPlant>(
        LinearModel{{{pole}}, {{1}}, {{1}}, {{10}}, {{0}}}, Vector{0});
    scenario.controller.dimensions = {1, 1, 1, /*horizon*/ 3};
    scenario.noise = {0};
    scenario.setpoint = {{0}, {1}};
    scenario.steps = steps;
    scenario.score_last = 2;
  }

  Summary run() {
    inputs.clear();
    outputs.clear();
    noise.clear();
    return run_closed_loop(scenario, controller, [&](const Tick& tick) {
      inputs.push_back(tick.input[0]);
      outputs.push_back(tick.true_output[0]);
      noise.push_back(tick.output[0] - tick.true_output[0]);
    });
  }

  Event& event_at(int k) {
    scenario.events.push_back({k, {}, {}});
    return scenario.events.back();
  }

  Scenario scenario;
  Accumulator controller;
  Vector inputs;
  Vector outputs;
  Vector noise;
};

TEST_F(ClosedLoop, ChoosesEachInputFromTheTickBeforeAndScoresTheLastTicks) {
  set_up_scenario(4);
  const Summary summary = run();
  EXPECT_THAT(inputs, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(outputs, ElementsAre(10, 21, 32, 43));
  EXPECT_THAT(controller.measured, ElementsAre(10, 21, 32));
  EXPECT_EQ(summary.input_mse, (3 * 3 + 4 * 4) / 2.0);
  EXPECT_EQ(summary.output_mse, (31 * 31 + 42 * 42) / 2.0);
  EXPECT_EQ(summary.ticks_with({Status::priming}), 1);
  EXPECT_EQ(summary.ticks_with({Status::optimal}), 3);
}

TEST_F(ClosedLoop, AnEventActsOnItsTicksInputAndOnTheNextState) {
  set_up_scenario(4);
  scenario.events = {{2, Setpoint{{0}, {5}}, {}}, {2, {}, {{}, Vector{1000}}}};
  const Summary summary = run();
  EXPECT_THAT(inputs, ElementsAre(1, 2, 7, 12));
  EXPECT_THAT(outputs, ElementsAre(10, 21, 72, 1127));
  EXPECT_EQ(summary.output_mse, (67 * 67 + 1122 * 1122) / 2.0);
}

TEST_F(ClosedLoop, NoiseIsSeededBoundedAndLeftOutOfTheScore) {
  set_up_scenario(10000);
  const double clean_mse = run().output_mse;
  scenario.noise = {0.5};
  scenario.controller.settings.seed = 5489;
  EXPECT_EQ(run().output_mse, clean_mse);
  // The C++ standard gives the 10,000th number of this engine from this seed.
  EXPECT_NEAR(noise.back(), 9981545732273789042.0 / 0x1p64 - 0.5, 1e-10);
  EXPECT_NEAR(*std::min_element(noise.begin(), noise.end()), -0.499, 0.001);
  EXPECT_NEAR(*std::max_element(noise.begin(), noise.end()), 0.499, 0.001);

  const Vector first = noise;
  scenario.controller.settings.seed = 1;
  run();
  EXPECT_NE(noise, first);
}

TEST_F(ClosedLoop, SensorFaultsLastTheirTicksAndLeaveThePlantAlone) {
  set_up_scenario(8);
  event_at(1).fault = {2, {100}};
  event_at(2).fault = {1, {1000}};
  event_at(4).fault = {2, {}, /*stuck_sensor*/ 0};
  run();
  EXPECT_THAT(outputs, ElementsAre(10, 21, 32, 43, 54, 65, 76, 87));
  EXPECT_THAT(controller.measured, ElementsAre(10, 121, 1132, 43, 43, 43, 76));
}

TEST_F(ClosedLoop, TheControllerAndTheScoreSeeTheInputReallyApplied) {
  set_up_scenario(8);
  event_at(2).fault = {2, {}, {}, /*stuck_actuator*/ 0};
  event_at(5).manual_input = {-10};
  event_at(7).controller = ControllerChange{.manual = false};
  EXPECT_EQ(run().input_mse, (10 * 10 + 9 * 9) / 2.0);
  EXPECT_THAT(inputs, ElementsAre(1, 2, 2, 2, 3, -10, -10, -9));
}

TEST_F(ClosedLoop, ADisturbanceAddsToTheLoadAndFollowsTheOutputsInAMeasurement) {
  set_up_scenario(4);
  scenario.disturbance_matrix = {{100, 1000}};
  scenario.disturbance_variation = {0, 0};
  scenario.controller.dimensions.disturbances = 1;
  event_at(0).plant.load = {0.5};
  event_at(1).disturbance = {2, 3};
  run();
  EXPECT_THAT(controller.measured, ElementsAre(10, 0, 21.5, 2, 3232.5, 2));
}

TEST_F(ClosedLoop, DitherSparesPrimingAndKeepsToTheBounds) {
  set_up_scenario(200);
  scenario.setpoint.output = {0};
  scenario.dither = {1};
  scenario.controller.settings.input_min = {{0}};
  scenario.controller.settings.input_max = {{2}};
  run();
  EXPECT_EQ(inputs.front(), 1);
  EXPECT_EQ(std::ranges::min(inputs), 0);
  EXPECT_EQ(std::ranges::max(inputs), 2);
}

TEST_F(ClosedLoop, APreviewReachesTheHorizonButNotPastNewBounds) {
  set_up_scenario(12);
  scenario.preview = true;
  event_at(4).setpoint = {{0}, {5}};
  event_at(5).setpoint = {{0}, {6}};
  event_at(9).controller = ControllerChange{.input_bounds = Bounds{{0}, {1}}};
  event_at(10).setpoint = {{0}, {7}};
  run();
  EXPECT_EQ(controller.references, (Matrix{{1, 1, 5}, {1, 5, 6}, {5, 6}, {6, 7}}));
}

TEST_F(ClosedLoop, StopsWhenThePlantOverflows) {
  set_up_scenario(100, 1e200);
  const Summary summary = run();
  EXPECT_EQ(summary.steps, 4);
  EXPECT_TRUE(std::isinf(summary.output_mse));
}

TEST(Quantiles, AreByNearestRank) {
  Vector values(200);
  std::iota(values.rbegin(), values.rend(), 1);
  const Quantiles q = quantiles(values);
  EXPECT_THAT((Vector{q.median, q.p99, q.max}), ElementsAre(100, 198, 200));
  EXPECT_EQ(quantiles({7}).median, 7);
}

}  // namespace
}  // namespace peddpc::tools
