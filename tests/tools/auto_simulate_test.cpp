// What `simulate` and `sweep` write and conclude for the auto method.
#include <algorithm>
#include <cmath>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::Each;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

class AutoRun : public InScratchFolder {
 protected:
  using Words = std::vector<std::string>;

  static Printed run(const std::string& command, Words words, const std::string& events = "") {
    words.insert(words.begin(), {command, write_file("s.toml", kSmallAutoScenario + events)});
    return run_program(words);
  }

  static Printed simulate(const Words& assignments, const std::string& events = "",
                          Words words = {}) {
    words.insert(words.end(), {"--json", "--csv", "run.csv"});
    for (const std::string& assignment : assignments)
      words.insert(words.end(), {"--set", assignment});
    return run("simulate", words, events);
  }

  static Words column(const std::string& name) {
    const Words lines = split(read_file("run.csv"), '\n');
    const Words header = split(lines.front(), ',');
    const auto index = std::ranges::find(header, name) - header.begin();
    Words cells;
    for (std::size_t k = 1; k < lines.size(); ++k) cells.push_back(split(lines[k], ',').at(index));
    return cells;
  }

  static constexpr const char* kSpike = "[[events]]\nat = 200\nticks = 1\nsensor_error = 0.8\n";
};

TEST_F(AutoRun, ReachesTheSetpointAndItsSummaryAgreesWithTheRunFile) {
  const Printed printed = simulate({}, kSpike);
  EXPECT_EQ(printed.status, 0);
  EXPECT_EQ(printed.json("/warnings"), "[]");
  EXPECT_THAT(split(read_file("run.csv"), '\n').front(),
              EndsWith(",condition,activity,ready,noise,spike_ignored"));
  EXPECT_NEAR(std::stod(column("u1").back()), 0.25, 0.01);
  double ticks = 0;
  for (const std::string activity : {"learning", "resting", "relearning", "probing"}) {
    const double counted = printed.number("/activity_counts/" + activity);
    EXPECT_EQ(counted, std::ranges::count(column("activity"), activity));
    ticks += counted;
  }
  EXPECT_EQ(ticks, 400);
  EXPECT_EQ(column("spike_ignored")[201], "1");
  EXPECT_EQ(printed.number("/spikes_ignored"), std::ranges::count(column("spike_ignored"), "1"));
  EXPECT_EQ(printed.number("/status_counts/priming"), std::ranges::count(column("ready"), "0"));
  EXPECT_EQ(printed.number("/noise"), std::stod(column("noise").back()));
  // The sensor's standard deviation is 0.001 / √3.
  EXPECT_THAT(printed.number("/noise"), AllOf(testing::Gt(3e-4), testing::Lt(3e-3)));
  EXPECT_THAT(run("simulate", {}).out, AllOf(HasSubstr("auto method"), HasSubstr(" relearning, "),
                                             Not(HasSubstr("window"))));
}

TEST_F(AutoRun, TheWindowMethodHasNoneOfItsFigures) {
  const Printed printed = run_program({"simulate", write_file("w.toml", kSmallScenario), "--json",
                                       "--csv", "run.csv", "--report", "r.html"});
  EXPECT_THAT(split(read_file("run.csv"), '\n').front(), EndsWith(",condition"));
  EXPECT_THAT(printed.out + read_file("r.html"),
              Not(testing::ContainsRegex("[Aa]ctivity|spike|probing|noise")));
}

TEST_F(AutoRun, StartsAtTheStartInputAndHoldsEachInputForAStride) {
  const Printed printed = simulate({"controller.start_input=0.125", "controller.stride=3"});
  const Words inputs = column("u1");
  EXPECT_EQ(inputs.front(), "0.125");
  for (int k = 0; k < 400; ++k) EXPECT_EQ(inputs[k], inputs[k - k % 3]) << k;

  const Words errors = column("prediction_error");
  double squares = 0;
  for (int k = 300; k < 400; k += 3) squares += std::pow(std::stod(errors[k]), 2);
  EXPECT_NEAR(printed.number("/prediction_error") / std::sqrt(squares / 34), 1, 0.02);
}

TEST_F(AutoRun, ReportsTheStrideThatItChose) {
  // A lag of 2,000 samples, in which a scale of input moves the output by 1.2 % of a scale in 24.
  const Printed printed =
      simulate({"plant.A=[[0.9995]]", "plant.B=[[0.0005]]", "plant.C=[[1]]", "run.steps=12000"});
  EXPECT_EQ(printed.json("/warnings"), "[]");
  EXPECT_THAT(printed.number("/stride"), AllOf(testing::Ge(12), testing::Le(48)));
  EXPECT_EQ(simulate({"controller.stride=3"}).number("/stride"), 3);
  EXPECT_THAT(run("simulate", {}).out, HasSubstr("chosen stride 1, auto method"));
}

TEST_F(AutoRun, APreviewReachesOverHorizonTimesStride) {
  // A calm controller sets out early. Without the stride it would see 6 samples ahead, not 30.
  const auto input_before_the_step = [](const char* preview) {
    simulate({preview, "controller.stride=5", "controller.horizon=6", "controller.move_weight=100",
              "run.steps=1000"},
             "[[events]]\nat = 900\noutput_setpoint = 1.5\n");
    return std::stod(column("u1")[890]);
  };
  EXPECT_NEAR(input_before_the_step("setpoint.preview=false"), 0.25, 0.02);
  EXPECT_GT(input_before_the_step("setpoint.preview=true"), 0.3);
}

TEST_F(AutoRun, WarnsOfARunThatIsTooShortToScore) {
  const Printed cut = simulate({"run.steps=10"});
  EXPECT_EQ(cut.status, 0);
  EXPECT_THAT(cut.err, HasSubstr("ended during priming; raise run.steps"));
  EXPECT_THAT(simulate({"run.score_last=395"}).err, HasSubstr("the MSE includes priming ticks"));
}

TEST_F(AutoRun, FailsWithTheCauseIfControlNeverStarts) {
  for (const auto& [printed, cause] : std::vector<std::pair<Printed, std::string>>{
           {simulate({"plant.B=[[0]]", "run.steps=8200"}), "check the wiring"},
           {simulate({}, "[[events]]\nat = 3\nsensor_error = nan\n"), "check the sensors"},
           {simulate({"plant.A=[[4]]", "run.steps=20"}), "start an unstable plant from a log"}}) {
    EXPECT_EQ(printed.status, 1) << cause;
    EXPECT_THAT(printed.err, HasSubstr(cause));
  }
}

TEST_F(AutoRun, ABadReadingDuringPrimingIsNoTickWithoutAPlan) {
  EXPECT_EQ(simulate({}, "[[events]]\nat = 3\nticks = 1\nsensor_error = nan\n").json("/warnings"),
            "[]");
}

TEST_F(AutoRun, WarnsOfAPlantThatAnsweredLate) {
  const Printed printed = simulate({"run.steps=4000", "controller.stride=1"},
                                   "[[events]]\nat = 0\nticks = 1000\ndead_actuator = 1\n");
  EXPECT_EQ(printed.status, 0);
  EXPECT_THAT(printed.err, HasSubstr("control started late"));
}

TEST_F(AutoRun, LoadsAWholeLogWithAGapAndControlsFromTheFirstStep) {
  // The plant of that log.
  const Words plant = {"plant.A=[[1.5,-0.7],[1,0]]", "plant.B=[[0.5],[0]]", "plant.C=[[1,0]]"};
  const Words lines = split(second_order_log(200, random_level, 0.001), '\n');
  write_file("log.csv", replaced(second_order_log(200, random_level, 0.001), lines[100], "0.5,"));
  const Printed printed =
      simulate(plant, "", {"--log", "log.csv", "--inputs", "u", "--outputs", "y"});
  EXPECT_EQ(printed.status, 0) << printed.err;
  EXPECT_EQ(printed.json("/log_lines"), "[2,201]");
  EXPECT_EQ(printed.json("/status_counts"), R"({"holding":1,"optimal":399})");
  EXPECT_EQ(column("u1").front(), "0");
  EXPECT_THAT(column("ready"), Each("1"));
  EXPECT_NEAR(std::stod(column("u1").back()), 0.5 / 2.5, 0.01);
}

TEST_F(AutoRun, RefusesALogThatIsTooShort) {
  const Printed printed =
      simulate({}, "",
               {"--log", write_file("log.csv", second_order_log(15, random_level)), "--inputs", "u",
                "--outputs", "y"});
  EXPECT_EQ(printed.status, 1);
  EXPECT_THAT(printed.err, HasSubstr("cannot learn from log.csv"));
}

TEST_F(AutoRun, ASweepHasTheRunsOfSimulateAndNoConditionNumber) {
  const Printed swept = run(
      "sweep", {"--vary", "controller.stride=1,2", "--seeds", "1", "--json", "--report", "r.html"});
  EXPECT_EQ(swept.json("/variants/1/output_mse/max"),
            simulate({"controller.stride=2"}).json("/output_mse"));
  EXPECT_EQ(swept.json("/variants/1/hankel_condition/median"), "null");
  EXPECT_THAT(read_file("r.html"), AllOf(HasSubstr("Output MSE"), Not(HasSubstr("Hankel"))));
}

TEST_F(AutoRun, TheLegendOfItsReportNamesWhatHappened) {
  run("simulate", {"--report", "r.html"},
      kSpike + std::string("[[events]]\nat = 300\ninput_gain = 2\n"));
  for (const std::string label : {"priming", "relearning", "spike ignored", "noise"}) {
    EXPECT_THAT(read_file("r.html"), HasSubstr("</svg>" + label + "</span>"));
  }
  // An actuator that dies at rest leaves it nothing to learn from but probes.
  run("simulate", {"--report", "r.html"}, "[[events]]\nat = 200\ndead_actuator = 1\n");
  EXPECT_THAT(read_file("r.html"), HasSubstr("</svg>probing</span>"));
}

}  // namespace
}  // namespace peddpc::tools
