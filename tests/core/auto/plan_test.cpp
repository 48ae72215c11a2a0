// The auto method's plan, against the same problem written out with the true plant.
#include <gtest/gtest.h>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

/// Long enough for the cost of an error to have died away.
constexpr int kWholeHorizon = 70;
/// The price of passing a limit on an output, as the manual gives it.
constexpr double kLimitWeight = 1000;

/// Each signal is a row of numbers: a linear function of [inputs; slacks; 1].
class Oracle {
 public:
  Oracle(const Loop& loop, const MatrixXd& reference)
      : loop_(loop),
        m_(loop.dimensions.inputs),
        horizon_(loop.dimensions.horizon),
        slacks_(loop.dimensions.output_bounds ? horizon_ * loop.dimensions.outputs : 0),
        width_(kWholeHorizon * m_ + slacks_ + 1),
        problem_{MatrixXd(0, width_), MatrixXd(0, width_), MatrixXd(0, width_)} {
    const LinearPlant& plant = loop.plant;
    const Tuning& t = loop.tuning;
    MatrixXd state = constant(plant.x);
    MatrixXd last = constant(loop.inputs(1));
    for (int k = 0; k < kWholeHorizon; ++k) {
      const MatrixXd u = variables(k * m_, m_);
      const MatrixXd y = product(plant.c, state) + product(plant.feedthrough, u);
      const VectorXd wanted = reference.col(std::min<Eigen::Index>(k, reference.cols() - 1));
      append(problem_.cost, (y - constant(wanted.cwiseMin(t.output_max(0)))) / t.output_scale(0));
      append(problem_.cost, std::sqrt(t.move_weight(0)) * (u - last));
      if (k < horizon_) limit(k, u, last, y);
      outputs_.push_back(y);
      state = product(plant.a, state) + product(plant.b.leftCols(m_), u) +
              constant(product(plant.b.rightCols(loop.disturbance.size()), loop.disturbance));
      last = u;
    }
  }

  /// sign·(normalᵀu + offset) ≥ margin on the first input.
  void exclude(const VectorXd& normal, double offset, double margin, double sign) {
    const MatrixXd side =
        product(normal.transpose(), variables(0, m_)) + constant(values({offset}));
    append(problem_.inequalities, constant(values({margin})) - sign * side);
  }

  /// Returns the cost, which is infinite if there is no plan.
  double solve(MatrixXd& inputs, MatrixXd& outputs) const {
    const auto x = minimise(problem_);
    if (!x) return kInf;
    inputs = x->head(horizon_ * m_).reshaped(m_, horizon_);
    outputs.resize(loop_.dimensions.outputs, horizon_);
    for (int k = 0; k < horizon_; ++k) outputs.col(k) = product(outputs_[k], *x);
    return product(problem_.cost, *x).squaredNorm();
  }

 private:
  void limit(int k, const MatrixXd& u, const MatrixXd& last, const MatrixXd& y) {
    const Tuning& t = loop_.tuning;
    const auto at_most = [this](const MatrixXd& rows, double most) {
      append(problem_.inequalities, rows - constant(VectorXd::Constant(rows.rows(), most)));
    };
    at_most(u, 1);
    at_most(-u, 1);
    if (loop_.dimensions.rate_limits) {
      at_most(u - last, t.input_rate_max(0));
      at_most(last - u, t.input_rate_max(0));
    }
    if (loop_.dimensions.input_faces > 0) {
      at_most(product(t.input_polytope, u), t.input_polytope_max(0));
    }
    if (slacks_ > 0) {
      const int p = loop_.dimensions.outputs;
      const MatrixXd slack = variables(kWholeHorizon * m_ + k * p, p);
      at_most(y - slack, t.output_max(0));
      append(problem_.cost, std::sqrt(kLimitWeight) / t.output_scale(0) * slack);
    }
  }

  static void append(MatrixXd& to, const MatrixXd& rows) {
    to.conservativeResize(to.rows() + rows.rows(), Eigen::NoChange);
    to.bottomRows(rows.rows()) = rows;
  }
  [[nodiscard]] MatrixXd constant(const MatrixXd& column) const {
    MatrixXd rows = MatrixXd::Zero(column.rows(), width_);
    rows.rightCols(1) = column;
    return rows;
  }
  [[nodiscard]] MatrixXd variables(int first, int count) const {
    MatrixXd rows = MatrixXd::Zero(count, width_);
    rows.middleCols(first, count).setIdentity();
    return rows;
  }

  const Loop& loop_;
  int m_;
  int horizon_;
  int slacks_;
  int width_;
  LeastSquares problem_;
  std::vector<MatrixXd> outputs_;
};

struct Problem {
  const char* name;
  int channels;
  bool rates = false;
  bool polytope = false;
  bool output_limit = false;
  bool preview = false;
  int disturbances = 0;
};

Tuning tuning_for(const Problem& problem, Dimensions& d) {
  Tuning tuning = auto_tuning();
  tuning.move_weight = number(0.02);
  tuning.output_scale = number(2);
  d.disturbances = problem.disturbances;
  d.rate_limits = problem.rates;
  d.output_bounds = problem.output_limit;
  d.input_faces = problem.polytope ? 1 : 0;
  if (problem.rates) tuning.input_rate_max = number(0.3);
  if (problem.output_limit) tuning.output_max = number(0.5);
  if (problem.polytope) {
    tuning.input_polytope = MatrixXd::Constant(1, d.inputs, 1.0 / d.inputs);
    tuning.input_polytope_max = number(0.85);
  }
  return tuning;
}

class AutoPlan : public testing::TestWithParam<Problem> {};

// The plant's order is the controller's, so the plan's outputs also show that predictions are
// exact.
TEST_P(AutoPlan, IsThatOfTheTruePlant) {
  const Problem& problem = GetParam();
  Dimensions d = auto_dimensions(problem.channels, problem.channels, 2, 6);
  const Tuning tuning = tuning_for(problem, d);
  Loop loop(d, tuning);
  ASSERT_FALSE(load_random_log(loop, 200));

  int iterations = 0;
  for (const double level : {0.75, -0.7}) {
    loop.aim(level);
    MatrixXd reference = loop.output_setpoint;
    if (problem.preview) {
      reference = 0.5 * loop.random.matrix(d.outputs, d.horizon);
      ASSERT_FALSE(loop.controller.set_reference({}, reference));
    }
    for (int k = 0; k < 2; ++k) {
      ASSERT_EQ(loop.tick().status, Status::optimal);
      ASSERT_FALSE(loop.decision.constrained);
      iterations += loop.decision.iterations;
      MatrixXd inputs(d.inputs, d.horizon);
      MatrixXd outputs(d.outputs, d.horizon);
      ASSERT_FALSE(loop.controller.predict(inputs, outputs));
      MatrixXd expected_inputs;
      MatrixXd expected_outputs;
      const MatrixXd left = reference.rightCols(std::max<Eigen::Index>(reference.cols() - k, 1));
      const double cost = Oracle(loop, left).solve(expected_inputs, expected_outputs);
      ASSERT_LT(cost, kInf);
      EXPECT_LT(distance(inputs, expected_inputs), 1e-6);
      EXPECT_LT(distance(outputs, expected_outputs), 1e-6);
      EXPECT_LT(distance(loop.decision.input, expected_inputs.col(0)), 1e-6);
      EXPECT_NEAR(loop.decision.cost, cost, 1e-6);
    }
    loop.run(30);
  }
  EXPECT_GT(iterations, 0) << "no limit was active";
}

INSTANTIATE_TEST_SUITE_P(Limits, AutoPlan,
                         testing::Values(Problem{"single", 1}, Problem{"double", 2},
                                         Problem{"rates", 2, true},
                                         Problem{"polytope", 2, false, true},
                                         Problem{"outputs", 2, false, false, true},
                                         Problem{"preview", 2, true, false, false, true},
                                         Problem{"disturbance", 1, true, false, false, false, 1},
                                         Problem{"everything", 2, true, true, true, true, 1}),
                         [](const auto& each) { return each.param.name; });

TEST(AutoPlanOfAStride, StaysWithinTheBoundsBetweenItsTicks) {
  Tuning tuning = auto_tuning();
  tuning.stride = 5;
  const MatrixXd slow = (MatrixXd(2, 2) << 0.99, 0.01, 0, 0.95).finished();
  SingleLoop loop(single_loop(slow, values({0, 0.05})), 0.002, tuning);
  MatrixXd inputs(1, loop.dimensions.horizon);
  MatrixXd outputs = inputs;
  for (const double setpoint : {0.9, -0.9, 0.9}) {  // The first is that of a cold start.
    loop.want(setpoint);
    double most = 0;
    for (int k = 0; k < 1500; ++k) {
      loop.tick();
      if (!loop.controller.predict(inputs, outputs))
        most = std::max(most, inputs.cwiseAbs().maxCoeff());
    }
    EXPECT_NEAR(most, 1, 1e-9) << setpoint;
  }
}

/// The manual's columns, one a row: the past with its tails, and then this tick's moves.
MatrixXd regressors(const MatrixXd& samples, int inputs, int order) {
  const auto channels = samples.rows();
  const auto ticks = samples.cols() - 1;
  const MatrixXd changes = samples.rightCols(ticks) - samples.leftCols(ticks);
  MatrixXd rows(ticks - order, channels * (order + 1) + inputs);
  VectorXd tail = VectorXd::Zero(channels);
  for (int k = order; k < ticks; ++k) {
    if (k > order) tail = 0.9 * tail + changes.col(k - order - 1);
    rows.row(k - order) << changes.middleCols(k - order, order).reshaped().transpose(),
        tail.transpose(), changes.col(k).head(inputs).transpose();
  }
  return rows;
}

// A short log in which the two inputs move nearly together leaves their difference unexcited.
TEST(AutoExcitation, KeepsTheInputOffThePlaneThatAnSvdFinds) {
  const Dimensions d = auto_dimensions(2, 1, 2, 6);
  constexpr int kLength = 40;
  Loop loop(d, auto_tuning());
  loop.noise = 0.003;
  MatrixXd samples(3, kLength + 2);
  for (int k = 0; k < kLength; ++k) {
    const double common = loop.random.uniform(-0.8, 0.8);
    samples.col(k).head(2) = values({common, common + 0.003 * loop.random.uniform()});
    samples.col(k).tail(1) = loop.apply(samples.col(k).head(2));
  }
  ASSERT_FALSE(loop.controller.load(samples.topLeftCorner(2, kLength),
                                    samples.bottomLeftCorner(1, kLength), Recorded::just_now));
  loop.decision.input = samples.col(kLength - 1).head(2);
  const Decision step = loop.tick();
  samples.col(kLength) << loop.inputs(1), loop.measured(1);
  samples.col(kLength + 1) << step.input, 0;
  ASSERT_TRUE(step.constrained);

  // The last row is the column that the chosen input will make.
  const MatrixXd all = regressors(samples, d.inputs, d.order);
  const MatrixXd past = all.topLeftCorner(all.rows() - 1, all.cols() - 2);
  const MatrixXd moves = all.topRightCorner(all.rows() - 1, 2);
  const MatrixXd fit = solve(product(past.transpose(), past), product(past.transpose(), moves));
  const Svd unpredicted = svd((moves - product(past, fit)).transpose());
  const VectorXd normal = unpredicted.left.col(1);
  const MatrixXd news =
      all.bottomRightCorner(1, 2) - product(all.bottomLeftCorner(1, past.cols()), fit);

  EXPECT_NEAR(step.innovation, unpredicted.values[1], 0.01 * unpredicted.values[1]);
  EXPECT_NEAR(std::abs(step.plane_normal.dot(normal)), 1, 1e-6);
  const double side = step.plane_normal.dot(step.input) + step.plane_offset;
  EXPECT_NEAR(std::abs(side), std::abs(product(news, normal)(0)), 2e-4);
  EXPECT_GE(std::abs(side), 0.01 - 1e-9);  // The least ε.
}

TEST(AutoExcitation, TakesTheCheaperSideOfThePlane) {
  const Dimensions d = auto_dimensions(1, 1, 2, 6);
  int branched = 0;
  for (int seed = 0; seed < 6; ++seed) {
    Loop loop(d, auto_tuning(), seed);
    // Moves so small that the log is short of excitation, with the plant so near its setpoint.
    const MatrixXd u = 0.004 * loop.random.matrix(1, 60);
    MatrixXd y(1, u.cols());
    for (int k = 0; k < u.cols(); ++k) y.col(k) = loop.apply(u.col(k));
    Tuning tuning = loop.tuning;
    tuning.output_scale = number(0.01);
    tuning.move_weight = number(1000);
    std::vector<std::byte> memory(DynamicController<>::memory_bytes(d));
    ASSERT_FALSE(loop.controller.configure(d, view(tuning), memory.data(), memory.size()));
    loop.tuning = tuning;
    ASSERT_FALSE(loop.controller.load(u, y, Recorded::just_now));
    loop.aim(0);
    loop.decision.input = u.rightCols(1);
    const Decision step = loop.tick();
    if (step.branch == Branch::none) continue;
    ++branched;

    std::array<MatrixXd, 2> inputs;
    std::array<double, 2> costs{};
    MatrixXd outputs;
    for (const int above : {0, 1}) {
      Oracle oracle(loop, loop.output_setpoint);
      oracle.exclude(step.plane_normal, step.plane_offset, 0.01, 2 * above - 1);
      costs.at(above) = oracle.solve(inputs.at(above), outputs);
    }
    const int best = costs[1] < costs[0] ? 1 : 0;
    EXPECT_EQ(step.branch, best == 1 ? Branch::above : Branch::below);
    EXPECT_NEAR(step.input[0], inputs.at(best)(0), 1e-6);
    EXPECT_NEAR(step.cost, costs.at(best), 1e-3 * costs.at(best));
    EXPECT_EQ(step.activity, Activity::probing);
  }
  EXPECT_GE(branched, 4);
}

}  // namespace
}  // namespace peddpc::test
