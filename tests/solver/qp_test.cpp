// The stand-alone QP solver: problems with a known answer, and the faults that solvers are known
// for.
#include "peddpc/qp.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <iostream>
#include <memory>

#include "support/algebra.hpp"

namespace peddpc::test {
namespace {

struct Qp {
  MatrixXd hessian;
  VectorXd gradient;
  MatrixXd rows{};
  VectorXd row_lower{};
  VectorXd row_upper{};
  VectorXd lower{};
  VectorXd upper{};
  VectorXd answer{};

  [[nodiscard]] QpProblem<> view() const {
    return {hessian, gradient, rows, row_lower, row_upper, lower, upper};
  }
  [[nodiscard]] double objective(const VectorXd& x) const {
    return x.dot(VectorXd(product(hessian, x)) / 2 + gradient);
  }
};

/// The point nearest to (2, 2) with x + y ≤ 2.
Qp small_qp() {
  Qp qp{MatrixXd::Identity(2, 2), values({-2, -2}), MatrixXd{{1, 1}}, values({-kInf}), values({2})};
  qp.answer = values({1, 1});
  return qp;
}

/// Built backwards from its answer and multipliers. When degenerate, rows touch the answer without
/// a multiplier, more of them than there are variables, and some are combinations of others.
Qp planted_qp(Random& random, double condition, double decades, bool degenerate) {
  const int n = random.integer(2, 30);
  const int m = random.integer(n, 3 * n);
  Qp qp{random.positive_definite(n, condition), {}, random.matrix(m, n), VectorXd(m), VectorXd(m)};
  qp.answer = random.vector(n);
  qp.lower = qp.answer.array() - 1;
  qp.upper = VectorXd::Constant(n, kInf);
  qp.gradient = -product(qp.hessian, qp.answer);
  qp.lower[0] = qp.answer[0];
  qp.gradient[0] += 0.5;
  const int forced = random.integer(0, n - 1);
  for (int i = 0; i < m; ++i) {
    if (degenerate && i > 2 && i % 4 == 0)
      qp.rows.row(i) = qp.rows.row(i - 1) - 2 * qp.rows.row(i - 3);
    const double multiplier = i < forced ? random.uniform() : 0;
    qp.gradient -= multiplier * qp.rows.row(i).transpose();
    const double scale = std::pow(10, decades * random.uniform() / 2);
    qp.rows.row(i) *= scale;
    const double value = qp.rows.row(i).dot(qp.answer);
    const bool equality = i < forced / 4;
    const bool touches = degenerate && i % 2 == 0;
    qp.row_lower[i] = multiplier < 0 || equality ? value : value - scale * random.uniform(0.1, 2);
    qp.row_upper[i] =
        multiplier > 0 || equality || touches ? value : value + scale * random.uniform(0.1, 2);
  }
  return qp;
}

class QpSolving : public testing::Test {
 protected:
  QpResult<> solve(const Qp& qp, int limit = 0) { return solver_->solve(qp.view(), {limit, true}); }

  static QpResult<> solve_afresh(const Qp& qp) {
    static QpSolver<30, 90> fresh;
    return fresh.solve(qp.view());
  }

  void expect_answer(const Qp& qp) {
    const QpResult<> result = solve(qp);
    ASSERT_EQ(result.status, QpStatus::optimal);
    EXPECT_LT(distance(vector_of(result.x), qp.answer), 1e-9);
  }

 private:
  std::unique_ptr<QpSolver<30, 90>> solver_ = std::make_unique<QpSolver<30, 90>>();
};

TEST_F(QpSolving, FindsPlantedAnswersWithTheirMultipliers) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Qp qp = planted_qp(random, 100, 0, false);
    const QpResult<> result = solve(qp);
    ASSERT_EQ(result.status, QpStatus::optimal) << trial;
    const VectorXd x = vector_of(result.x);
    const VectorXd y = vector_of(result.row_multipliers);
    EXPECT_LT(distance(x, qp.answer), 1e-9);
    EXPECT_NEAR(result.objective, qp.objective(qp.answer), 1e-9);
    EXPECT_LT(distance(product(qp.hessian, x) + product(qp.rows.transpose(), y) +
                           vector_of(result.bound_multipliers),
                       -qp.gradient),
              1e-9);
    EXPECT_NEAR(result.bound_multipliers[0], -0.5, 1e-7);
  }
}

TEST_F(QpSolving, SolvesDegenerateAndBadlyScaledProblems) {
  Random random(2);
  int solved = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Qp qp = planted_qp(random, std::pow(10, trial % 9), 6, true);
    const QpResult<> result = solve_afresh(qp);
    if (result.status != QpStatus::optimal) continue;
    const VectorXd rows = product(qp.rows, vector_of(result.x));
    const double best = qp.objective(qp.answer);
    const VectorXd violations = (qp.row_lower - rows).cwiseMax(rows - qp.row_upper);
    // The status never lies, relative to a row's size. Solved means within 1e-6 whatever its size.
    EXPECT_LT(violations.cwiseQuotient(qp.rows.cwiseAbs().rowwise().sum()).maxCoeff(), 1e-7)
        << trial;
    EXPECT_NEAR(result.objective, best, 1e-6 * std::abs(best)) << trial;
    solved += violations.maxCoeff() < 1e-6 ? 1 : 0;
  }
  std::cout << solved << " of 300 solved\n";
  EXPECT_GE(solved, 294);
}

QpResult<float> solve_in_float(const Qp& qp) {
  static QpSolver<30, 90, float> solver;
  const auto narrow = [](const auto& values) {
    return Eigen::MatrixXf(values.template cast<float>());
  };
  return solver.solve({narrow(qp.hessian),
                       narrow(qp.gradient),
                       narrow(qp.rows),
                       {},
                       narrow(qp.row_upper),
                       narrow(qp.lower),
                       {}});
}

TEST(QpInFloat, KeepsToARowWhoseSlackHasASteepPenalty) {
  // The slack costs 1000 a unit, and would gain only 2.
  for (const double curvature : {1e-2, 1e-3, 3e-4, 1e-4, 1e-5, 1e-6}) {
    const QpResult<float> result = solve_in_float({values({1, curvature}).asDiagonal(),
                                                   values({-3, 1000}),
                                                   MatrixXd{{1, -1}},
                                                   {},
                                                   values({1}),
                                                   values({-kInf, 0})});
    ASSERT_EQ(result.status, QpStatus::optimal) << curvature;
    EXPECT_NEAR(result.x[0], 1, 1e-4) << curvature;
    EXPECT_NEAR(result.x[1], 0, 1e-4) << curvature;
    EXPECT_NEAR(result.row_multipliers[0], 2, 1e-3) << curvature;
    EXPECT_NEAR(result.bound_multipliers[1], -998, 0.01) << curvature;
  }
}

/// Soft rows, planted about an answer at which no slack is used.
Qp planted_with_slacks(Random& random) {
  const int n = random.integer(1, 8);
  const int m = random.integer(1, 10);
  const int slacks = random.integer(0, 1) == 0 ? 1 : m;
  Qp qp{MatrixXd::Zero(n + slacks, n + slacks),
        VectorXd(n + slacks),
        MatrixXd::Zero(m, n + slacks),
        {},
        VectorXd(m),
        VectorXd::Constant(n + slacks, -kInf)};
  qp.hessian.topLeftCorner(n, n) = random.positive_definite(n, 10);
  qp.rows.leftCols(n) = random.matrix(m, n);
  qp.answer = VectorXd::Zero(n + slacks);
  qp.answer.head(n) = random.vector(n);
  qp.gradient = -product(qp.hessian, qp.answer);
  for (int i = 0; i < m; ++i) {
    const bool active = i < (n + 1) / 2;
    if (active) qp.gradient -= random.uniform(0.1, 3) * qp.rows.row(i).transpose();
    qp.row_upper[i] = qp.rows.row(i).dot(qp.answer) + (active ? 0 : random.uniform(0.1, 1));
    qp.rows(i, n + i % slacks) = -1;
  }
  for (int j = n; j < n + slacks; ++j) {
    qp.hessian(j, j) = std::pow(10, random.uniform(-6, -1));
    qp.gradient[j] = std::pow(10, random.uniform(2, 4));
    qp.lower[j] = 0;
  }
  return qp;
}

TEST(QpInFloat, NeverCallsAnInfeasiblePointOptimalAndSolvesNearlyAll) {
  Random random(7);
  int solved = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Qp qp = planted_with_slacks(random);
    const QpResult<float> result = solve_in_float(qp);
    if (result.status == QpStatus::inaccurate) continue;
    ASSERT_EQ(result.status, QpStatus::optimal) << trial;
    const VectorXd x =
        Eigen::Map<const Eigen::VectorXf>(result.x.data(), result.x.size()).cast<double>();
    EXPECT_LT((product(qp.rows, x) - qp.row_upper).maxCoeff(), 1e-3) << trial;
    solved += distance(x, qp.answer) < 1e-3 ? 1 : 0;
  }
  std::cout << solved << " of 300 solved\n";
  EXPECT_GE(solved, 290);
}

TEST_F(QpSolving, FindsRandomProblemsInfeasibleThatAre) {
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    Qp qp = planted_qp(random, 1e4, 2, trial % 2 == 0);
    if (qp.rows.rows() < 3) continue;
    // The last row is the sum of two others, and must exceed the sum of their upper bounds.
    const Eigen::Index last = qp.rows.rows() - 1;
    qp.rows.row(last) = qp.rows.row(0) + qp.rows.row(1);
    qp.row_lower[last] = qp.row_upper[0] + qp.row_upper[1] + 1e-3;
    qp.row_upper[last] = kInf;
    EXPECT_EQ(solve(qp).status, QpStatus::infeasible) << trial;
  }
}

TEST_F(QpSolving, ARowOfZerosIsInfeasibleOrHarmless) {
  Qp qp = small_qp();
  qp.rows = MatrixXd{{1, 1}, {0, 0}};
  for (const auto& [lower, upper] : {std::pair{1.0, kInf}, {-kInf, -1e-9}, {1.0, 1.0}}) {
    qp.row_lower = values({-kInf, lower});
    qp.row_upper = values({2, upper});
    EXPECT_EQ(solve(qp).status, QpStatus::infeasible);
  }
  qp.row_lower[1] = qp.row_upper[1] = 0;
  expect_answer(qp);
}

TEST_F(QpSolving, WhatIsNotFiniteIsNeverOptimalAndLeavesNoTrace) {
  Random random(4);
  const Qp good = planted_qp(random, 1e3, 2, true);
  const VectorXd fresh = vector_of(solve_afresh(good).x);
  for (int place = 0; place < 9; ++place) {
    Qp bad = good;
    const std::array entries{&bad.hessian(1, 0), &bad.gradient[1],    &bad.rows(1, 1),
                             &bad.row_lower[1],  &bad.row_upper[1],   &bad.lower[1],
                             &bad.upper[1],      bad.gradient.data(), &bad.rows(0, 0)};
    *entries.at(place) = std::array{kNan, kInf}.at(place / 7);  // The last two are infinite.
    EXPECT_EQ(solve(good).status, QpStatus::optimal);
    const QpResult<> result = solve(bad);
    EXPECT_EQ(result.status, QpStatus::not_finite) << place;
    EXPECT_EQ(result.x.size(), 0);
    EXPECT_EQ(vector_of(solve(good).x), fresh);
  }
  Qp overflowing = small_qp();
  overflowing.hessian *= 1e-300;
  overflowing.gradient *= 1e300;
  EXPECT_EQ(solve(overflowing).status, QpStatus::not_finite);
}

TEST_F(QpSolving, GoesFromFeasibleToInfeasibleAndBackWithWarmStarts) {
  Qp qp = small_qp();
  expect_answer(qp);
  qp.lower = values({1.5, 1.5});
  EXPECT_EQ(solve(qp).status, QpStatus::infeasible);
  EXPECT_EQ(solve(qp).status, QpStatus::infeasible);
  qp.lower = values({1.5, -kInf});
  qp.answer = values({1.5, 0.5});
  expect_answer(qp);
  qp.upper = values({1, kInf});
  EXPECT_EQ(solve(qp).status, QpStatus::infeasible);
}

TEST_F(QpSolving, TakesOneEqualityThreeTimesUnlessTheyDisagree) {
  Qp qp = small_qp();
  qp.rows = MatrixXd{{1, 2}, {1, 2}, {-0.1, -0.2}};
  qp.row_lower = qp.row_upper = values({1, 1, -0.1});
  qp.answer = values({1, 0});
  expect_answer(qp);
  qp.row_lower[1] = qp.row_upper[1] = 1.0001;
  EXPECT_EQ(solve(qp).status, QpStatus::infeasible);
}

TEST_F(QpSolving, FindsAVertexOfFiveRowsInTwoDimensions) {
  for (const double corner : {0.0, 0.1}) {
    Qp qp = small_qp();
    qp.rows = MatrixXd{{1, 0}, {0, 1}, {1, 1}, {1, 3}, {7, 2}};
    qp.answer = values({corner, 3 * corner});
    qp.row_lower = VectorXd();
    qp.row_upper = product(qp.rows, qp.answer);
    expect_answer(qp);
  }
}

TEST_F(QpSolving, RefusesAHessianThatIsNotPositiveDefinite) {
  Qp qp = small_qp();
  for (const MatrixXd& hessian :
       {MatrixXd{{1, 2}, {2, 1}}, MatrixXd{{1, 1}, {1, 1}}, MatrixXd{{0, 0}, {0, 1}}}) {
    qp.hessian = hessian;
    EXPECT_EQ(solve(qp).status, QpStatus::not_convex);
  }
  qp.hessian = MatrixXd{{1, 5}, {-5, 1}};  // Only the symmetric part counts.
  expect_answer(qp);
}

TEST_F(QpSolving, RefusesOneVariableOrRowTooManyAndSizesThatDisagree) {
  EXPECT_EQ(solve({MatrixXd::Identity(30, 30), VectorXd::Ones(30), MatrixXd::Ones(90, 30)}).status,
            QpStatus::optimal);
  EXPECT_EQ(solve({MatrixXd::Identity(31, 31), VectorXd::Ones(31)}).status,
            QpStatus::over_capacity);
  EXPECT_EQ(solve({MatrixXd::Identity(2, 2), VectorXd::Ones(2), MatrixXd::Ones(91, 2)}).status,
            QpStatus::over_capacity);
  EXPECT_EQ(solve({MatrixXd::Identity(2, 2), VectorXd::Ones(3)}).status, QpStatus::wrong_size);
}

TEST_F(QpSolving, AThousandWarmSolvesChangeNothing) {
  Random random(5);
  Qp qp = planted_qp(random, 1e4, 2, false);
  while (qp.answer.size() < 25) qp = planted_qp(random, 1e4, 2, false);
  EXPECT_GT(solve(qp).iterations, 3);
  for (int again = 0; again < 1000; ++again) {
    const QpResult<> result = solve(qp);
    ASSERT_EQ(result.iterations, 0);
    ASSERT_LT(distance(vector_of(result.x), qp.answer), 1e-9);
  }
}

TEST_F(QpSolving, StopsAtItsLimitAndCarriesOnFromThere) {
  constexpr int kLimit = 5;
  Random random(7);
  int all_stops = 0;
  for (int trial = 0; trial < 50; ++trial) {
    const Qp qp = planted_qp(random, 1e4, 2, false);
    int stops = 0;
    for (QpResult<> result = solve(qp, kLimit); result.status != QpStatus::optimal;
         result = solve(qp, kLimit)) {
      ASSERT_EQ(result.status, QpStatus::iteration_limit);
      ASSERT_EQ(result.iterations, kLimit);
      ASSERT_LT(++stops, 100) << trial;
    }
    all_stops += stops;
    expect_answer(qp);
  }
  EXPECT_GT(all_stops, 100);
}

TEST(QpInFloat, FindsPlantedAnswers) {
  static QpSolver<30, 90, float> solver;
  Random random(6);
  for (int trial = 0; trial < 50; ++trial) {
    const Qp qp = planted_qp(random, 100, 2, false);
    const auto narrow = [](const MatrixXd& matrix) -> Eigen::MatrixXf {
      return matrix.cast<float>();
    };
    const QpResult<float> result = solver.solve(
        {narrow(qp.hessian), narrow(qp.gradient), narrow(qp.rows), narrow(qp.row_lower),
         narrow(qp.row_upper), narrow(qp.lower), narrow(qp.upper)});
    ASSERT_EQ(result.status, QpStatus::optimal);
    for (int i = 0; i < result.x.size(); ++i) EXPECT_NEAR(result.x[i], qp.answer[i], 2e-3);
  }
}

}  // namespace
}  // namespace peddpc::test
