#include <cmath>

#include "support.hpp"
#include "sweep/condition.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using Sweep = InScratchFolder;

Printed on_noisy_scenario(const char* command, std::vector<std::string> options) {
  options.insert(options.begin(), {command, write_file("s.toml", kSmallScenario), "--json", "--set",
                                   "plant.noise=0.01"});
  return run_program(options);
}

Vector csv_column(const std::string& path, int column) {
  const std::vector<std::string> lines = split(read_file(path), '\n');
  Vector values;
  for (int i = 1; i < count(lines); ++i) values.push_back(std::stod(split(lines[i], ',')[column]));
  return values;
}

TEST_F(Sweep, GivesTheStatisticsOfTheRunsThatSimulateMakes) {
  const auto simulated = [](const std::string& seed) {
    return on_noisy_scenario("simulate", {"--set", "run.seed=" + seed, "--csv", seed + ".csv"})
        .number("/output_mse");
  };
  const double first = simulated("7");
  const double second = simulated("8");
  const Printed swept =
      on_noisy_scenario("sweep", {"--set", "run.seed=7", "--seeds", "2", "--csv", "bands.csv"});
  EXPECT_DOUBLE_EQ(swept.number("/variants/0/output_mse/mean"), (first + second) / 2);
  EXPECT_EQ(swept.number("/variants/0/output_mse/max"), std::max(first, second));
  EXPECT_NEAR(swept.number("/variants/0/channels/y1/mse"), (first + second) / 2, 1e-12 * first);

  const Vector a = csv_column("7.csv", 3);
  const Vector b = csv_column("8.csv", 3);
  Matrix band(3);
  double mean_run_mse = 0;
  for (int k = 0; k < 100; ++k) {
    band[0].push_back(std::min(a[k], b[k]));
    band[1].push_back((a[k] + b[k]) / 2);
    band[2].push_back(std::max(a[k], b[k]));
    if (k >= 70) mean_run_mse += std::pow(band[1][k] - 0.5, 2) / 30;
  }
  for (int i = 0; i < 3; ++i) EXPECT_EQ(csv_column("bands.csv", 5 + i), band[i]);
  EXPECT_NEAR(swept.number("/variants/0/channels/y1/mean_run_mse"), mean_run_mse, 1e-12 * first);
}

TEST_F(Sweep, TriesEveryCombinationWithTheSameResultOnAnyNumberOfThreads) {
  const auto on = [](const char* threads) {
    return on_noisy_scenario("sweep", {"--vary", "controller.data=fixed,sliding", "--vary",
                                       "plant.B=[[1]], [[2]]", "--threads", threads});
  };
  const Printed one = on("1");
  EXPECT_EQ(one.json("/variants/1/label"), "\"controller.data=fixed plant.B=[[2]]\"");
  EXPECT_EQ(one.json("/variants/2/label"), "\"controller.data=sliding plant.B=[[1]]\"");
  EXPECT_EQ(one.out, on("5").out);
}

TEST_F(Sweep, CountsFailedRunsAndFailsOnlyIfNoVariantWorks) {
  const Printed mixed =
      on_noisy_scenario("sweep", {"--vary", "plant.A=[[0.5]],[[1e5]]", "--report", "page.html"});
  EXPECT_EQ(mixed.status, 0);
  EXPECT_EQ(mixed.json("/variants/1/failed_runs"), "10");
  EXPECT_EQ(mixed.json("/variants/1/output_mse/mean"), "null");
  EXPECT_THAT(mixed.err, HasSubstr("plant.A=[[1e5]], seed 0: the plant diverged"));
  EXPECT_THAT(read_file("page.html"), testing::Not(testing::ContainsRegex("d=\"[^\"]*(nan|inf)")));
  EXPECT_EQ(on_noisy_scenario("sweep", {"--vary", "plant.A=[[1e5]]"}).status, 1);
}

TEST_F(Sweep, RefusesBadUsageBeforeItRuns) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"--seeds", "0"}, "from 1 to 100000"},
      {{"--threads", "2.5"}, "from 1 to 256"},
      {{"--vary", "controller.epsilon"}, "write TABLE.KEY=V1,V2"},
      {{"--vary", "controller.epsilon=0,,1"}, "write TABLE.KEY=V1,V2"},
      {{"--vary", "controller.epsilon=0,5"}, "--vary controller.epsilon=5: epsilon must be"},
      {{"--vary", "run.seed=1", "--vary", "run.seed=2"}, "given twice"},
      {{"--vary", "plant.B=[[1]],[[1,1]]"}, "changes the number of inputs"},
      {{"--vary", "run.steps=9000000"}, "lower run.steps"}};
  for (const auto& [options, message] : cases) {
    const Printed printed = on_noisy_scenario("sweep", options);
    EXPECT_EQ(printed.status, 2) << message;
    EXPECT_THAT(printed.err, HasSubstr(message));
  }
}

TEST(HankelCondition, IsTheRatioOfTheSingularValuesEvenWhenItsSquareWouldBeLost) {
  // [1 2; 2 1] has the singular values 3 and 1, and [1 1; 1 1 + h] about 2 and h / 2.
  EXPECT_NEAR(hankel_condition(Matrix{{9, 1, 2, 1, 9}}, 4, 3, 2), 3, 1e-14);
  EXPECT_NEAR(hankel_condition(Matrix{{1, 1, 1 + 0x1p-36}}, 3, 3, 2) / 0x1p38, 1, 1e-4);
  EXPECT_NEAR(hankel_condition(Matrix{{3, 4, 0}, {0, 0, 0.5}}, 3, 3, 1), 10, 1e-14);
  EXPECT_TRUE(std::isinf(hankel_condition(Matrix{{0, 0, 0}}, 3, 3, 2)));
}

TEST(SlowPaper, ExcitationImprovesTheConditionAndSlidingFollowsTheDrift) {
  const Printed printed = run_program({"paper", "--seeds", "1", "--json"});
  ASSERT_EQ(printed.status, 0);
  EXPECT_GT(printed.number("/by_epsilon/0/hankel_condition/median"),
            10 * printed.number("/by_epsilon/7/hankel_condition/median"));
  EXPECT_EQ(printed.json("/drift/0/label"), "\"fixed data\"");
  EXPECT_GT(printed.number("/drift/0/output_mse/mean"),
            10 * printed.number("/drift/1/output_mse/mean"));
}

}  // namespace
}  // namespace peddpc::tools
