// What a [controller] table with method = "auto" takes and refuses.
#include "scenario/scenario.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class AutoTable : public InScratchFolder {
 protected:
  static Scenario read(const std::string& text, std::vector<std::string> assignments = {}) {
    return read_scenario({write_file("s.toml", text), {}, std::move(assignments)});
  }

  static std::string refusal_of(const std::string& text,
                                const std::vector<std::string>& assignments = {}) {
    return refusal([&] { read(text, assignments); });
  }

  const std::string small = kSmallAutoScenario;
};

TEST_F(AutoTable, NeedsOnlyTheLimitsAndTakesTheRestFromTheLibrary) {
  const Scenario scenario = read(replaced(small, "order = 4\n", ""));
  const Dimensions& d = scenario.controller.dimensions;
  EXPECT_EQ(d.method, Method::automatic);
  EXPECT_EQ(d.order, (Auto<1, 1>::kDimensions.order));
  EXPECT_EQ(d.horizon, (Auto<1, 1>::kDimensions.horizon));
  EXPECT_EQ(scenario.controller.settings.move_weight.front(),
            BasicSettings<double>::defaults(Method::automatic).move_weight[0]);
  EXPECT_TRUE(scenario.setpoint.input.empty());
  EXPECT_EQ(scenario.score_last, 100);
  EXPECT_EQ(read(small, {"run.steps=3"}).score_last, 1);
}

TEST_F(AutoTable, RefusesEachKeyOfTheWindowMethodEvenAtItsDefault) {
  for (const std::string line :
       {"window=100", R"(form="absolute")", R"(terminal="setpoint")", "input_weight=0",
        "terminal_weight=100", "lambda_alpha=0.1", "lambda_sigma=1000", "epsilon=0",
        "excitation_level=1", R"(data="sliding")", "input_offset=0", "output_offset=0",
        "disturbance_offset=0"}) {
    const auto names_it =
        HasSubstr(line.substr(0, line.find('=')) + R"( is for method = "window")");
    EXPECT_THAT(refusal_of(replaced(small, "order = 4", line)),
                AllOf(StartsWith("s.toml:8:"), names_it));
    EXPECT_THAT(refusal_of(small, {"controller." + line}), AllOf(StartsWith("--set"), names_it));
    EXPECT_THAT(refusal_of(small + "[[events]]\nat = 5\n" + line),
                AllOf(StartsWith("s.toml:17:"), names_it));
  }
  EXPECT_THAT(
      run_program({"sweep", write_file("s.toml", small), "--vary", "controller.epsilon=0,1"}).err,
      AllOf(HasSubstr("--vary"), HasSubstr("epsilon is for method")));
}

TEST_F(AutoTable, TheWindowMethodRefusesTheKeysOfAuto) {
  const std::string window = kSmallScenario;
  EXPECT_EQ(refusal_of(window, {"controller.method=window"}), "accepted");
  EXPECT_THAT(refusal_of(window, {"controller.stride=1"}),
              HasSubstr(R"(stride is for method = "auto")"));
  EXPECT_THAT(refusal_of(window + "[[events]]\nat = 5\nstart_input = 0"),
              HasSubstr(R"(start_input is for method = "auto")"));
}

TEST_F(AutoTable, NamesTheKeyOfABadValue) {
  for (const auto& [assignment, message] : std::vector<std::pair<std::string, std::string>>{
           {"method=automatic", R"(must be "window" or "auto")"},
           {"input_scale=0", "controller.input_scale must be positive"},
           {"input_max=inf", "input_scale"},
           {"order=0", "controller.order must be"},
           {"order=5000", "controller.order is 5000"},
           {"horizon=0", "controller.horizon must be"},
           {"stride=100001", "controller.stride is 100001"},
           {"stride=1.5", "controller.stride must be a whole number"},
           {"start_input=2", "controller.start_input is 2"},
           {"move_weight=0", "controller.move_weight is 0"},
           {"strid=2", R"(did you mean "stride")"}}) {
    EXPECT_THAT(refusal_of(small, {"controller." + assignment}), HasSubstr(message));
  }
  EXPECT_THAT(refusal_of(small, {"controller.xyz=1"}), testing::Not(HasSubstr("lambda")));
  EXPECT_THAT(refusal_of(small + "[[events]]\nat = 5\nstride = 2"), HasSubstr("stride must stay"));
}

TEST_F(AutoTable, AnEventMayRetuneAfterAnotherHasMovedTheBounds) {
  EXPECT_EQ(refusal_of(small + "[[events]]\nat = 5\ninput_max = 0.5\n"
                               "[[events]]\nat = 9\nmove_weight = 1\n"),
            "accepted");
}

}  // namespace
}  // namespace peddpc::tools
