// The parts of the auto method that turn a predictor into moves, each against a closed form.
#include <cmath>
#include <vector>

#include "peddpc/detail/auto/control/regulator.hpp"
#include "peddpc/detail/auto/control/stall.hpp"
#include "peddpc/detail/auto/estimate/history.hpp"
#include "support/room.hpp"

namespace peddpc::test {
namespace {

class AutoFeedback : public Room<1, 1, 4> {
 protected:
  /// The plant is y ← pole·y + effect·u, where u has been delayed.
  void model(double pole, double effect, int delay, double gain = 1) {
    predictor.clear();
    predictor.coefficients(0)[sizes.past_of(1)] = pole;
    predictor.coefficients(0)[delay == 0 ? sizes.present_of(0) : sizes.past_of(0) + delay - 1] =
        effect;
    dynamics.update(predictor, &gain);
  }
  /// The move for an error of 1, at rest.
  double first_move(double move_weight, double noise = 0) {
    BasicSettings<double> settings;
    settings.output_weight = {ones.data(), 1};
    settings.move_weight = {&move_weight, 1};
    regulator.configure(settings);
    regulator.clear();
    regulator.settle(noise);
    double move = -regulator.feedback()[0][dynamics.first_error()];
    regulator.colour(&move);
    return move;
  }

  detail::Predictor<double> predictor{bank, sizes};
  detail::Dynamics<double> dynamics{arena, sizes};
  detail::Regulator<double> regulator{arena, sizes, dynamics};
};

TEST_F(AutoFeedback, TheDynamicsOfALagWithDeadTimeHaveItsStepResponse) {
  model(0.8, 0.2, 3, 1.5);
  double* state = bank.take(sizes.states);
  for (int k = 0; k < 40; ++k) {
    std::array<double, 2> drive{0, k == 0 ? 1.0 : 0.0};
    dynamics.advance(state, drive.data());
    EXPECT_NEAR(state[dynamics.first_error()], k < 3 ? 0 : 1.5 * (1 - std::pow(0.8, k - 2)), 1e-14);
  }
}

// For e ← e + b·Δu, the cost P of an error solves b²P² = r·(P + 1) − b²P, and a dead time changes
// neither that nor the move.
TEST_F(AutoFeedback, OnAPlainGainItSolvesTheScalarRiccatiEquation) {
  for (const double weight : {0.01, 1.0, 30.0}) {
    for (const int delay : {0, 1, 4}) {
      const double b = 0.5;
      model(0, b, delay);
      const double cost = 0.5 + std::sqrt(0.25 + weight / (b * b));
      EXPECT_NEAR(first_move(weight), -b * cost / (weight + b * b * cost), 1e-12)
          << weight << ", " << delay;
    }
  }
}

TEST_F(AutoFeedback, AChosenStrideSharesTheMoveWeightUnlessTheSensorIsNoisy) {
  model(0.8, 0.2, 1);
  const double shared = first_move(0.1 / 5);
  const double noisy = first_move(0.1 * 4);
  regulator.set_chosen_stride(5);
  EXPECT_NEAR(first_move(0.1), shared, 1e-12);
  EXPECT_NEAR(first_move(0.1, 2 * 0.006), noisy, 1e-12);
}

using AutoState = Room<2, 2, 4>;

TEST_F(AutoState, ThatFollowsEachColumnIsTheOneFoundAfresh) {
  detail::Predictor<double> predictor{bank, sizes};
  detail::History<double> history{bank, sizes, ones.data()};
  detail::Dynamics<double> dynamics{arena, sizes};
  for (int i = 0; i < 2 * sizes.regressors; ++i)
    predictor.coefficients(i % 2)[i / 2] = random.uniform();
  dynamics.update(predictor, std::array{2.0, 0.5}.data());
  history.restart();
  VectorXd followed = VectorXd::Zero(detail::padded(sizes.states));
  VectorXd fresh = followed;
  for (int k = 0; k < 50; ++k) {
    const VectorXd sample = random.vector(sizes.channels);
    history.stage(sample.data());
    history.advance(sample.data());
    dynamics.follow(history.column(), followed.data());
    dynamics.observe(history.column(), fresh.data());
    EXPECT_LT(distance(followed, fresh), 1e-13);
  }
  EXPECT_GT(fresh.norm(), 1);
}

/// A period is 32 ticks.
class AutoStall : public Room<1, 1, 4> {
 protected:
  /// Counts the ticks with each remedy, while the error grows by this much a tick.
  std::array<int, 3> run(int ticks, double growth, detail::Bound bound = detail::Bound::other) {
    std::array<int, 3> counts{};
    for (int k = 0; k < ticks; ++k)
      ++counts.at(static_cast<std::size_t>(stall.watch(bound, {1, growth, 0.01})));
    return counts;
  }

  detail::Stall<double> stall{sizes};
};

TEST_F(AutoStall, AModelThatIsNotInDoubtIsNeverTested) {
  EXPECT_EQ(run(1000, 0.01), (std::array{1000, 0, 0}));
}

TEST_F(AutoStall, NorIsOneWhoseErrorHasNotGrownOnTheBound) {
  stall.doubt();
  EXPECT_EQ(run(1000, 0), (std::array{1000, 0, 0}));
}

TEST_F(AutoStall, NorIsAnInputOnItsSafeValue) {
  stall.doubt();
  EXPECT_EQ(run(1000, 0.01, detail::Bound::safe), (std::array{1000, 0, 0}));
  EXPECT_TRUE(stall.bounded());
}

TEST_F(AutoStall, AModelWhoseSignHasChangedIsTestedOncePerRoundUnlessTheErrorFalls) {
  EXPECT_EQ(run(960, 0, detail::Bound::reversed), (std::array{640, 320, 0}));
  EXPECT_EQ(run(960, -0.01, detail::Bound::reversed), (std::array{960, 0, 0}));
}

TEST_F(AutoStall, ANewModelIsProvenByHoldingTheSetpointForAPeriod) {
  stall.await_proof();
  run(1000, 0, detail::Bound::none);
  for (int k = 0; k < 32; ++k) {
    EXPECT_FALSE(stall.proven());
    stall.watch(detail::Bound::none, {0, 0, 0.01});
  }
  EXPECT_TRUE(stall.proven());
}

TEST_F(AutoStall, UntilThenAnErrorThatGrowsByAQuarterOfAScalePutsItInDoubt) {
  stall.await_proof();
  EXPECT_EQ(run(960, 0.00025), (std::array{960, 0, 0}));
  EXPECT_GT(run(100, 0.001)[1], 0);
}

TEST_F(AutoStall, GrowthOnTheWayToTheBoundCountsOnce) {
  stall.doubt();
  run(10, 0.1, detail::Bound::none);
  EXPECT_EQ(run(1000, 0), (std::array{968, 32, 0}));
}

TEST_F(AutoStall, ATestThatBringsTheErrorDownEndsTheModel) {
  stall.doubt();
  EXPECT_EQ(run(64, 0.01), (std::array{63, 1, 0}));
  EXPECT_EQ(run(32, -0.01), (std::array{0, 31, 1}));
}

TEST_F(AutoStall, ATestThatMakesItWorseDoesNot) {
  stall.doubt();
  run(64, 0.01);
  EXPECT_EQ(run(32, 0.02), (std::array{1, 31, 0}));
}

TEST_F(AutoStall, HoldingTheSetpointForAPeriodEndsTheDoubt) {
  stall.doubt();
  for (int k = 0; k < 32; ++k) {
    EXPECT_FALSE(stall.well());
    stall.watch(detail::Bound::none, {0, 0, 0.01});
  }
  EXPECT_TRUE(stall.well());
}

}  // namespace
}  // namespace peddpc::test
