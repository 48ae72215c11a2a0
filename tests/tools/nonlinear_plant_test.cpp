#include "plant/nonlinear_plant.hpp"

#include <cmath>

#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

Vector output_after(NonlinearPlant plant, int ticks, const Vector& input) {
  for (int k = 0; k < ticks; ++k) plant.advance(input);
  return plant.output(input);
}

// The expected values are from Python: the equations in kelvin, by the midpoint rule at 0.01 s.
TEST(NonlinearPlant, TheHeaterFollowsItsDifferentialEquations) {
  EXPECT_THAT(output_after(NonlinearPlant(heater_model()), 20, {80, 20}),
              ElementsAre(DoubleNear(49.1991027, 2e-6), DoubleNear(29.6534945, 2e-6)));
}

// The expected value is from Python, with the C library's exp.
TEST(NonlinearPlant, TheReactorFollowsItsEquations) {
  EXPECT_NEAR(output_after(NonlinearPlant(reactor_model()), 200, {0.1})[0], 0.440188291169359,
              1e-13);
}

TEST(NonlinearPlant, TheTanksSettleWhereTheirOutflowEqualsTheirInflow) {
  const auto level = [](double flow, double outlet) {
    return DoubleNear(std::pow(flow / outlet, 2) / (2 * 981), 1e-9);
  };
  EXPECT_THAT(output_after(NonlinearPlant(four_tank_model()), 3000, {50, 20}),
              ElementsAre(level(0.4 * 50 + 0.6 * 20, 0.233), level(0.4 * 20 + 0.6 * 50, 0.242)));
}

TEST(NonlinearPlant, ALoadAddsToTheStateButNoTankGoesBelowEmpty) {
  NonlinearPlant plant(four_tank_model());
  plant.apply({{}, Vector{2, -1, 0, 0}});
  EXPECT_THAT(output_after(plant, 1, {0, 0}), ElementsAre(2, 0));
}

}  // namespace
}  // namespace peddpc::tools
