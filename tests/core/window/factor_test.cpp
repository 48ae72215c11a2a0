// The window and the sliding factors, against Gram matrices formed afresh from the samples.
#include <gtest/gtest.h>

#include <deque>
#include <iostream>

#include "support/loop.hpp"

namespace peddpc::test {
namespace {

using Sizes = detail::WindowSizes;

/// The learning half of a controller.
template <class Factor>
struct Rig {
  constexpr Rig(detail::Arena<double>& arena, const Sizes& given)
      : sizes(given),
        units(arena, sizes),
        formulation(arena, sizes, units),
        inputs(arena, sizes, units),
        limits(arena, sizes, units, inputs),
        learner(arena, sizes, units),
        factor(arena, {sizes, learner.window(), formulation, limits}) {}

  Sizes sizes;
  detail::Units<double> units;
  detail::Formulation<double> formulation;
  detail::InputSet<double> inputs;
  detail::Limits<double> limits;
  detail::Learner<double> learner;
  Factor factor;
};

/// The largest error of an entry of UᵀDU, relative to the largest entry.
double gram_error(const detail::TriangularFactor<double>& factor, const MatrixXd& expected) {
  if (factor.size() != expected.rows()) return kInf;
  MatrixXd root = MatrixXd::Identity(factor.size(), factor.size());
  for (int i = 0; i < factor.size(); ++i) {
    for (int j = i + 1; j < factor.size(); ++j) root(i, j) = factor.entry(i, j);
    root.row(i) /= std::sqrt(factor.inverse_pivots()[i]);
  }
  return distance(product(root.transpose(), root), expected) / expected.maxCoeff();
}

/// Feeds a rig, and keeps the columns that it should hold.
template <class Factor>
class Bench {
 public:
  explicit Bench(const Dimensions& d)
      : tuning_(working_tuning(d)),
        memory_(detail::footprint<Rig<Factor>, double>(Sizes(d))),
        rig_(*detail::build<Rig<Factor>, double>(memory_.data(), Sizes(d))) {
    const auto settings = view(tuning_);
    rig_.units.configure(settings);
    rig_.formulation.configure(settings);
    rig_.limits.configure({d.outputs, 0, settings.output_min, settings.output_max, {}, {}},
                          settings.output_margin);
    rig_.learner.attach(rig_.factor);
    rig_.learner.excitation().configure(settings.epsilon);
    rig_.learner.forget(1);
  }

  void push(const VectorXd& sample) {
    rig_.learner.learn(sample.data(), nullptr, false);
    rig_.factor.prepare(centre_.data(), false);
    if (samples_.size() == 5000) samples_.pop_front();
    samples_.push_back(sample);
  }
  void gap() {
    rig_.learner.gap();
    samples_.emplace_back(VectorXd::Constant(rig_.sizes.channels, kNan));
  }
  [[nodiscard]] int columns() const { return rig_.learner.window().data().count; }

  /// Of the data's factor, of the excitation's, and of the normals' products if there are any.
  Eigen::Vector3d errors() {
    const Sizes& s = rig_.sizes;
    const MatrixXd survivors =
        newest(0, s.inputs, s.excitation_order, rig_.learner.window().excitation().count);
    const MatrixXd ridge = 2.5e-9 * MatrixXd::Identity(survivors.rows(), survivors.rows());
    return {gram_error(rig_.factor.factor(), data_gram()),
            gram_error(rig_.learner.excitation().factor(),
                       product(survivors, survivors.transpose()) + ridge),
            products_error()};
  }

 private:
  /// A normal is a row of H(u) in the metric of the cost, so their products are H·cost⁻¹·Hᵀ.
  double products_error() {
    const Sizes& s = rig_.sizes;
    const detail::Gram<double>* gram = rig_.factor.gram();
    if (gram == nullptr) return s.by_rows ? 0 : kInf;
    const MatrixXd u = newest(0, 1, s.depth, columns());
    MatrixXd rows(s.depth, columns());
    rows << u.topRows(s.order), u.bottomRows(s.order), u.middleRows(s.order, s.input_ticks);
    const MatrixXd expected = product(rows, solve(data_gram(), rows.transpose()));
    MatrixXd kept(s.depth, s.depth);
    for (int i = 0; i < kept.size(); ++i) kept(i) = gram->at(i / s.depth, i % s.depth);
    return distance(kept, expected) / expected.maxCoeff();
  }

  /// The newest Hankel columns of some channels that span no gap.
  [[nodiscard]] MatrixXd newest(int first, int channels, int depth, int count) const {
    MatrixXd result(channels * depth, count);
    for (auto start = samples_.size() - depth; count > 0; --start) {
      for (int tick = 0; tick < depth; ++tick) {
        result.col(count - 1).segment(tick * channels, channels) =
            samples_.at(start + tick).segment(first, channels);
      }
      if (result.col(count - 1).allFinite()) --count;
    }
    return result;
  }

  /// For one input and one output, with Q = 1 and R = 0.01.
  [[nodiscard]] MatrixXd data_gram() const {
    const Sizes& s = rig_.sizes;
    const int n = s.order;
    const int free = s.horizon - n;
    const MatrixXd u = newest(0, 1, s.depth, columns());
    const MatrixXd y = newest(1, 1, s.depth, columns());
    const double sigma = tuning_.lambda_sigma;
    MatrixXd costs(s.cost_rows, columns());
    costs << std::sqrt(sigma) * y.topRows(n),
        std::sqrt(sigma / (1 + sigma)) * y.middleRows(n, free), 0.1 * u.middleRows(n, free),
        std::sqrt(sigma) * y.bottomRows(n);
    if (!s.by_rows) {
      return product(costs.transpose(), costs) +
             tuning_.lambda_alpha * MatrixXd::Identity(columns(), columns());
    }
    MatrixXd rows(s.rows, columns());
    rows << u.topRows(n), u.bottomRows(n), costs, u.middleRows(n, free),
        sigma / std::sqrt(1 + sigma) * y.row(n);
    VectorXd ridges = VectorXd::Zero(s.rows);
    ridges.segment(2 * n, s.cost_rows).setConstant(tuning_.lambda_alpha);
    ridges[s.rows - 1] = tuning_.lambda_alpha;
    return product(rows, rows.transpose()) + MatrixXd(ridges.asDiagonal());
  }

  Tuning tuning_;
  std::vector<std::byte> memory_;
  Rig<Factor>& rig_;
  std::deque<VectorXd> samples_;
  VectorXd centre_{detail::padded(rig_.sizes.qp_dimension)};
};

using ByColumns = detail::ColumnFactor<double>;
using ByRows = detail::RowFactor<double>;
constexpr Dimensions kShort{1, 1, 2, 10, 36};
constexpr Dimensions kLong{1, 1, 2, 10, 160};

template <class Factor>
void expect_no_column_spans_a_gap(const Dimensions& d) {
  Bench<Factor> bench(d);
  Random random(3);
  const int columns = Sizes(d).columns;
  for (int k = 0; k < d.window; ++k) bench.push(random.vector(2));
  // Runs of every length, but never more seams in the window than it has room for.
  for (int run = 0; run < 40; ++run) {
    bench.gap();
    const int length = run % 3 == 2 ? d.window + random.integer(0, 20) : random.integer(0, 25);
    for (int k = 0; k < length; ++k) {
      bench.push(random.vector(2));
      ASSERT_EQ(bench.columns(), columns);
      if (k % 7 != 0) continue;
      const Eigen::Vector3d errors = bench.errors();
      ASSERT_LT(errors.head(2).maxCoeff(), 1e-13) << "run " << run << ", sample " << k;
      ASSERT_LT(errors[2], 1e-8) << "run " << run << ", sample " << k;
    }
  }
}

TEST(Factors, NoColumnSpansAGapAndNoneIsLost) {
  expect_no_column_spans_a_gap<ByColumns>(kShort);
  expect_no_column_spans_a_gap<ByRows>(kLong);
}

template <class Factor>
void expect_flicker_survived(const Dimensions& d) {
  Bench<Factor> bench(d);
  Random random(4);
  const Sizes sizes(d);
  for (int k = 0; k < d.window; ++k) bench.push(random.vector(2));
  for (int run = 0; run < 100; ++run) {  // Each run is just long enough for two columns.
    bench.gap();
    for (int k = 0; k <= sizes.depth; ++k) bench.push(random.vector(2));
    ASSERT_EQ(bench.columns(), sizes.columns);
  }
  for (int k = 0; k < 3 * d.window; ++k) {
    bench.push(random.vector(2));
    ASSERT_GE(bench.columns(), sizes.columns - sizes.excitation_order);
  }
  EXPECT_EQ(bench.columns(), sizes.columns);
  EXPECT_LT(bench.errors().head(2).maxCoeff(), 1e-13);
  EXPECT_LT(bench.errors()[2], 1e-8);
}

TEST(Factors, AFlickeringSensorDoesNotDrainTheWindow) {
  expect_flicker_survived<ByColumns>(kShort);
  expect_flicker_survived<ByRows>(kLong);
}

/// On the samples of a noisy closed loop with setpoint changes. Every 100,000 ticks a transient is
/// a thousand times as large, and a quiet spell follows.
template <class Factor>
void expect_no_drift(const Dimensions& d) {
  Bench<Factor> bench(d);
  Loop loop(d);
  Eigen::Vector3d early = Eigen::Vector3d::Zero();
  Eigen::Vector3d late = Eigen::Vector3d::Zero();
  for (int k = 0; k < 1'000'000; ++k) {
    const int phase = k % 100'000;
    const bool quiet = phase >= 50'000 && phase < 70'000;
    loop.noise = quiet ? 0 : 0.01;
    if (k % 500 == 0) loop.aim(quiet ? 0.01 : loop.random.uniform(-0.8, 0.8));
    loop.tick();
    const double gain = phase >= 49'900 && phase < 50'000 ? 1000 : 1;
    bench.push(gain * values({loop.inputs(1)(0), loop.measured(1)(0)}));
    // Three windows after a change, a factor is rid of its rounding and of the ridge raised for it.
    if (k % 500 != 499) continue;
    Eigen::Vector3d& worst = k < 100'000 ? early : late;
    Eigen::Vector3d errors = bench.errors();
    if (gain > 1) errors[2] = 0;  // The reference inverts the cost, which then has few digits left.
    worst = worst.cwiseMax(errors);
  }
  std::cout << "errors (data, excitation, products): early " << early.transpose() << ", later "
            << late.transpose() << "\n";
  EXPECT_LT(early.head(2).maxCoeff(), 1e-12);
  EXPECT_LT(late.head(2).maxCoeff(), 1e-12);
  EXPECT_LT(late[2], 1e-7);
  EXPECT_TRUE((late.array() <= 10 * early.array()).all());
}

TEST(SlowFactors, ByColumnsMatchFreshOnesAfterAMillionTicks) {
  expect_no_drift<ByColumns>(kShort);
}

TEST(SlowFactors, ByRowsMatchFreshOnesAfterAMillionTicks) {
  expect_no_drift<ByRows>(kLong);
}

}  // namespace
}  // namespace peddpc::test
