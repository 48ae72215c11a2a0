// Each formulation, with each kind of factor, against its uncondensed problem.
#include <gtest/gtest.h>

#include <functional>
#include <ostream>
#include <string>

#include "support/uncondensed.hpp"

namespace peddpc::test {
namespace {

struct Variant {
  std::string name;
  Form form;
  Terminal terminal;
  std::function<void(Dimensions&, Tuning&)> change = [](Dimensions&, Tuning&) {};
  bool limited = false;  ///< Its limits must be seen to bind.
  bool previewed = false;
};

std::ostream& operator<<(std::ostream& out, const Variant& variant) {
  return out << variant.name;
}

void weigh_fully(Dimensions& d, Tuning& t) {
  d.move_weight = true;
  t.output_weight = MatrixXd{{3, 1}, {1, 0.5}};
  t.input_weight = MatrixXd{{0.04, -0.02}, {-0.02, 0.01}};  // Singular.
  t.move_weight = MatrixXd{{0.2, 0.1}, {0.1, 0.3}};
}

void limit_rates(Dimensions& d, Tuning& t) {
  d.rate_limits = true;
  t.input_rate_max = values({0.3, 0.4});
}

void bound_outputs(Dimensions& d, Tuning& t) {
  d.output_bounds = true;
  t.output_weight = MatrixXd{{3, 1}, {1, 0.5}};
  t.output_min = values({-kInf, -2});
  t.output_max = values({2, 2});
  t.output_margin = values({1.6, 0});
}

void cut_corners(Dimensions& d, Tuning& t) {
  d.input_faces = 2;
  t.input_polytope = MatrixXd{{1, 1}, {-1, -2}};
  t.input_polytope_max = values({1.5, 2.2});
  d.output_faces = 1;
  t.output_polytope = MatrixXd{{1, 0.5}};
  t.output_polytope_max = values({2});
  t.output_margin = values({1, 0.4});
}

void add_disturbance(Dimensions& d, Tuning& t) {
  d.disturbances = 1;
  t.disturbance_scale = number(0.5);
  t.disturbance_offset = number(0.1);
}

void rescale(Dimensions& d, Tuning& t) {
  limit_rates(d, t);
  t.input_scale = values({2, 0.5});
  t.input_offset = values({0.2, -0.1});
  t.output_scale = values({0.3, 4});
  t.output_offset = values({-1, 0.5});
}

std::vector<Variant> variants() {
  const auto plain = [](Dimensions&, Tuning&) {};
  return {
      {"paper", Form::absolute, Terminal::setpoint, plain, true},
      {"steady", Form::absolute, Terminal::steady},
      {"no_terminal", Form::absolute, Terminal::none},
      {"affine", Form::affine, Terminal::setpoint},
      {"affine_steady", Form::affine, Terminal::steady, weigh_fully},
      {"incremental", Form::incremental, Terminal::setpoint, plain, true},
      {"incremental_steady", Form::incremental, Terminal::steady},
      {"incremental_no_terminal", Form::incremental, Terminal::none},
      {"full_weights", Form::absolute, Terminal::setpoint, weigh_fully},
      {"rates", Form::absolute, Terminal::setpoint, limit_rates, true},
      {"incremental_rates", Form::incremental, Terminal::steady, limit_rates, true},
      {"output_bounds", Form::absolute, Terminal::setpoint, bound_outputs, true},
      {"incremental_output_bounds", Form::incremental, Terminal::none, bound_outputs, true},
      {"polytopes", Form::absolute, Terminal::setpoint, cut_corners, true},
      {"incremental_polytopes", Form::incremental, Terminal::steady, cut_corners, true},
      {"disturbance", Form::affine, Terminal::setpoint, add_disturbance},
      {"incremental_disturbance", Form::incremental, Terminal::setpoint, add_disturbance},
      {"scaled", Form::affine, Terminal::setpoint, rescale},
      {"incremental_scaled", Form::incremental, Terminal::setpoint, rescale},
      {"preview", Form::absolute, Terminal::none, weigh_fully, false, true},
      {"incremental_preview", Form::incremental, Terminal::steady, plain, false, true},
  };
}

/// Returns the number of limits that bind.
int expect_best_plan(Loop& loop, const MatrixXd& reference) {
  EXPECT_EQ(loop.decision.status, Status::optimal);
  const Plan best = best_plan(loop, reference);
  if (best.cost == kInf) {
    ADD_FAILURE() << "the reference found no plan";
    return 0;
  }
  MatrixXd inputs = best.inputs;
  MatrixXd outputs = best.outputs;
  inputs.setZero();
  outputs.setZero();
  EXPECT_FALSE(loop.controller.predict(inputs, outputs));
  EXPECT_LT(distance(loop.decision.input, best.inputs.col(0)), 1e-6);
  EXPECT_LT(distance(inputs, best.inputs), 1e-6);
  EXPECT_LT(distance(outputs, best.outputs), 1e-6);
  EXPECT_NEAR(loop.decision.cost, best.cost, 1e-6 * (1 + best.cost));
  return best.active;
}

class EachFormulation : public testing::TestWithParam<std::tuple<Variant, bool>> {};

TEST_P(EachFormulation, AgreesWithItsUncondensedProblem) {
  const auto& [variant, by_rows] = GetParam();
  Dimensions d{2, 2, 2, 8, by_rows ? 130 : 42, variant.form, variant.terminal};
  Tuning tuning = working_tuning(d);
  tuning.excitation_level = kInf;
  variant.change(d, tuning);
  ASSERT_EQ(detail::WindowSizes(d).by_rows, by_rows);

  Loop loop(d, tuning);
  loop.noise = 0.002;
  loop.aim(-0.6);
  loop.run(2 * d.window + 7);  // The ring has wrapped, and a second factor has taken over.
  loop.aim(0.7);
  MatrixXd reference = loop.output_setpoint.replicate(1, d.horizon + 4);
  if (variant.previewed) {
    reference.leftCols(5) = loop.random.matrix(2, 5);
    ASSERT_FALSE(loop.controller.set_reference(loop.input_setpoint, reference.leftCols(6)));
  }
  int active = 0;
  for (int tick = 0; tick < 3; ++tick) {
    loop.tick();
    active += expect_best_plan(loop, reference.middleCols(tick, d.horizon));
  }
  EXPECT_TRUE(active > 0 || !variant.limited);

  for (int tick = 0; tick < 100 && (tick < 10 || loop.decision.branch == Branch::none); ++tick)
    loop.tick();
  EXPECT_TRUE(loop.decision.branch != Branch::none || d.disturbances > 0);
  expect_best_plan(loop, reference.rightCols(1).replicate(1, d.horizon));
}

INSTANTIATE_TEST_SUITE_P(Of, EachFormulation,
                         testing::Combine(testing::ValuesIn(variants()), testing::Bool()),
                         [](const auto& test) {
                           return std::get<0>(test.param).name +
                                  (std::get<1>(test.param) ? "_by_rows" : "_by_columns");
                         });

}  // namespace
}  // namespace peddpc::test
