// The lines of the failure table in docs/safety.md, in its order: what the actuator gets with no
// guard, and what ends it. Then what must not trip.
#include <gtest/gtest.h>

#include "support/heaters.hpp"

namespace peddpc::test {
namespace {

using Failure = Heaters;
PEDDPC_FOR_EACH_LAYOUT(Failure);

/// The `saturation_limit` of these tests, in ticks.
constexpr int kPatience = 40;

TEST_P(Failure, ABadReadingLeavesAPlanUntilTheBlindLimit) {
  tuning.sensor_max = number(5);
  for (const double reading : {kNan, 6.0}) {
    sensor = sound;
    tuning.blind_limit = 0;
    Loop& loop = start();
    sensor = stuck_at(reading);
    const Spread inputs = run(10);
    EXPECT_EQ(last().status, Status::bad_sample);
    EXPECT_NEAR(inputs.mean, 0.47, 0.1);

    tuning.blind_limit = 3 * stride;
    ASSERT_FALSE(loop.controller.retune(view(tuning)));
    sensor = sound;
    run(1);
    sensor = stuck_at(reading);
    EXPECT_EQ(ticks_to_trip(100), 3);
    EXPECT_EQ(last().trip, Trip::blind);
  }
}

TEST_P(Failure, APlantThatCannotBeSeenIsNotShakenAndEitherLimitEndsItsStart) {
  tuning.priming_limit = 100 * stride;
  make().run(4 * stride);
  sensor = stuck_at(kNan);
  run(5);
  const Spread inputs = run(80);
  EXPECT_EQ(inputs.most, 0);
  EXPECT_EQ(ticks_to_trip(100), 11);
  EXPECT_EQ(last().trip, Trip::priming);

  tuning.blind_limit = 3 * stride;
  make();
  EXPECT_EQ(ticks_to_trip(100), 3);
  EXPECT_EQ(last().trip, Trip::blind);
}

TEST_P(Failure, OneWildReadingMovesNothingAndTripsNothing) {
  if (!automatic()) tuning.spike_limit = number(0.02);
  tuning.blind_limit = 5;
  tuning.saturation_limit = kPatience * stride;
  start();
  busy = false;
  const Spread before = run(20);
  sensor = stuck_at(-3);
  sample();
  sensor = sound;
  const Spread after = run(100);
  EXPECT_EQ(last().status, Status::optimal);
  EXPECT_LT(after.most - after.least, before.most - before.least + 0.05);
}

TEST_P(Failure, ASensorThatIsOffAtAColdStartGetsNoMoreThanThePrimingRangeUntilItsLimit) {
  tuning.priming_max = number(0.4);
  tuning.priming_limit = 60 * stride;
  sensor = stuck_at(0);
  make();
  const Spread inputs = run(60);
  EXPECT_GT(inputs.most, 0.1);
  EXPECT_LE(inputs.most, 0.4);
  EXPECT_EQ(last().status, Status::priming);
  EXPECT_EQ(sample().trip, Trip::priming);
}

TEST_P(Failure, ASensorThatFallsOffGetsFullPowerAndIsFlagged) {
  start();
  sensor = stuck_at(0.1);
  EXPECT_EQ(run(40).most, 1);
  EXPECT_LT(ticks_to_flag(1000), 300);
}

TEST_P(Failure, ASensorThatFallsOffTrips) {
  tuning.saturation_limit = kPatience * stride;
  start();
  sensor = stuck_at(0.1);
  EXPECT_LT(ticks_to_trip(1000), kPatience + 20);
  EXPECT_EQ(last().trip, Trip::runaway);
  EXPECT_EQ(last().input.maxCoeff(), 0);
}

TEST_P(Failure, ASensorThatFellOffWhileItsHeaterWasOffTripsWhenThatIsSwitchedOn) {
  tuning.saturation_limit = kPatience * stride;
  start();
  want(-0.1);
  ASSERT_EQ(ticks_to_trip(100), 100);
  sensor = stuck_at(0.05);
  ASSERT_EQ(ticks_to_trip(20), 20);
  want(kSetpoint);
  EXPECT_LT(ticks_to_trip(1000), kPatience + 20);
  EXPECT_EQ(last().trip, Trip::no_answer);
}

TEST_P(Failure, AMissingDisturbanceHidesNoFallenSensor) {
  dimensions.disturbances = 1;
  if (!automatic()) dimensions.window += 50;
  tuning.saturation_limit = kPatience * stride;
  start();
  blind_to_disturbances = true;
  sensor = stuck_at(0.1);
  EXPECT_LT(ticks_to_trip(1000), kPatience + 20);
}

TEST_P(Failure, ASensorThatJumpsAbsurdlyIsBlind) {
  if (!automatic()) tuning.spike_limit = number(0.02);
  tuning.blind_limit = 5;
  start();
  sensor = stuck_at(-127);
  // The screen first sees it at the end of its stride.
  EXPECT_LT(ticks_to_trip(1000), 1 + 5.0 / stride);
  EXPECT_EQ(last().trip, Trip::blind);
}

TEST_P(Failure, ADeadActuatorGetsFullPowerAndIsFlagged) {
  start();
  actuator = stuck_at(0);
  EXPECT_EQ(run(40).most, 1);
  EXPECT_LT(ticks_to_flag(1000), 300);
}

TEST_P(Failure, ADeadActuatorTrips) {
  tuning.saturation_limit = kPatience * stride;
  start();
  actuator = stuck_at(0);
  EXPECT_LT(ticks_to_trip(1000), kPatience + 20);
  EXPECT_EQ(last().trip, Trip::runaway);
}

TEST_P(Failure, ASetpointOutOfReachIsFlaggedAndTrips) {
  Loop& loop = start();
  busy = false;
  want(1.5);
  EXPECT_LT(ticks_to_flag(1000), 350);
  EXPECT_EQ(last().health, Health::stalled);
  EXPECT_GT(run(20).mean, 0.9);

  tuning.saturation_limit = kPatience * stride;
  ASSERT_FALSE(loop.controller.retune(view(tuning)));
  EXPECT_LT(ticks_to_trip(1000), 2 * kPatience);
  EXPECT_EQ(last().trip, Trip::no_answer);
}

TEST_P(Failure, AnActuatorThatIsStuckOnIsAskedForNoMoreAndIsFlagged) {
  Loop& loop = start();
  actuator = stuck_at(1);
  EXPECT_LT(ticks_to_flag(1000), 300);
  // The window method goes on exciting the plant by about epsilon.
  if (automatic()) {
    EXPECT_EQ(run(1000).most, 0);
    actuator = sound;
    busy = false;
    run(400);
    EXPECT_LT(loop.error_over(20), 0.03);
    EXPECT_EQ(last().health, Health::ok);
  }
}

TEST_P(Failure, AnActuatorThatIsStuckOnTripsThoughTheOutputLevelsOff) {
  // By then the output has long been still.
  tuning.saturation_limit = 5 * kPatience * stride;
  start();
  actuator = stuck_at(1);
  // A neighbour's moves may pass for one answer.
  EXPECT_LT(ticks_to_trip(1000), loops * (5 * kPatience + 20));
  EXPECT_EQ(last().trip, Trip::runaway);
}

TEST_P(Failure, AChangedPlantGetsInputsWithinTheBoundsUntilATripLimit) {
  Loop& loop = start();
  loop.plant.b.col(0) *= 30;
  const Spread inputs = run(30);
  EXPECT_GE(inputs.least, 0);
  EXPECT_LE(inputs.most, 1);

  tuning.trip_max = number(0.8);
  start().plant.b.col(0) *= 30;
  EXPECT_LT(ticks_to_trip(100), 5);
  EXPECT_EQ(last().trip, Trip::output_high);
}

TEST_P(Failure, AnOverflowHoldsTheInputAndPrimingFollowsUntilItsLimit) {
  unit = 1e-70;
  tuning.output_scale = number(unit);
  Loop& loop = start();
  busy = false;
  tuning.priming_limit = 5 * stride;
  ASSERT_FALSE(loop.controller.retune(view(tuning)));
  sensor = [reading = unit](double) mutable { return reading = std::min(reading * 1e5, 9e99); };
  VectorXd held = last().input;
  const double ticks = ticks_until(100, [&](const Decision& step) {
    if (step.status != Status::numerical_failure) held = step.input;
    return step.status == Status::numerical_failure;
  });
  ASSERT_LT(ticks, 100);
  EXPECT_LT(distance(last().input, held), 1e-12);
  EXPECT_LE(ticks_to_trip(100), 6);
  EXPECT_EQ(last().trip, Trip::priming);
}

TEST_P(Failure, AStepAfterMissedTicksControlsFromItsOwnReading) {
  Loop& loop = start();
  busy = false;
  const VectorXd held = last().input;
  const int missed = 10 * stride;
  VectorXd driven = held;
  driven[0] -= 0.3;
  for (int k = 0; k < missed; ++k) loop.apply(driven);
  ASSERT_FALSE(loop.controller.skip(driven, missed));
  loop.decision.input = driven;
  EXPECT_GT(run(1).most, driven[0] + 0.1);
  run(100);
  EXPECT_LT(loop.error_over(20), 0.03);
}

using Healthy = Heaters;
PEDDPC_FOR_EACH_LAYOUT(Healthy);

TEST_P(Healthy, SwitchingOffAndOnAtAnyTimeNeverTrips) {
  tuning.saturation_limit = kPatience * stride;
  start();
  for (int ticks = 20; ticks < 120; ticks += 7) {
    want(-0.1);
    ASSERT_EQ(ticks_to_trip(ticks), ticks);
    want(0.8);
    ASSERT_EQ(ticks_to_trip(60), 60) << "after " << ticks;
    EXPECT_EQ(last().health, Health::ok);
  }
}

TEST_P(Healthy, ALoadStepIsNotBlindness) {
  if (!automatic()) tuning.spike_limit = number(0.02);
  tuning.blind_limit = 5;
  tuning.saturation_limit = kPatience * stride;
  start();
  sensor = [](double reading) { return reading - 0.3; };
  EXPECT_EQ(ticks_to_trip(300), 300);
  EXPECT_EQ(last().health, Health::ok);
}

TEST_P(Healthy, ADefaultSafeInputFollowsTheBounds) {
  tuning.trip_max = number(2);
  Loop& loop = start();
  ASSERT_FALSE(loop.controller.set_input_bounds(VectorXd::Constant(loops, 0.2).eval(),
                                                VectorXd::Constant(loops, 0.9).eval()));
  sensor = stuck_at(3);
  ASSERT_EQ(sample().status, Status::tripped);
  EXPECT_EQ(last().input, VectorXd::Constant(loops, 0.2));
}

TEST_P(Healthy, WhatWasRecordedEarlierBringsBackNoInput) {
  Loop& first = start();
  want(1.5);
  run(5);
  ASSERT_EQ(last().input[0], 1);
  const auto bytes = first.snapshot(Snapshot::compact);
  const MatrixXd inputs = first.inputs(605 * stride);
  const MatrixXd measured = first.measured(605 * stride);

  Loop& restored = make();
  ASSERT_FALSE(restored.controller.restore(bytes.data(), bytes.size(), Recorded::earlier));
  EXPECT_EQ(restored.controller.input()[0], 0);
  restored.decision.input = vector_of(restored.controller.input());
  want(0.05);
  EXPECT_LT(run(100).mean, 0.15);

  if (!automatic()) return;  // The last window of a controlled run is no data to load.
  Loop& loaded = make();
  ASSERT_FALSE(loaded.controller.load(inputs, measured, Recorded::earlier));
  EXPECT_EQ(loaded.controller.input()[0], 0);
}

}  // namespace
}  // namespace peddpc::test
