// The solver on the normals' products: the same answers as from the normals, even if the products
// are wrong.
#include "peddpc/detail/gram.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "peddpc/detail/active_set.hpp"
#include "support/algebra.hpp"

namespace peddpc::test {
namespace {

using detail::padded;

constexpr int kDimension = 90;
constexpr int kRows = 75;
constexpr int kEqualities = 5;

/// A solver and the products of its normals, laid out as in a controller.
struct Parts {
  constexpr explicit Parts(detail::Arena<double>& arena)
      : problem(arena, nullptr, kDimension, kRows),
        solver(arena, kDimension, kRows),
        gram(arena.next_part(solver.spare()), kRows) {}

  detail::LeastDistanceProblem<double> problem;
  detail::ActiveSetSolver<double> solver;
  detail::Gram<double> gram;
};

/// Random normals, of which the last is a sum of two others, and a centre that breaks most bounds.
class RandomProblem final
    : public detail::Constraints<double> {  // NOLINT(*-virtual-class-destructor)
 public:
  explicit RandomProblem(int seed) : random_(seed) {
    normals_.topRows(kRows) = random_.matrix(kRows, kDimension);
    normals_.row(kRows - 1) = 0.6 * normals_.row(kEqualities) + 0.8 * normals_.row(kEqualities + 1);
    detail::LeastDistanceProblem<double>& problem = parts_.problem;
    problem.constraints = this;
    problem.tolerance = 1e-10;
    for (int i = 0; i < kDimension; ++i) problem.centre[i] = 3 * random_.uniform();
    for (int i = 0; i < kRows; ++i) {
      problem.upper[i] = random_.uniform(0.1, 1);
      problem.lower[i] = i < kEqualities ? problem.upper[i] : -problem.upper[i];
      problem.scales[i] = 1;
    }
  }

  /// Returns the ticks that it took.
  int form_products() {
    int ticks = 0;
    for (; !parts_.gram.whole(); ++ticks)
      parts_.gram.renew({normals_.data(), padded(kRows), kDimension});
    const VectorXd weights = values({0.6, 0.8});
    parts_.gram.combine(kEqualities, weights);
    return ticks;
  }

  /// The distance of the solver's x from the reference's.
  double error() {
    EXPECT_EQ(parts_.solver.solve(parts_.problem, nullptr, 1000), detail::Outcome::optimal);
    const auto rows = [this](int first, int count, const double* bounds) {
      MatrixXd result(count, kDimension + 1);
      result << normals_.middleRows(first, count), -vector_of({bounds + first, count});
      return result;
    };
    const detail::LeastDistanceProblem<double>& problem = parts_.problem;
    constexpr int kLimits = kRows - kEqualities;
    LeastSquares reference{MatrixXd::Identity(kDimension, kDimension + 1),
                           rows(0, kEqualities, problem.upper),
                           MatrixXd(2 * kLimits, kDimension + 1)};
    reference.cost.col(kDimension) = -vector_of({problem.centre, kDimension});
    reference.inequalities << rows(kEqualities, kLimits, problem.upper),
        -rows(kEqualities, kLimits, problem.lower);
    const auto best = minimise(reference);
    return best ? distance(vector_of({parts_.solver.x(), kDimension}), best->head(kDimension))
                : kInf;
  }

  void evaluate(const double* x, int /*rows*/, double* values) override {
    VectorXd::Map(values, kRows) = product(normals_, vector_of({x, kDimension})).topRows(kRows);
  }
  void add_normals(double* weights, double* x) override {
    VectorXd::Map(x, kDimension) +=
        product(normals_.topRows(kRows).transpose(), vector_of({weights, kRows}));
  }
  void normals(Span<const int> rows, int first, const detail::Rows<double>& out) override {
    ++loads;
    for (int i = 0; i < out.count; ++i) {
      for (int k = 0; k < rows.size(); ++k) out[i][k] = normals_(rows[k], first + i);
    }
  }
  detail::Gram<double>* gram() override { return &parts_.gram; }

  int loads = 0;  ///< Of the normals themselves.

 private:
  Random random_;
  MatrixXd normals_ = MatrixXd::Zero(padded(kRows), kDimension);  ///< One row each.
  std::vector<std::byte> memory_ = std::vector<std::byte>(detail::footprint<Parts, double>());
  Parts& parts_ = *detail::build<Parts, double>(memory_.data());
};

TEST(Products, GiveTheBestPointWithoutTheNormals) {
  for (int seed = 0; seed < 4; ++seed) {
    RandomProblem problem(seed);
    problem.form_products();
    EXPECT_LT(problem.error(), 1e-8) << seed;
    EXPECT_EQ(problem.loads, 0) << seed;
    EXPECT_TRUE(problem.gram()->whole());
  }
}

TEST(Products, ThatAreWrongSendTheSolverBackToTheNormalsAndAreFormedAgain) {
  for (const double fault : {0.5, 30.0, -1e3, kNan}) {
    RandomProblem problem(7);
    problem.form_products();
    for (int i = 1; i < kRows; i += 3) problem.gram()->row(i)[i / 2] += fault;
    EXPECT_LT(problem.error(), 1e-8) << fault;
    EXPECT_GT(problem.loads, 0) << fault;

    EXPECT_EQ(problem.form_products(), 19) << "four rows a tick";
    problem.loads = 0;
    EXPECT_LT(problem.error(), 1e-8) << fault;
    EXPECT_EQ(problem.loads, 0) << fault;
  }
}

}  // namespace
}  // namespace peddpc::test
