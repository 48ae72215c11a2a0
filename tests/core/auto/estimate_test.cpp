// The parts of the auto method that learn, each against a closed form.
#include <algorithm>
#include <cmath>
#include <vector>

#include "peddpc/detail/auto/estimate/cause.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "support/room.hpp"

namespace peddpc::test {
namespace {

class AutoPredictor : public Room<1, 1, 3> {
 protected:
  void SetUp() override { predictor.clear(); }
  double* padded(const VectorXd& column) {
    std::copy_n(column.data(), sizes.column, work);
    return work;
  }
  /// Adds random columns, and returns them as rows.
  MatrixXd add(int count, double weight) {
    MatrixXd rows = random.matrix(count, sizes.column);
    for (int i = 0; i < count; ++i) predictor.add(padded(rows.row(i)), weight);
    predictor.fit();
    return rows;
  }
  [[nodiscard]] VectorXd coefficients() const {
    return Eigen::Map<const VectorXd>(predictor.coefficients(0), sizes.regressors);
  }
  /// From the normal equations.
  [[nodiscard]] VectorXd least_squares(const MatrixXd& gram) const {
    const int n = sizes.regressors;
    return solve(gram.topLeftCorner(n, n), gram.topRightCorner(n, 1));
  }
  static MatrixXd gram_of(const MatrixXd& rows) { return product(rows.transpose(), rows); }

  detail::Predictor<double> predictor{bank, sizes};
  double* work = bank.take(sizes.column);
};

TEST_F(AutoPredictor, IsTheLeastSquaresFitOfItsColumns) {
  const MatrixXd rows = add(60, 1);
  const VectorXd best = least_squares(gram_of(rows));
  EXPECT_LT(distance(coefficients(), best), 1e-6);
  const VectorXd residuals = rows.rightCols(1) - product(rows.leftCols(sizes.regressors), best);
  EXPECT_NEAR(predictor.residual_variance(0), residuals.squaredNorm() / (60 - sizes.regressors),
              1e-6);
}

TEST_F(AutoPredictor, FadingAndWeightsGiveAWeightedFit) {
  const MatrixXd old = add(40, 1);
  predictor.fade(0.25, 0);
  const MatrixXd fresh = add(20, 0.5);
  EXPECT_LT(distance(coefficients(), least_squares(0.25 * gram_of(old) + 0.5 * gram_of(fresh))),
            1e-6);
  EXPECT_EQ(predictor.count(), 20);
}

TEST_F(AutoPredictor, TheLeveragesOfItsColumnsAddUpToTheRegressors) {
  const MatrixXd rows = add(60, 1);
  double sum = 0;
  for (int i = 0; i < 60; ++i) sum += predictor.leverage(padded(rows.row(i)));
  EXPECT_NEAR(sum, sizes.regressors, 1e-5);
}

TEST_F(AutoPredictor, AFloorUnderTheEnergyLeavesTheCoefficientsAndLimitsTheLeverage) {
  add(60, 1);
  const VectorXd before = coefficients();
  predictor.fade(1e-9, 0.5);
  predictor.fit();
  EXPECT_EQ(coefficients(), before);
  // The last regressor before the move is explained by no other, and the move is predicted.
  VectorXd column = VectorXd::Unit(sizes.column, sizes.first_move - 1);
  column[sizes.first_move] = predictor.factor().entry(sizes.first_move - 1, sizes.first_move);
  EXPECT_NEAR(predictor.leverage(padded(column)), 1 / 0.5, 1e-9);
}

class AutoNoise : public Room<1, 1, 3> {
 protected:
  detail::Noise<double> noise{bank, sizes};
};

TEST_F(AutoNoise, FindsTheVarianceOfNormalResidualsAmongWildOnes) {
  noise.set(0, 1);
  double mean = 0;
  for (int k = 0; k < 40000; ++k) {
    const double residual = 0.1 * std::sqrt(-2 * std::log(random.uniform(1e-12, 1))) *
                            std::cos(3.141592653589793 * random.uniform());
    noise.follow(0, k % 100 == 0 ? 1e6 : residual * residual);
    if (k >= 10000) mean += noise.seen(0) / 30000;
  }
  EXPECT_NEAR(mean, 0.01, 0.001);
}

TEST_F(AutoNoise, ASteppedSensorHasThatOfTwoRoundingsWhateverStoodInForAReading) {
  for (const double change : {0.0, 0.6, -0.3, 0.9}) noise.note(0, change, true);
  noise.note(0, 0.001, false);
  EXPECT_DOUBLE_EQ(noise.variance(0), 2 * 0.3 * 0.3 / 12);
}

TEST_F(AutoNoise, AScaleIsBelievedInProportionUntilTheOutputHasRangedOverAFifthOfIt) {
  for (const double change : {0.03, -0.05, 0.01}) noise.note(0, change, true);
  EXPECT_DOUBLE_EQ(noise.reach(), 0.05 / 0.2);
  noise.note(0, 1, true);
  EXPECT_EQ(noise.reach(), 1);
}

class AutoGains : public Room<2, 1, 3> {
 protected:
  void SetUp() override { gains.clear(); }
  /// Moves the second input of a plant where it is `truth` times as strong as was learned,
  /// until a factor changes. Returns whether one did.
  bool move(double truth, bool caused, double effect = 1) {
    const double factor = gains.factors()[1];
    for (int k = 0; k < 1000; ++k) {
      gains.add(std::array{0.0, factor * effect, (truth - factor) * effect}.data(), 1e-8);
      if (gains.revise(caused)) return true;
    }
    return false;
  }

  detail::Gains<double> gains{bank, sizes};
};

TEST_F(AutoGains, AnyMovesShowTheRiseOfTheirOwnInput) {
  gains.add(std::array{1.0, 0.0, 0.0}.data(), 1e-8);
  EXPECT_TRUE(move(1.7, false));
  EXPECT_EQ(gains.factors()[0], 1);
  EXPECT_NEAR(gains.factors()[1], 1.7, 1e-4);
}

TEST_F(AutoGains, WhatOneChangeLeavesUnexplainedCountsAgainstTheNext) {
  gains.add(std::array{0.0, 0.0, 1.0}.data(), 1e-4);
  gains.add(std::array{0.0, 1.0, 1.0}.data(), 1e-4);
  EXPECT_TRUE(gains.revise(true));
  gains.add(std::array{0.0, 1.0, -0.5}.data(), 1e-4);
  EXPECT_FALSE(gains.revise(true));
}

TEST_F(AutoGains, AFactorAtMostDoublesAtOnceAndEndsAtTen) {
  for (const double expected : {2, 4, 8, 10, 10}) {
    move(100, false);
    EXPECT_EQ(gains.factors()[1], expected);
  }
}

TEST_F(AutoGains, AFallTakesMovesWithAnOutsideCause) {
  EXPECT_FALSE(move(0.6, false));
  EXPECT_TRUE(move(0.6, true));
  EXPECT_NEAR(gains.factors()[1], 0.6, 1e-4);
}

TEST_F(AutoGains, ADeadOrReversedInputKeepsItsFactor) {
  EXPECT_FALSE(move(0, true));
  EXPECT_FALSE(move(-1, true));
  EXPECT_TRUE(gains.moving());
}

TEST_F(AutoGains, MovesThatAreLostInTheNoiseShowNothing) {
  EXPECT_FALSE(move(2, true, 1e-5));
  EXPECT_FALSE(gains.moving());
}

class AutoLoads : public Room<1, 1, 3> {
 protected:
  [[nodiscard]] VectorXd moves() const {
    VectorXd column = VectorXd::Zero(sizes.column);
    loads.add_to(column.data());
    return column.segment(sizes.past_of(0), sizes.lags);
  }

  const std::array<double, 4> coefficients{0, 3, 4, 0};
  detail::Loads<double> loads{bank, sizes};
};

TEST_F(AutoLoads, TheLeastMovesExplainTheGivenPartOfASmallResidual) {
  EXPECT_EQ(loads.explain(coefficients.data(), ones.data(), 1e-4, 0.25), 1e-4);
  EXPECT_LT(distance(moves(), 0.25e-4 * values({0, 3, 4, 0}) / 25), 1e-14);
  EXPECT_NEAR(loads.explain(coefficients.data(), ones.data(), 1e-4, 0), 0.75e-4, 1e-13);
}

TEST_F(AutoLoads, NoResidualIsPutDownToMoreThanHalfAScale) {
  for (const double residual : {1.0, 5.0, 1e4}) {
    loads.clear();
    loads.explain(coefficients.data(), ones.data(), residual, 1);
    EXPECT_NEAR(moves().norm(), 5 * residual / (25 + residual * residual), 1e-9);
  }
}

TEST_F(AutoLoads, HiddenMovesAgeAsRealOnesDo) {
  loads.explain(coefficients.data(), ones.data(), 1, 1);
  const VectorXd first = moves();
  for (int k = 0; k < 12; ++k) loads.advance();
  const double tail = first[1] * std::pow(0.9, 10) + first[2] * std::pow(0.9, 11);
  EXPECT_LT(distance(moves(), values({0, 0, 0, tail})), 1e-15);
}

using AutoCause = Room<1, 1, 9>;

TEST_F(AutoCause, AStepOfTheSetpointCountsUntilItHasFadedBelowTheLeast) {
  detail::Cause<double> cause(bank, sizes, ones.data());
  const double before = 3;
  const double after = 4;
  cause.restart(&before);
  EXPECT_FALSE(cause.follow(&before, nullptr, 0.01));
  int ticks = 0;
  while (cause.follow(&after, nullptr, 0.01)) ++ticks;
  EXPECT_EQ(ticks, std::ceil(std::log(0.01) / std::log(0.9)));
}

/// The plant is y ← 0.8·y + 0.2·(u + load), under an integral controller.
class AutoLearning : public Room<1, 1, 4> {
 protected:
  void SetUp() override {
    learner.clear();
    for (int k = 0; k < 400; ++k) tick(random.uniform(), detail::Moves::probes);
    learner.approve();
    regulate(200);
  }
  Activity tick(double applied, detail::Moves moves) {
    std::array sample{applied, output + noise * random.uniform()};
    reading = sample[1];
    detail::Tick<double> taken{sample.data(), detail::Quality::measured};
    output = 0.8 * output + 0.2 * (applied + load);
    const Activity activity = learner.observe(taken, moves);
    learner.refit();
    return activity;
  }
  /// Returns the ticks that were not resting.
  int regulate(int ticks) {
    int busy = 0;
    for (int k = 0; k < ticks; ++k) {
      input -= 0.1 * reading;
      busy += tick(input, detail::Moves::feedback) == Activity::resting ? 0 : 1;
    }
    return busy;
  }
  [[nodiscard]] double first_effect() const {
    return learner.gains().factors()[0] * learner.predictor().coefficients(0)[sizes.past_of(0)];
  }

  detail::AutoLearner<double> learner{arena, sizes, ones.data()};
  double noise = 0.002;
  double input = 0;
  double output = 0;
  double reading = 0;
  double load = 0;
};

TEST_F(AutoLearning, ProbesShowThePlant) {
  EXPECT_NEAR(first_effect(), 0.2, 0.002);
}

TEST_F(AutoLearning, RestComesToTeachNothing) {
  regulate(150000);
  EXPECT_EQ(learner.predictor().fullness(), 50);
  EXPECT_EQ(regulate(100000), 0);
  EXPECT_NEAR(first_effect(), 0.2, 0.002);
}

TEST_F(AutoLearning, LoadsLeaveThePlantAsItWasLearned) {
  for (int k = 0; k < 50; ++k) {
    load = k % 2 == 0 ? 0.1 : 0;
    EXPECT_GT(regulate(300), 0);
  }
  EXPECT_NEAR(first_effect(), 0.2, 0.004);
}

}  // namespace
}  // namespace peddpc::test
