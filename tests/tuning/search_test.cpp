#include "tune/search.hpp"

#include <filesystem>

#include "identify/assessment.hpp"
#include "tools/log_support.hpp"
#include "tools/support.hpp"
#include "tune/tuning_file.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using WholeSearch = InScratchFolder;

TEST_F(WholeSearch, GivesOneResultOnAnyNumberOfThreads) {
  const Log log = parse_log(second_order_log(200, random_level, 0.02), {"f", "u", "y"});
  const Assessment assessment = assess(log);
  const TuningProblem problem = pose_problem(
      assessment.recording, assessment.plant.value_or(PlantEstimate()), {{-1}, {1}, 30, 15'000});
  int done = 0;
  const WindowTuning alone = search_tuning(problem, 1, [&](int trials) { done = trials; });
  const WindowTuning shared = search_tuning(problem, 3, [](int) {});
  EXPECT_EQ(done, search_trials());
  EXPECT_TRUE(alone.works());
  EXPECT_EQ(alone.worst.cost, shared.worst.cost);
  const auto file = [&](const WindowTuning& tuning) {
    return tuning_file(log, tuning_summary(log, 1, problem, tuning), tuning.config);
  };
  EXPECT_EQ(file(alone), file(shared));
}

TEST_F(WholeSearch, SaysSoWhenNothingWorks) {
  // The first effect of the input comes later than so small a controller can look ahead.
  std::string text = "u,y\n";
  for (int k = 0; k < 400; ++k) {
    text += std::to_string(random_level(k)) + ',' + std::to_string(random_level(k - 9)) + '\n';
  }
  const Printed printed = run_program({"tune", write_file("log.csv", text), "--inputs", "u",
                                       "--outputs", "y", "--memory", "14kB", "-o", "c.toml"});
  EXPECT_EQ(printed.status, 1);
  EXPECT_THAT(printed.err, HasSubstr("no tuning works"));
  EXPECT_FALSE(std::filesystem::exists("c.toml"));
}

TEST_F(WholeSearch, TunesARealLogInFloatWithinABudget) {
  const auto path = real_log("daisy_dryer.dat");
  if (!path) GTEST_SKIP() << "../shared/logs is not there";
  const Printed tuned =
      run_program({"tune", *path, "--inputs", "1", "--outputs", "2", "-o", "c.toml", "--precision",
                   "float", "--memory", "32kB", "--json"});
  ASSERT_EQ(tuned.status, 0);
  EXPECT_LE(tuned.number("/memory_bytes"), 32'000);
  // The log itself strays from any model by about 2.5 % of its range, and the trials do likewise.
  EXPECT_LT(tuned.number("/worst_hold_error"), 0.03);
}

}  // namespace
}  // namespace peddpc::tools
