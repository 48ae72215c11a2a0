#include "plant/linear_plant.hpp"

#include <gtest/gtest.h>

namespace peddpc::tools {
namespace {

TEST(LinearPlant, FollowsItsEquations) {
  LinearPlant plant({{{1, 2}, {0, 3}}, {{1}, {10}}, {{1, -1}}, {{100}}, {{0}, {0}}}, {1, 2});
  EXPECT_EQ(plant.output({2}), Vector{1 - 2 + 200});
  plant.advance({2});
  EXPECT_EQ(plant.output({0}), Vector{(1 + 4 + 2) - (6 + 20)});
}

TEST(LinearPlant, DriftsFromTickZeroAndKeepsEachChangeUntilTheNext) {
  LinearPlant plant({{{0}}, {{1}}, {{1}}, {{0}}, {{0.5}}}, {0});
  const auto next = [&] {
    plant.advance({1});
    return plant.output({0}).front();
  };
  EXPECT_EQ(next(), 1);
  EXPECT_EQ(next(), 1.5);
  plant.apply({Matrix{{10}}, Vector{100}});
  EXPECT_EQ(next(), 111);
  EXPECT_EQ(next(), 111.5);
  plant.apply({{}, Vector{0}});
  EXPECT_EQ(next(), 12);
}

}  // namespace
}  // namespace peddpc::tools
