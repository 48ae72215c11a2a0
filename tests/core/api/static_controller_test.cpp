// Controller<Shape>: the same code as at run-time sizes, in float too, and with no allocation.
#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>
#include <new>

#include "peddpc/controller.hpp"
#include "peddpc/qp.hpp"
#include "support/loop.hpp"

namespace {
int allocations = 0;
}  // namespace

// The linker sends every call from this program and the library to the wrappers.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
#define PEDDPC_COUNT(function, parameters, arguments) \
  extern "C" void* __real_##function parameters;      \
  extern "C" void* __wrap_##function parameters {     \
    ++allocations;                                    \
    return __real_##function arguments;               \
  }
PEDDPC_COUNT(malloc, (std::size_t size), (size))
PEDDPC_COUNT(calloc, (std::size_t count, std::size_t size), (count, size))
PEDDPC_COUNT(realloc, (void* old, std::size_t size), (old, size))
PEDDPC_COUNT(_Znwm, (std::size_t size), (size))
PEDDPC_COUNT(_Znam, (std::size_t size), (size))
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace peddpc::test {
namespace {

using Small = Shape<2, 2, 2, 8, 50>;

static_assert(!std::is_copy_constructible_v<Controller<Small>> &&
              !std::is_move_assignable_v<Controller<Auto<1, 1>>>);

template <class Settings>
Settings working_settings() {
  using Scalar = decltype(Settings::epsilon);
  Settings settings;
  settings.input_min.setConstant(-1);
  settings.input_max.setConstant(1);
  if (settings.move_weight(0, 0) > 0) return settings;  // The auto method's, which need no more.
  settings.lambda_alpha = static_cast<Scalar>(1e-3);
  settings.epsilon = static_cast<Scalar>(0.05);
  return settings;
}

TEST(StaticController, IsAllZerosUntilConfigured) {
  static Controller<Small> controller;
  const std::vector<std::byte> zeros(sizeof controller);
  EXPECT_EQ(std::memcmp(static_cast<const void*>(&controller), zeros.data(), zeros.size()), 0);
  EXPECT_LE(sizeof controller, DynamicController<>::memory_bytes(Small::kDimensions) + 16);
  const auto step = controller.step({1, 1}, {1, 1});
  EXPECT_EQ(step.status, Status::not_configured);
  EXPECT_TRUE(step.input.isZero());
}

TEST(StaticController, GivesTheBitsOfTheDynamicOneAtAnyAlignment) {
  Loop loop(Small::kDimensions);
  std::vector<std::byte> memory(DynamicController<>::memory_bytes(Small::kDimensions) + 3,
                                std::byte{0xFF});
  ASSERT_FALSE(loop.controller.configure(Small::kDimensions, view(loop.tuning), &memory[3],
                                         memory.size() - 3));
  loop.aim(0.9);

  static Controller<Small> controller;
  auto settings = working_settings<Controller<Small>::Settings>();
  settings.input_weight.diagonal().setConstant(0.01);
  ASSERT_FALSE(controller.configure(settings));
  ASSERT_FALSE(controller.set_setpoint(loop.input_setpoint, loop.output_setpoint));
  ASSERT_EQ(controller.input(), loop.decision.input);
  for (int k = 0; k < 300; ++k) {
    loop.tick();
    const auto step = controller.step(loop.inputs(1), loop.measured(1));
    ASSERT_EQ(step.input, loop.decision.input);
    ASSERT_EQ(step.plane_normal, loop.decision.plane_normal);
    ASSERT_EQ(step.cost, loop.decision.cost);
  }
}

TEST(StaticController, WithoutLoadIsSmallerAndGivesTheSameBits) {
  static Controller<Auto<2, 2, NoLoad>> lean;
  static Controller<Auto<2, 2>> whole;
  EXPECT_LT(sizeof lean + 30000, sizeof whole);
  const Eigen::Vector2d wanted{0.8, -0.3};
  ASSERT_FALSE(lean.configure(working_settings<decltype(lean)::Settings>()));
  ASSERT_FALSE(whole.configure(working_settings<decltype(whole)::Settings>()));
  ASSERT_FALSE(lean.set_setpoint(wanted) || whole.set_setpoint(wanted));
  Eigen::Vector2d y{0, 0};
  for (int k = 0; k < 600; ++k) {
    const Eigen::Vector2d u = lean.input();
    ASSERT_EQ(lean.step(u, y).input, whole.step(u, y).input);
    y = 0.8 * y + 0.2 * u;
  }
  EXPECT_LT(distance(y, wanted), 0.01);
  EXPECT_EQ(lean.model(1, 1).gain, whole.model(1, 1).gain);
}

template <class FloatShape>
StepReport<float> expect_tracking_in_float(float lambda_alpha, double tolerance) {
  static Controller<FloatShape, float> controller;
  auto settings = working_settings<typename Controller<FloatShape, float>::Settings>();
  settings.move_weight.diagonal().setConstant(0.01F);
  settings.lambda_alpha = lambda_alpha;
  settings.lambda_sigma = 10;
  Loop loop(FloatShape::kDimensions);
  EXPECT_FALSE(controller.configure(settings));
  EXPECT_FALSE(controller.set_setpoint(loop.output_setpoint.cast<float>()));
  Eigen::Vector2f input = controller.input();
  StepReport<float> first_plan;
  for (int k = 0; k < 1000; ++k) {
    const auto step = controller.step(input, loop.apply(input.cast<double>()).cast<float>());
    input = step.input;
    if (first_plan.condition == 0) first_plan = step;
  }
  EXPECT_LT(distance(loop.output, loop.output_setpoint), tolerance);
  return first_plan;
}

TEST(StaticController, TracksInFloatAndWarnsWhenThatIsTooCoarse) {
  using Short = Shape<2, 2, 2, 8, 60, Incremental>;
  using Long = Shape<2, 2, 2, 8, 200, Incremental>;
  EXPECT_FALSE(expect_tracking_in_float<Short>(0.1F, 0.05).poorly_conditioned);
  EXPECT_FALSE(expect_tracking_in_float<Long>(0.1F, 0.05).poorly_conditioned);
  EXPECT_TRUE(expect_tracking_in_float<Short>(1e-6F, 5).poorly_conditioned);
}

template <class AnyShape, int Samples = AnyShape::kDimensions.window>
int allocations_in_a_whole_life() {
  using Tank = Controller<AnyShape>;
  static Tank tank;
  static std::array<std::uint8_t, Tank::snapshot_bytes()> snapshot;
  static Eigen::Matrix<double, 2, Samples> inputs;
  static Eigen::Matrix<double, 2, Samples> outputs;
  const int before = allocations;

  const auto settings = working_settings<typename Tank::Settings>();
  bool failed = tank.configure(settings) || tank.set_setpoint({0.9, 0.9}, {0.9, 0.9});
  Eigen::Vector2d y{0, 0};
  int optimal = 0;
  for (int k = 0; k < 3 * inputs.cols(); ++k) {
    if (k < inputs.cols()) inputs.col(k) = tank.input(), outputs.col(k) = y;
    const Eigen::Vector2d u = tank.input();
    optimal +=
        tank.step(u, k % 50 == 49 && k > inputs.cols() ? Eigen::Vector2d(kNan, 0) : y).status ==
                Status::optimal
            ? 1
            : 0;
    y = 0.8 * y + 0.2 * u;
  }
  Eigen::Matrix<double, 2, AnyShape::kDimensions.horizon> plan;
  failed = failed || tank.predict(plan, plan) || tank.retune(settings) ||
           tank.save(snapshot.data(), snapshot.size()) || tank.load(inputs, outputs) ||
           tank.restore(snapshot.data(), snapshot.size());
  if constexpr (AnyShape::kDimensions.method == Method::automatic) {
    const std::array paths{tank.model(0, 0), tank.model(0, 1), tank.model(1, 0), tank.model(1, 1)};
    failed = failed || tank.step_response(1, 1, y) || tank.start_from(paths);
  }
  const int count = allocations - before;
  EXPECT_FALSE(failed);
  EXPECT_GT(optimal, inputs.cols());
  return count;
}

TEST(Heap, IsNeverUsed) {
  const int before = allocations;
  const VectorXd by_malloc = values({1, 2});
  const std::vector<double> by_new(by_malloc.begin(), by_malloc.end());
  EXPECT_EQ(allocations - before, 2) << "the trap does not work";

  EXPECT_EQ(allocations_in_a_whole_life<Small>(), 0);
  EXPECT_EQ((allocations_in_a_whole_life<Auto<2, 2, Order<4>, OutputBounds>, 100>()), 0);
  EXPECT_EQ((allocations_in_a_whole_life<
                Shape<2, 2, 2, 8, 200, Incremental, OutputBounds, RateLimits, InputPolytope<1>>>()),
            0);

  static QpSolver<2, 0> solver;
  const Eigen::Matrix2d hessian = Eigen::Matrix2d::Identity();
  QpProblem<> problem;
  problem.hessian = hessian;
  problem.gradient = by_new;
  problem.lower = by_new;
  const int before_solve = allocations;
  const QpStatus status = solver.solve(problem).status;
  EXPECT_EQ(allocations, before_solve);
  EXPECT_EQ(status, QpStatus::optimal);
}

}  // namespace
}  // namespace peddpc::test
