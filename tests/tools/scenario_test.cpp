#include "scenario/scenario.hpp"

#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using ScenarioFile = InScratchFolder;

Scenario small_with(const std::vector<std::string>& assignments, const std::string& more = "") {
  return read_scenario({write_file("s.toml", kSmallScenario + more), {}, assignments});
}

TEST_F(ScenarioFile, HasTheDocumentedDefaults) {
  const Scenario s = small_with({});
  EXPECT_EQ(s.score_last, 30);
  EXPECT_EQ(s.controller.precision, Precision::float64);
  EXPECT_EQ(s.controller.settings.data, Data::sliding);
  EXPECT_EQ(s.controller.settings.seed, 0U);
  EXPECT_THAT(s.noise, ElementsAre(0));
  EXPECT_THAT(s.plant->output({1}), ElementsAre(0));
}

TEST_F(ScenarioFile, AWeightIsANumberADiagonalOrAMatrix) {
  const auto weight = [](const std::string& value) -> Vector {
    const Scenario s = small_with(
        {"plant.C=[[1], [1]]", "setpoint.output=0.5", "controller.output_weight=" + value});
    return s.controller.settings.output_weight;
  };
  EXPECT_THAT(weight("3"), ElementsAre(3, 0, 0, 3));
  EXPECT_THAT(weight("[3, 4.5]"), ElementsAre(3, 0, 0, 4.5));
  EXPECT_THAT(weight("[[3, 1], [1, 4]]"), ElementsAre(3, 1, 1, 4));
}

TEST_F(ScenarioFile, OnlyAFiniteOutputBoundCostsMemory) {
  EXPECT_FALSE(small_with({"controller.output_max=inf"}).controller.dimensions.output_bounds);
  EXPECT_TRUE(small_with({"controller.output_min=[-2]"}).controller.dimensions.output_bounds);
}

TEST_F(ScenarioFile, AssignmentsApplyInOrderAfterTheControllerFile) {
  write_file("c.toml", "[controller]\norder=1\nhorizon=4\nwindow=20\ninput_min=0\ninput_max=2");
  const Scenario s = read_scenario(
      {write_file("s.toml", kSmallScenario),
       "c.toml",
       {"controller.window=21", "controller.window = 22", "controller.data=fixed",
        "controller.precision=\"float\"", "controller.iteration_limit=9", "run.seed=4294967295"}});
  EXPECT_EQ(s.controller.dimensions.horizon, 4);
  EXPECT_EQ(s.controller.dimensions.window, 22);
  EXPECT_EQ(s.controller.precision, Precision::float32);
  EXPECT_EQ(s.controller.settings.epsilon, 0) << "the table is replaced, not merged";
  EXPECT_EQ(s.controller.settings.data, Data::fixed);
  EXPECT_EQ(s.controller.settings.iteration_limit, 9);
  EXPECT_EQ(s.controller.settings.seed, 4294967295U);
}

TEST_F(ScenarioFile, EventsAreSortedAndCompleteEachOthersSetpoints) {
  const Scenario s = small_with({},
                                "[[events]]\nat=60\ninput_setpoint=0.1\nB=[[2]]\n"
                                "[[events]]\nat=50\noutput_setpoint=0.4\nload=[3]\n");
  ASSERT_EQ(s.events.size(), 2U);
  EXPECT_EQ(s.events[0].at, 50);
  EXPECT_EQ(s.events[0].plant.load, Vector{3});
  EXPECT_THAT(s.events[0].setpoint->input, ElementsAre(0.25));
  EXPECT_THAT(s.events[1].setpoint->input, ElementsAre(0.1));
  EXPECT_THAT(s.events[1].setpoint->output, ElementsAre(0.4));
  EXPECT_EQ(s.events[1].plant.input_matrix, Matrix{{2}});
}

TEST_F(ScenarioFile, BoundsAloneNeedNoRetuneAndReserveTheirMemory) {
  const Scenario s = small_with({},
                                "[[events]]\nat=50\noutput_max=3\n"
                                "[[events]]\nat=60\nmove_weight=2\n");
  EXPECT_TRUE(s.controller.dimensions.output_bounds && s.controller.dimensions.move_weight);
  EXPECT_THAT(s.events[0].controller->output_bounds->max, ElementsAre(3));
  EXPECT_FALSE(s.events[0].controller->settings);
  EXPECT_THAT(s.events[1].controller->settings->output_max, ElementsAre(3));
}

TEST_F(ScenarioFile, OnlyALinearPlantTakesANewB) {
  write_file("s.toml", read_file(example("reactor")) + "[[events]]\nat=5\nB=[[1], [1]]");
  EXPECT_THAT(refusal([] { read_scenario({"s.toml"}); }), HasSubstr("B needs a linear plant"));
}

TEST_F(ScenarioFile, AMistakeGetsItsLineAndARemedy) {
  struct Mistake {
    const char* from;
    const char* to;
    int line;
    const char* message;
  };
  for (const Mistake& mistake : std::initializer_list<Mistake>{
           {"horizon", "horizn", 7, "did you mean \"horizon\"?"},
           {"B =", "b =", 3, "did you mean \"B\"?"},
           {"steps", "duration", 17, "use one of: steps, seed, score_last"},
           {"[run]", "[rum]", 16, "unknown table [rum]; did you mean \"run\"?"},
           {"[plant]", "title = 1\n[plant]", 1, "outside any table"},
           {"order = 1", "", 5, "controller.order is missing"},
           {"order = 1", "order = 1.5", 6, "a whole number from 1 to 1000000, not 1.5"},
           {"0.001", "0,001", 12, "not valid TOML"},
           {"0.001", "\"0.001\"", 12, "must be a number, not \"0.001\""},
           {"0.001", "nan", 12, "must be a number, not nan"},
           {"0.001", "5", 12, "controller.epsilon is 5"},
           {"window = 30", "window = 12", 8, "which is 13; controller.window is 12"},
           {"horizon = 5", "horizon = 1", 7, "greater than order (order is 1)"},
           {"1e-4", "0", 9, "lambda_alpha must be positive"},
           {"input_max = 1", "input_max = [1, 1]", 11, "has 2 numbers but needs 1, one for each"},
           {"[[0.5]]", "[[0.5, 1]]", 2, "has 2 columns but needs 1"},
           {"[[0.5]]", "[[1, 0], [1]]", 2, "has 1 number in row 2 but 2 in row 1"},
           {"[[0.5]]", "[[inf]]", 2, "must be finite"},
           {"[[0.5]]", "[[]]", 2, "a list of rows"},
           {"[[1]]", "[[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]]", 3, "17 inputs, over the limit of 16"},
           {"A =", "noise = -1\nA =", 2, "must be 0 or more"},
           {"A =", "kind = \"tank\"\nA =", 2, "must be \"linear\""},
           {"0.25", "3", 14, "setpoint.input is 3 and the bounds are [-1] to [1]"},
           {"epsilon = 0.001", "output_max = 0.1", 15, "setpoint.output is [0.5]"},
           {"100", "10000001", 17, "from 1 to 10000000"},
           {"100", "100\n[[events]]\nat = 5", 18, "does nothing"},
           {"100", "100\n[[events]]\nat = 5\ninput_setpoint = 2", 20, "input_setpoint is 2"},
           {"100", "100\n[[events]]\nat = 5\nlearning = 0", 20, "must be true or false"},
           {"100", "100\n[[events]]\nat = 5\nlerning = true", 20, "did you mean \"learning\"?"},
           {"100", "100\n[[events]]\nat = 5\nmanual_input = 0", 20, "add manual = true"},
           {"100", "100\n[[events]]\nat = 5\nticks = 2\nload = 1", 20, "only with a fault"},
           {"100", "100\n[[events]]\nat = 5\nstuck_sensor = 2", 20, "from 1 to 1"},
           {"100", "100\n[[events]]\nat = 5\ndisturbance = 1", 20, "a plant with a matrix E"},
           {"100", "100\n[[events]]\nat = 5\nlambda_alpha = 0", 20, "must be positive"},
           {"100", "100\n[[events]]\nat = 5\ninput_max = 0", 18, "within the input bounds"},
           {"100", "100\n[[events]]\nat = 5\ninput_scale = 2", 18, "must keep their scales"},
           {"order =", "disturbances = 1\norder =", 6, "at most 0, the columns of plant.E"},
           {"A =", "disturbance_variation = 1\nA =", 1, "plant.E is missing"},
           {"A =", "kind = \"heater\"\nA =", 3, "unknown key \"A\""},
       }) {
    write_file("s.toml", replaced(kSmallScenario, mistake.from, mistake.to));
    const std::string message = refusal([] { read_scenario({"s.toml"}); });
    EXPECT_THAT(message, testing::StartsWith("s.toml:" + std::to_string(mistake.line) + ": "));
    EXPECT_THAT(message, HasSubstr(mistake.message));
  }
}

TEST_F(ScenarioFile, AMistakenAssignmentIsQuoted) {
  const auto assigning = [](const char* text) { return refusal([&] { small_with({text}); }); };
  EXPECT_THAT(assigning("epsilon=0.1"), HasSubstr("--set epsilon=0.1: write TABLE.KEY=VALUE"));
  EXPECT_THAT(assigning("runs.seed=1"), HasSubstr("--set runs.seed=1: unknown table"));
  EXPECT_THAT(assigning("run.seed=-1"), HasSubstr("--set run.seed=-1: run.seed must be a whole"));
  EXPECT_THAT(assigning("run.seed="), HasSubstr("run.seed must be a whole"));
  EXPECT_THAT(assigning("controller.data=old"), HasSubstr(R"("sliding" or "fixed", not "old")"));
}

TEST_F(ScenarioFile, AnEndlessDottedKeyIsRefused) {
  const auto times = [](int number, const std::string& part) {
    std::string text;
    while (number-- > 0) text += part;
    return text;
  };
  const std::string deep = times(100'000, "a.") + "a = 1";
  for (const std::string& line :
       {deep, times(100'000, R"("a,\"#".)") + "a = 1", '[' + times(100'000, R"(',\'.)") + "a]",
        times(250, "b = {c = 0, " + times(900, "a.")), R"(b = {c = """#"""", )" + deep + '}'}) {
    EXPECT_THAT(refusal([&] { small_with({}, line); }), HasSubstr("s.toml:18: too many dots"));
  }
  EXPECT_THAT(refusal([&] { small_with({"run.seed={" + deep + '}'}); }), HasSubstr("a whole"));
  EXPECT_EQ(small_with({}, "# " + deep).steps, 100);
}

TEST_F(ScenarioFile, AMissingTableIsNamed) {
  EXPECT_THAT(refusal([] { read_scenario({write_file("empty.toml", "")}); }),
              HasSubstr("empty.toml: there is no [plant] table"));
}

}  // namespace
}  // namespace peddpc::tools
