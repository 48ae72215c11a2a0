// Starting, pausing, manual mode, retuning, and limits that change or cannot be met.
#include <gtest/gtest.h>

#include "support/uncondensed.hpp"

namespace peddpc::test {
namespace {

constexpr Dimensions kPlain{2, 2, 2, 8, 60};
constexpr Dimensions kIncremental{2, 2, 2, 8, 60, Form::incremental};

void apply_by_hand(Loop& loop, const VectorXd& input) {
  loop.step(input, loop.apply(input));
}

TEST(Start, PrimesForExactlyOneWindowWithinItsRange) {
  for (const Dimensions& d : {kPlain, kIncremental}) {
    Tuning tuning = working_tuning(d);
    tuning.priming_min = values({0, -kInf});
    tuning.priming_max = values({0.5, -0.5});
    Loop loop(d, tuning);
    for (int k = 1; k < d.window; ++k) ASSERT_EQ(loop.tick().status, Status::priming);
    EXPECT_EQ(loop.tick().status, Status::optimal);
    const MatrixXd inputs = loop.inputs(d.window);
    EXPECT_LT(distance(inputs.rowwise().minCoeff(), values({0.025, -0.975})), 0.025);
    EXPECT_LT(distance(inputs.rowwise().maxCoeff(), values({0.475, -0.525})), 0.025);

    tuning.seed = 1;
    EXPECT_NE(Loop(d, tuning).decision.input, inputs.col(0));
  }
}

TEST(Start, RefusesToControlFromDataThatIsNotExciting) {
  Loop loop(kPlain);
  for (int k = 0; k < 2 * kPlain.window; ++k) {
    apply_by_hand(loop, values({std::sin(0.3 * k), loop.random.uniform()}));
    ASSERT_EQ(loop.decision.status, k + 1 < kPlain.window ? Status::priming : Status::not_exciting);
  }
  EXPECT_EQ(loop.run(30).status, Status::optimal);  // Its own signal puts that right.
}

TEST(Start, WaitsForASetpoint) {
  Loop loop(kPlain);
  std::vector<std::byte> memory(DynamicController<>::memory_bytes(kPlain));
  ASSERT_FALSE(loop.controller.configure(kPlain, view(loop.tuning), memory.data(), memory.size()));
  EXPECT_EQ(loop.run(70).status, Status::no_setpoint);
  loop.aim(0.2);
  EXPECT_EQ(loop.tick().status, Status::optimal);
}

TEST(Start, ALoadedWindowGivesWhatPrimingGave) {
  for (const Dimensions& d : {kPlain, kIncremental, Dimensions{2, 2, 2, 8, 200}}) {
    Loop primed(d);
    primed.run(d.window + 9);
    Loop loaded(d);
    loaded.plant = primed.plant;
    loaded.decision = primed.decision;
    ASSERT_FALSE(loaded.controller.load(primed.inputs(d.window + 5), primed.measured(d.window + 5),
                                        Recorded::just_now));
    EXPECT_LT(distance(loaded.run(5).input, primed.run(5).input), 1e-8);
    EXPECT_EQ(loaded.decision.status, Status::optimal);

    // From another day, the recording says nothing of the plant's state.
    ASSERT_FALSE(loaded.controller.load(primed.inputs(d.window), primed.measured(d.window)));
    loaded.plant.x.setConstant(-2);
    const VectorXd held = loaded.decision.input;
    EXPECT_EQ(loaded.tick().status, Status::holding);
    EXPECT_EQ(loaded.decision.input, held);
    EXPECT_EQ(loaded.run(d.order).status, Status::optimal);
    loaded.run(10);
    EXPECT_LT(loaded.error_over(50), 0.06);
  }
}

TEST(Learning, FixedDataAndAPauseBothKeepTheWindow) {
  Tuning tuning = working_tuning(kPlain);
  Loop paused(kPlain, tuning);
  tuning.data = Data::fixed;
  Loop fixed(kPlain, tuning);
  Loop sliding(kPlain);
  for (Loop* loop : {&paused, &fixed, &sliding}) loop->run(kPlain.window);
  ASSERT_FALSE(paused.controller.set_learning(false));
  for (Loop* loop : {&paused, &fixed, &sliding}) loop->plant.b *= 1.5;
  for (int k = 0; k < 300; ++k) {
    ASSERT_LT(distance(paused.tick().input, fixed.tick().input), 1e-9);
    ASSERT_FALSE(paused.decision.constrained || fixed.decision.constrained);
  }
  EXPECT_GT(paused.decision.prediction_error, 0.02);
  EXPECT_LT(sliding.run(300).prediction_error, 0.002);

  ASSERT_FALSE(paused.controller.set_learning(true));
  for (int k = 0; k < 300; ++k) ASSERT_EQ(paused.tick().status, Status::optimal);
  EXPECT_LT(paused.decision.prediction_error, 0.002);
}

TEST(Manual, LearnsFromTheOperatorAndHandsBack) {
  Loop loop(kIncremental);
  loop.run(100);
  ASSERT_FALSE(loop.controller.set_manual(true));
  loop.plant.b *= -1;  // Only a controller that learns this can return.
  for (int k = 0; k < 80; ++k) {
    apply_by_hand(loop, loop.random.vector(2));
    ASSERT_EQ(loop.decision.status, Status::manual);
    ASSERT_EQ(loop.decision.input, loop.inputs(1));
  }
  ASSERT_FALSE(loop.controller.set_manual(false));
  loop.aim(0.3);
  loop.run(15);
  EXPECT_LT(loop.error_over(30), 0.05);
}

TEST(Manual, ReturnsWithoutABumpOrPrimingAfterALongHold) {
  for (const Dimensions& d : {kPlain, kIncremental}) {
    Loop loop(d);
    loop.run(200);
    ASSERT_FALSE(loop.controller.set_manual(true));
    for (int k = 0; k < 10 * d.window; ++k) apply_by_hand(loop, values({-0.5, -0.5}));
    loop.aim(-0.5);
    ASSERT_FALSE(loop.controller.set_manual(false));
    EXPECT_LT(distance(loop.tick().input, values({-0.5, -0.5})), 0.02);
    for (int k = 0; k < 100; ++k) ASSERT_EQ(loop.tick().status, Status::optimal);
    EXPECT_LT(loop.error_over(30), 0.05);
  }
}

TEST(Retune, KeepsTheWindowAndSolvesTheNewProblem) {
  for (const int window : {50, 130}) {
    Loop loop({2, 2, 2, 8, window});
    loop.noise = 0.002;
    loop.run(window + 33);
    loop.tuning.output_weight = values({7, 0.2});
    loop.tuning.lambda_alpha = 0.3;
    loop.tuning.lambda_sigma = 20;
    loop.tuning.epsilon = 0.1;
    ASSERT_FALSE(loop.controller.retune(view(loop.tuning)));
    loop.aim(-0.2);
    for (const int ticks : {1, 2 * window}) {
      EXPECT_EQ(loop.run(ticks).status, Status::optimal);
      const Plan best = best_plan(loop, loop.output_setpoint.replicate(1, 8));
      EXPECT_LT(distance(loop.decision.input, best.inputs.col(0)), 1e-6);
    }
  }
}

TEST(Limits, ChangeOnAnyTick) {
  Loop loop(kIncremental);
  for (int k = 0; k < 300; ++k) {
    const VectorXd min = 0.5 * loop.random.vector(2).array() - 0.3;
    const VectorXd max = min.array() + loop.random.uniform(0.2, 1);
    ASSERT_FALSE(loop.controller.set_input_bounds(min, max));
    const VectorXd& input = loop.tick().input;
    ASSERT_TRUE((input.array() >= min.array()).all() && (input.array() <= max.array()).all());
  }
  EXPECT_EQ(loop.decision.status, Status::optimal);
}

TEST(Limits, AnUnreachableSetpointGivesTheNearestReachableOne) {
  Dimensions d{1, 1, 2, 10, 60, Form::incremental, Terminal::steady};
  d.output_bounds = true;
  Loop loop(d);
  const VectorXd farthest = loop.plant.equilibrium(values({1}));
  ASSERT_FALSE(loop.controller.set_setpoint({}, VectorXd(3 * farthest)));
  loop.output_setpoint = farthest;
  loop.run(200);
  EXPECT_LT(loop.error_over(100), 0.05);

  // Now the output bound is in the way. It holds on the plant to within the prediction error.
  ASSERT_FALSE(loop.controller.set_output_bounds(values({-kInf}), values({0.5})));
  loop.output_setpoint = values({0.5});
  loop.run(100);
  for (int k = 0; k < 100; ++k) {
    ASSERT_LT(loop.error_over(1), 0.06);
    ASSERT_EQ(loop.decision.status, Status::optimal);
    ASSERT_LE(loop.output[0], 0.5 + loop.decision.prediction_error + 1e-9);
  }
}

TEST(Limits, ARateLimitTooSlowForTheHorizonIsNoFailure) {
  Dimensions d{1, 1, 2, 6, 40};
  d.rate_limits = true;
  Tuning tuning = working_tuning(d);
  tuning.input_rate_max = number(0.06);
  Loop loop(d, tuning);
  loop.aim(-0.8);
  loop.run(150);
  loop.aim(0.8);
  for (int k = 0; k < 100; ++k) ASSERT_NE(loop.tick().status, Status::infeasible);
  EXPECT_LT(loop.error_over(30), 0.06);
}

TEST(Limits, TheLoopConvergesUnderATightIterationLimit) {
  const Dimensions d{2, 2, 2, 20, 100};
  Tuning tuning = working_tuning(d);
  tuning.iteration_limit = 2;
  Loop loop(d, tuning);
  loop.plant.a += 0.25 * MatrixXd::Identity(2, 2);  // Slow, so that many bounds are active.
  loop.plant.b /= 3;
  loop.aim(-0.95);
  loop.run(250);
  loop.aim(0.95);
  int limited = 0;
  for (int k = 0; k < 100; ++k) limited += loop.tick().status == Status::iteration_limit ? 1 : 0;
  EXPECT_GT(limited, 3);
  EXPECT_LT(limited, 40);  // Each tick carries on from the last.
  EXPECT_LT(loop.error_over(30), 0.05);
}

TEST(Scaling, APlantInOddUnitsBehavesAsInUnitScale) {
  for (const Dimensions& d : {kPlain, kIncremental}) {
    Loop unit(d);
    Tuning tuning = unit.tuning;
    tuning.input_scale = number(500);
    tuning.input_offset = number(1e4);
    tuning.input_min = number(9500);
    tuning.input_max = number(10500);
    tuning.output_scale = number(1e-3);
    tuning.output_offset = number(1e-2);
    const auto input = [](const VectorXd& u) -> VectorXd { return 1e4 + 500 * u.array(); };
    const auto output = [](const VectorXd& y) -> VectorXd { return 1e-2 + 1e-3 * y.array(); };
    DynamicController<> odd;
    std::vector<std::byte> memory(DynamicController<>::memory_bytes(d));
    ASSERT_FALSE(odd.configure(d, view(tuning), memory.data(), memory.size()));
    ASSERT_FALSE(odd.set_setpoint(input(unit.input_setpoint), output(unit.output_setpoint)));
    unit.noise = 0.001;
    for (int k = 0; k < 300; ++k) {
      unit.tick();
      const auto step = odd.step(input(unit.inputs(1)), output(unit.measured(1)));
      ASSERT_LT(distance(values({step.input[0], step.input[1]}), input(unit.decision.input)),
                500 * 1e-6);
      ASSERT_EQ(step.branch, unit.decision.branch);
    }
  }
}

}  // namespace
}  // namespace peddpc::test
