#include <fmt/format.h>

#include "control/log_samples.hpp"
#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using testing::Not;

class StartingLog : public InScratchFolder {
 protected:
  static Printed start(std::vector<std::string> words, const std::string& log = small_log(),
                       const std::string& events = "") {
    words.insert(words.end(), {write_file("s.toml", kSmallScenario + events), "--json", "--log",
                               write_file("log.csv", log), "--inputs", "u", "--outputs", "y"});
    return run_program(words);
  }
};

TEST_F(StartingLog, TakesThePlaceOfPriming) {
  for (const std::string precision : {"double", "float"}) {
    const Printed printed =
        start({"simulate", "--set", "run.steps=20", "--set", "run.score_last=10", "--set",
               "controller.precision=" + precision});
    EXPECT_EQ(printed.status, 0);
    EXPECT_THAT(printed.err, Not(HasSubstr("priming")));
    EXPECT_EQ(printed.json("/status_counts"), R"({"holding":1,"optimal":19})");
    EXPECT_EQ(printed.json("/log_lines"), "[72,101]");
    EXPECT_LT(printed.number("/output_mse"), 1e-4);
  }
}

TEST_F(StartingLog, AWindowStopsShortOfABadSample) {
  const Printed printed = start({"simulate"}, small_log(100, 90));
  EXPECT_EQ(printed.json("/log_lines"), "[62,91]");
  EXPECT_THAT(printed.err, HasSubstr("log.csv: line 92"));
}

TEST_F(StartingLog, ASweepGivesItToEveryVariant) {
  const Printed printed = start({"sweep", "--seeds", "2", "--vary", "controller.window=30,40",
                                 "--set", "run.steps=20", "--set", "run.score_last=10"});
  EXPECT_EQ(printed.status, 0);
  EXPECT_EQ(printed.err, "");  // Priming would have outlasted these runs.
  EXPECT_THAT(start({"sweep", "--vary", "controller.window=30,101"}).err, HasSubstr("too short"));
}

TEST_F(StartingLog, TheWarningsAreOfTheStartUpAndNotOfPriming) {
  const auto with = [](const char* assignment, const char* events = "") {
    const Printed printed = start({"simulate", "--set", assignment}, small_log(), events);
    EXPECT_THAT(printed.err, Not(HasSubstr("riming")));
    return fmt::format("{} {}", printed.status, printed.err);
  };
  EXPECT_THAT(with("run.steps=1"), HasSubstr("0 peddpc: the run ended during start-up"));
  EXPECT_THAT(with("run.steps=30"), HasSubstr("0 peddpc: the MSE includes start-up ticks"));
  EXPECT_EQ(with("run.steps=31"), "0 ");
  EXPECT_THAT(with("plant.A=[[9]]"), HasSubstr("1 peddpc: the plant diverged"));
  EXPECT_THAT(with("run.seed=0", "[[events]]\nat=0\nsensor_error=nan"),
              HasSubstr("1 peddpc: control never started, as the plant's state was never known"));
}

TEST_F(StartingLog, ARunFromRestAtASetpointOfZeroHasNotDiverged) {
  const Printed printed = start({"simulate", "--set", "setpoint.input=0", "--set",
                                 "setpoint.output=0", "--set", "plant.noise=0.001"});
  EXPECT_EQ(printed.status, 0);
  EXPECT_EQ(printed.err, "");
}

TEST_F(StartingLog, MistakesAreNamedAndTheLogIsNotOverwritten) {
  EXPECT_EQ(start({"simulate", "--csv", "./log.csv"}).status, 2);
  EXPECT_EQ(read_file("log.csv"), small_log());
  EXPECT_THAT(run_program({"simulate", "s.toml", "--time", "t"}).err,
              HasSubstr("--time: goes only with --log"));
  EXPECT_THAT(run_program({"simulate", "s.toml", "--log", "log.csv", "--inputs", "u"}).err,
              HasSubstr("--outputs: is needed with --log"));
  EXPECT_THAT(run_program({"simulate", example("heater"), "--log", "log.csv", "--inputs", "u",
                           "--outputs", "y"})
                  .err,
              HasSubstr("--inputs: names 1 column, but the controller needs 2"));
}

TEST(WholeLog, HasARowOfNanForEachBadSampleAndEachGapInTime) {
  std::string text = "time,u,y\n0,1,10\n1,2,20\n2,3,ovf\n3,4,40\n4,5,50\n";
  for (int k = 6; k <= 100; ++k) text += fmt::format("{},{},{}\n", k + 300, k, 10 * k);
  RecordedSamples samples = whole_log(parse_log(text, {"log.csv", "u", "y"}));
  EXPECT_EQ(samples.first_line, 2);
  EXPECT_EQ(samples.last_line, 101);
  ASSERT_EQ(count(samples.inputs), 101);
  ASSERT_EQ(count(samples.measured), 101);
  samples.inputs.resize(8);
  samples.measured.resize(8);
  EXPECT_THAT(samples.inputs, ElementsAre(1, 2, IsNan(), 4, 5, IsNan(), 6, 7));
  EXPECT_THAT(samples.measured, ElementsAre(10, 20, IsNan(), 40, 50, IsNan(), 60, 70));
}

TEST(WholeLog, MakesAGapInTimeLongEnoughToHoldAWholeStride) {
  std::string text = "time,u,y\n";
  for (int k = 0; k < 100; ++k) text += fmt::format("{},{},{}\n", k < 2 ? k : k + 500, k, 10 * k);
  Vector inputs = whole_log(parse_log(text, {"log.csv", "u", "y"}), 3).inputs;
  inputs.resize(8);
  EXPECT_THAT(inputs, ElementsAre(0, 1, IsNan(), IsNan(), IsNan(), IsNan(), IsNan(), 6));
}

}  // namespace
}  // namespace peddpc::tools
