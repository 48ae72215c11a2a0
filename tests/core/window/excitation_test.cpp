// The plane of nonexciting inputs, against an SVD of the Hankel matrix.
#include <gtest/gtest.h>

#include <cmath>

#include "support/loop.hpp"

namespace peddpc::test {
namespace {

int excitation_order(const Dimensions& d) {
  return d.horizon + 2 * d.order;
}

/// The least singular value of H_L(u) once the window has slid on to this input.
double excitation_with(const Loop& loop, const VectorXd& input) {
  MatrixXd inputs(input.size(), loop.dimensions.window);
  inputs << loop.inputs(loop.dimensions.window - 1), input;
  return svd(hankel(inputs, excitation_order(loop.dimensions))).values.tail(1)[0];
}

/// Returns false, and checks nothing, where the columns that survive have no clear null vector.
bool expect_theorem_5(const Loop& loop) {
  const int m = loop.dimensions.inputs;
  const int depth = excitation_order(loop.dimensions);
  const Svd survivors = svd(hankel(loop.inputs(loop.dimensions.window - 1), depth));
  EXPECT_LT(survivors.values.tail(1)[0], 1e-12);
  const VectorXd z = survivors.left.rightCols(1);
  if (survivors.values.tail(2)[0] < 0.02 || z.tail(m).norm() < 0.05) return false;

  const Decision& step = loop.decision;
  const double length = std::copysign(z.tail(m).norm(), z.tail(m).dot(step.plane_normal));
  EXPECT_LT(distance(step.plane_normal, z.tail(m) / length), 1e-3);
  EXPECT_NEAR(step.plane_offset,
              z.head(m * (depth - 1)).dot(loop.inputs(depth - 1).reshaped()) / length, 1e-3);

  const VectorXd on_plane =
      step.input - (step.plane_normal.dot(step.input) + step.plane_offset) * step.plane_normal;
  const double lost = excitation_with(loop, on_plane);
  EXPECT_LT(lost, 1e-5);
  for (const double side : {-1, 1}) {
    const double kept =
        excitation_with(loop, on_plane + side * loop.tuning.epsilon * step.plane_normal);
    EXPECT_GT(kept, std::max(1e-4, 100 * lost));
  }
  return true;
}

TEST(Excitation, InASquareWindowThePlaneIsTheorem5s) {
  for (int inputs = 1; inputs <= 3; ++inputs) {
    Dimensions d{inputs, 1, 1, 3, 0};
    d.window = minimum_window(d);
    Loop loop(d);
    loop.run(d.window);
    int checked = 0;
    for (int tick = 0; tick < 30; ++tick) {
      const VectorXd input = loop.random.vector(inputs);
      loop.step(input, loop.apply(input));
      checked += expect_theorem_5(loop) ? 1 : 0;
    }
    EXPECT_GE(checked, 15) << inputs << " inputs";
  }
}

TEST(Excitation, InAWideWindowThePlaneIsTheorem5sWhenTheRankDrops) {
  // A signal of period L − 1 that sums to anything has rank L − 1. One sample before it adds the
  // last.
  const Dimensions d{1, 1, 1, 4, 30};
  const VectorXd period = values({0.9, -0.4, 0.1, -0.8, 0.5});
  Loop loop(d);
  loop.run(2 * d.window);
  for (int tick = 0; tick < d.window - 1; ++tick) {
    const VectorXd input = period.row(tick % 5);
    EXPECT_FALSE(loop.decision.constrained && tick > d.window / 2);
    loop.step(input, loop.apply(input));
  }
  EXPECT_TRUE(expect_theorem_5(loop));
  EXPECT_TRUE(loop.decision.constrained);
  EXPECT_NEAR(-loop.decision.plane_offset, period[(d.window - 1) % 5], 1e-6);
}

TEST(Excitation, TheInputKeepsItsDistanceAndTheWindowItsRank) {
  for (const Form form : {Form::absolute, Form::incremental}) {
    const Dimensions d{2, 2, 2, 6, 40, form};
    Loop loop(d);
    loop.run(d.window);
    int moved = 0;
    for (int tick = 0; tick < 300; ++tick) {
      const Decision& step = loop.tick();
      const double side = step.plane_normal.dot(step.input) + step.plane_offset;
      EXPECT_TRUE(!step.constrained || std::abs(side) > 0.05 - 1e-9);
      EXPECT_TRUE(step.branch == Branch::none ||
                  std::abs(side - 0.05 * static_cast<int>(step.branch)) < 1e-9);
      moved += step.branch == Branch::none ? 0 : 1;
    }
    EXPECT_GT(moved, 10);
    EXPECT_GT(excitation_with(loop, loop.decision.input), 1e-3);

    loop.tuning.epsilon = 0;
    ASSERT_FALSE(loop.controller.retune(view(loop.tuning)));
    loop.run(300);
    EXPECT_LT(excitation_with(loop, loop.decision.input), 1e-6);
  }
}

TEST(Excitation, AppliesOnlyWhereThePlaneMeetsTheAllowedInputs) {
  // With one input the plane is a point. The faces leave [−0.2, 0.5] of the box.
  Dimensions d{1, 1, 1, 3, 9};
  d.input_faces = 2;
  Tuning tuning = working_tuning(d);
  tuning.input_polytope = values({2, -1});
  tuning.input_polytope_max = values({1, 0.2});
  Loop loop(d, tuning);
  loop.run(3 * d.window);
  int inside = 0;
  int only_in_box = 0;
  for (int tick = 0; tick < 200; ++tick) {
    const VectorXd input = loop.random.vector(1);
    const double point = -loop.step(input, loop.apply(input)).plane_offset;
    const bool meets = point >= -0.2 && point <= 0.5;
    EXPECT_EQ(loop.decision.constrained, meets && loop.decision.innovation < 0.05) << point;
    inside += meets ? 1 : 0;
    only_in_box += !meets && std::abs(point) < 1 ? 1 : 0;
  }
  EXPECT_GT(inside, 20);
  EXPECT_GT(only_in_box, 20);
}

TEST(Excitation, SaysSoWhenNeitherSideHasRoom) {
  Dimensions d{1, 1, 1, 3, 12};
  Tuning tuning = working_tuning(d);
  tuning.excitation_level = kInf;
  d.input_faces = 2;
  tuning.input_polytope = values({1, -1});
  tuning.input_polytope_max = values({0.34, 0});
  tuning.epsilon = 0.3;
  Loop loop(d, tuning);
  int unexcited = 0;
  for (int tick = 0; tick < 200; ++tick) {
    const Decision& step = loop.tick();
    const double point = -step.plane_offset;
    const bool no_room = step.constrained && point - 0.3 < 0 && point + 0.3 > 0.34;
    EXPECT_EQ(step.status == Status::unexcited, no_room);
    unexcited += no_room ? 1 : 0;
  }
  EXPECT_GT(unexcited, 0);
}

}  // namespace
}  // namespace peddpc::test
