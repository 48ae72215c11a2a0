#include <filesystem>

#include "control/local_controller.hpp"
#include "simulation/closed_loop.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using Simulate = InScratchFolder;

Printed simulate_small(std::vector<std::string> options, const std::string& more = "") {
  options.insert(options.begin(), "simulate");
  options.push_back(write_file("s.toml", kSmallScenario + more));
  return run_program(options);
}

TEST_F(Simulate, PrintsASummaryForAPerson) {
  const Printed printed = simulate_small({});
  EXPECT_EQ(printed.status, 0);
  EXPECT_EQ(printed.err, "");
  EXPECT_THAT(printed.out, HasSubstr("100: 30 priming, 70 optimal"));
  EXPECT_THAT(printed.out, HasSubstr("for a setpoint of 0.5"));
}

TEST_F(Simulate, ReachesTheSetpointInBothPrecisions) {
  const Printed wide = simulate_small({"--json", "--set", "controller.precision=double"});
  const Printed narrow = simulate_small({"--json", "--set", "controller.precision=float"});
  for (const Printed& printed : {wide, narrow}) {
    EXPECT_EQ(printed.json("/steps"), "100");
    EXPECT_EQ(printed.json("/status_counts/priming"), "30");
    EXPECT_LT(printed.number("/output_mse"), 1e-4);
    EXPECT_LT(printed.number("/input_mse"), 1e-4);
    EXPECT_LE(printed.number("/step_us/median"), printed.number("/step_us/max"));
  }
  EXPECT_LT(narrow.number("/memory_bytes"), wide.number("/memory_bytes"));
}

TEST_F(Simulate, FollowsASetpointEvent) {
  const Printed printed = simulate_small(
      {"--json"}, "[[events]]\nat = 50\ninput_setpoint = -0.25\noutput_setpoint = -0.5");
  EXPECT_LT(printed.number("/output_mse"), 1e-4);
}

TEST_F(Simulate, WritesARunFileThatReadsBackExactly) {
  ASSERT_EQ(simulate_small({"--set", "plant.noise=0.01", "--csv", "run.csv"}).status, 0);
  const std::vector<std::string> lines = split(read_file("run.csv"), '\n');
  ASSERT_EQ(lines.size(), 101U);
  EXPECT_EQ(lines[0],
            "k,u1,y1,true_y1,status,constrained,a1,c,innovation,branch,iterations,cost,"
            "requested_u1,sample_rejected,prediction_error,condition");

  const Scenario scenario = read_scenario({"s.toml", {}, {"plant.noise=0.01"}});
  run_closed_loop(scenario, *make_local_controller(scenario.controller), [&](const Tick& tick) {
    const std::vector<std::string> cells = split(lines[tick.k + 1], ',');
    ASSERT_EQ(cells.size(), 16U);
    const auto cell = [&](int i) { return std::stod(cells[i]); };
    EXPECT_THAT((Vector{cell(0), cell(1), cell(2), cell(3), cell(7)}),
                testing::ElementsAre(tick.k, tick.decision.input[0], tick.output[0],
                                     tick.true_output[0], tick.decision.plane_offset));
    EXPECT_EQ(cells[4], tick.k < 30 ? "priming" : "optimal");
  });
}

TEST_F(Simulate, HasNoInputErrorWithoutAnInputSetpoint) {
  write_file("free.toml", replaced(kSmallScenario, "input = 0.25", ""));
  std::vector<std::string> words = {"simulate", "free.toml", "--set",
                                    "controller.form=incremental"};
  EXPECT_THAT(run_program(words).out, testing::Not(HasSubstr("Input MSE")));
  words.emplace_back("--json");
  EXPECT_EQ(run_program(words).json("/input_mse"), "null");
}

TEST_F(Simulate, EveryKindOfEventReachesTheController) {
  const Printed printed = simulate_small({"--json", "--csv", "run.csv"}, kEveryControllerEvent);
  EXPECT_EQ(printed.json("/rejected_samples"), "2");
  EXPECT_EQ(printed.json("/status_counts/manual"), "5");
  const std::vector<std::string> lines = split(read_file("run.csv"), '\n');
  const auto cell = [&](int k, int column) { return std::stod(split(lines[k + 1], ',')[column]); };
  constexpr int kInput = 1;
  constexpr int kOutput = 3;
  constexpr int kInnovation = 8;
  EXPECT_EQ(cell(54, kInput), -0.5);
  EXPECT_NEAR(cell(55, kInput), 0.3, 1e-9) << "the new bound holds back the recovery";
  EXPECT_EQ(cell(69, kInnovation), 0);
  EXPECT_GT(cell(79, kInnovation), 0);
  EXPECT_NEAR(cell(89, kOutput), 0.5, 0.01);
  EXPECT_GT(printed.number("/output_mse"), 1e-3) << "the new weight makes the last step slow";
}

TEST_F(Simulate, WarnsOfAPoorlyConditionedProblem) {
  const Printed printed = simulate_small(
      {"--json", "--set", "controller.precision=float", "--set", "controller.lambda_alpha=1e-7"});
  EXPECT_GT(printed.number("/poorly_conditioned_ticks"), 0);
  EXPECT_THAT(printed.err, HasSubstr("poorly conditioned"));
}

TEST_F(Simulate, TheSeedChangesThePrimingSignal) {
  simulate_small({"--csv", "a.csv"});
  simulate_small({"--csv", "b.csv", "--set", "run.seed=1"});
  EXPECT_NE(read_file("a.csv"), read_file("b.csv"));
}

TEST_F(Simulate, ADivergingPlantIsANegativeVerdictInValidJson) {
  const Printed printed = simulate_small({"--json", "--set", "plant.A=[[1e5]]"});
  EXPECT_EQ(printed.status, 1);
  EXPECT_EQ(printed.json("/output_mse"), "null");
  EXPECT_LT(printed.number("/steps"), 100);
  EXPECT_THAT(printed.err, HasSubstr("the plant diverged"));
}

TEST_F(Simulate, DivergenceIsReportedBeforeItOverflows) {
  const Printed printed =
      simulate_small({"--json", "--set", "plant.A=[[1.5]]", "--set", "plant.x0=5"});
  EXPECT_EQ(printed.status, 1);
  EXPECT_EQ(printed.json("/steps"), "100");
  EXPECT_THAT(printed.json("/warnings/0"), HasSubstr("the plant diverged"));
}

TEST_F(Simulate, WarnsWhenARunEndsFarFromItsSetpoint) {
  // The gain is 2 and the input at most 1, so a setpoint of 3 is missed by 1.
  const auto run = [](const std::string& at) {
    return run_program(
        {"simulate", write_file("s.toml", kSmallAutoScenario + ("[[events]]\nat = " + at +
                                                                "\noutput_setpoint = 3\n"))});
  };
  const Printed missed = run("250");
  EXPECT_EQ(missed.status, 0);
  EXPECT_THAT(missed.err, HasSubstr("y1 ended far from its setpoint of 3: the RMS error of the "
                                    "last 50 ticks is 1."));
  EXPECT_EQ(run("390").err, "") << "it has had no time";
}

TEST_F(Simulate, WarnsWhenTheScoreIsOfPriming) {
  EXPECT_THAT(simulate_small({"--set", "run.steps=30"}).err, HasSubstr("ended during priming"));
  EXPECT_THAT(simulate_small({"--set", "run.steps=59"}).err, HasSubstr("includes priming"));
  EXPECT_EQ(simulate_small({"--set", "run.steps=60"}).err, "");
}

TEST_F(Simulate, BadInputWritesNothing) {
  EXPECT_EQ(simulate_small({"--csv", "run.csv", "--set", "controller.order=0"}).status, 2);
  EXPECT_FALSE(std::filesystem::exists("run.csv"));
  EXPECT_EQ(simulate_small({"--csv", "./s.toml"}).status, 2);
  EXPECT_EQ(simulate_small({"--report", "s.toml"}).status, 2);
  EXPECT_EQ(simulate_small({"--csv", "out", "--report", "./out"}).status, 2);
  EXPECT_EQ(read_file("s.toml"), kSmallScenario);
}

}  // namespace
}  // namespace peddpc::tools
