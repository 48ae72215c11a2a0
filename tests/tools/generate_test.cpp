// What `generate` writes and refuses. The generate stage of .ci/run compiles and runs it.
#include <filesystem>

#include "generate/project.hpp"
#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using testing::Not;

class Generate : public InScratchFolder {
 protected:
  static constexpr const char* kController = R"([controller]
form = "incremental"
order = 2
horizon = 5
window = 30
input_min = [-1]
input_max = 1
output_scale = [2]
)";

  static Printed generate(const std::string& text, std::vector<std::string> words = {}) {
    words.insert(words.begin(), {"generate", write_file("c.toml", text), "-o", "out/fw"});
    return run_program(words);
  }

  static Printed generate_with_log(const std::string& log) {
    return generate(kController,
                    {write_file("log.csv", log), "--inputs", "1", "--outputs", "2", "--json"});
  }

  static std::string header() { return read_file("out/fw/controller_config.hpp"); }
};

TEST_F(Generate, WritesEachNumberExactlyInTheControllersPrecision) {
  const std::string file = std::string(kController) +
                           "lambda_alpha = 0.30000000000000004\ninput_offset = -0.0\n"
                           "excitation_level = inf\n";
  ASSERT_EQ(generate(file, {"--setpoint", "1e-7"}).status, 0);
  for (const char* line :
       {"s.lambda_alpha = 0.30000000000000004;", "s.input_offset << -0.0;", "peddpc::Incremental>",
        "s.excitation_level = kInfinity;", "kOutputSetpoint = {1e-07};"}) {
    EXPECT_THAT(header(), HasSubstr(line));
  }
  EXPECT_THAT(header(), Not(HasSubstr("lambda_sigma")));

  EXPECT_THAT(generate(file + "precision = \"float\"").err, HasSubstr("pass --setpoint"));
  EXPECT_THAT(header(), HasSubstr("s.lambda_alpha = 0.3F;"));
}

TEST_F(Generate, TakesTheSeedTheSetpointAndTheFeaturesOfAScenario) {
  ASSERT_EQ(generate(kSmallScenario + std::string("seed = 7\n") + kEveryControllerEvent).status, 0);
  for (const char* part : {"s.seed = 7;", "kInputSetpoint = {0.25};", "peddpc::OutputBounds>"}) {
    EXPECT_THAT(header(), HasSubstr(part));
  }
}

TEST_F(Generate, KeepsUsersTextInComments) {
  const std::string path =
      write_file("a\nint b;\\", std::string("# */ <script> =1+1\n# C:\\ \n# ?\?/\n") + kController);
  ASSERT_EQ(run_program({"generate", path, "-o", "out/fw"}).status, 0);
  EXPECT_THAT(header(), testing::StartsWith(R"(// Written by peddpc generate from "a\nint b;\\".
//
// */ <script> =1+1
// C:\ //
// ??/ //
#pragma once
)"));
  write_project("other", "", R"(/a "b" ${c}\)");
  EXPECT_THAT(read_file("other/CMakeLists.txt"), HasSubstr(R"("/a \"b\" \${c}\\" CACHE)"));
}

TEST_F(Generate, NeverLosesAnEdit) {
  ASSERT_EQ(generate(kController).status, 0);
  write_file("out/fw/main.cpp", "mine");
  write_file("out/fw/controller_config.hpp", replaced(header(), "\n", "\r\n"));
  EXPECT_THAT(generate(kController, {"--setpoint", "3"}).out,
              HasSubstr("Kept        CMakeLists.txt, README.md, main.cpp"));
  EXPECT_EQ(read_file("out/fw/main.cpp"), "mine");

  const std::string edited = replaced(header(), "{3.0}", "{4.0}");
  write_file("out/fw/controller_config.hpp", edited);
  const Printed printed = generate(kController);
  EXPECT_EQ(printed.status, 2);
  EXPECT_THAT(printed.err, HasSubstr("controller_config.hpp: was edited"));
  EXPECT_EQ(header(), edited);
}

TEST_F(Generate, RecordsTheLatestWindowThatIsExciting) {
  EXPECT_EQ(generate_with_log(second_order_log(200, random_level)).json("/window_lines"),
            "[172,201]");
  EXPECT_THAT(header(), HasSubstr("controller.load({kRecordedInputs.data(), 1, 30}"));

  const auto then_at_rest = [](int k) { return k < 100 ? random_level(k) : 0; };
  EXPECT_LT(generate_with_log(second_order_log(200, then_at_rest)).number("/window_lines/0"), 100);
}

TEST_F(Generate, RefusesALogThatCannotFillTheWindow) {
  const Printed step = generate_with_log(second_order_log(200, [](int k) { return k / 198; }));
  EXPECT_EQ(step.status, 1);
  EXPECT_THAT(step.err, HasSubstr("log.csv is not exciting enough"));
  EXPECT_THAT(generate_with_log(second_order_log(29, random_level)).err,
              HasSubstr("needs 30 good samples in a row, and the log has at most 29"));
  EXPECT_FALSE(std::filesystem::exists("out"));
}

TEST_F(Generate, RefusesBadUsage) {
  const auto expect_refusal = [](const Printed& printed, const char* message) {
    EXPECT_EQ(printed.status, 2) << message;
    EXPECT_THAT(printed.err, HasSubstr(message));
  };
  expect_refusal(generate(""), "there is no [controller] table");
  expect_refusal(generate(replaced(kController, "[2]", "2")), "how many outputs");
  expect_refusal(generate(replaced(kController, "incremental", "absolute")), "[setpoint] table");
  expect_refusal(generate(kController, {"--inputs", "1"}), "goes only with a LOG");
  expect_refusal(generate(kController, {"log.csv", "--inputs", "1"}), "--outputs: is needed");
  expect_refusal(generate(kController, {write_file("log.csv", "1,2,7\n3,1,2\n2,5,4\n"), "--inputs",
                                        "1,2", "--outputs", "3"}),
                 "names 2 columns, but the controller needs 1");
  write_file("out", "");
  expect_refusal(generate(kController), "cannot be made a folder");
}

}  // namespace
}  // namespace peddpc::tools
