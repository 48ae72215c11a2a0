// What `generate` writes and refuses. The generate stage of .ci/run compiles and runs it.
#include <filesystem>

#include "generate/project.hpp"
#include "log_support.hpp"
#include "scenario/scenario.hpp"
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

  static inline const std::string kAuto =
      "[controller]\nmethod = \"auto\"\norder = 4\nhorizon = 7\ninput_min = -1\ninput_max = 1\n";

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

TEST_F(Generate, CarriesTheSampleTimeFromWhereverItIsKnown) {
  const auto nanoseconds = [](const std::string& file, const std::vector<std::string>& words = {}) {
    EXPECT_EQ(generate(file, words).status, 0);
    const std::string text = header();
    return std::stoll(text.substr(text.find("kSampleTime{") + 12));
  };
  const std::string with_key = kAuto + "sample_time = 0.25\n";
  EXPECT_EQ(nanoseconds(with_key), 250'000'000);
  EXPECT_EQ(nanoseconds(with_key, {"--sample-time", "2e-3"}), 2'000'000);
  EXPECT_EQ(nanoseconds("# Tick        5 s, as in the log\n" + kAuto), 5'000'000'000);
  EXPECT_EQ(nanoseconds(read_file(example("heater"))), 5'000'000'000);
  const std::string path = PEDDPC_SOURCE_DIR "/examples/heater_log.csv";
  const std::vector<std::string> log = {path, "--inputs", "u1", "--outputs", "y1"};
  EXPECT_EQ(nanoseconds(kAuto, log), 5'000'000'000);

  EXPECT_THAT(generate(with_key, log).err, HasSubstr("the log has a sample every 5 s"));
  EXPECT_THAT(generate(kAuto).err, HasSubstr("pass --sample-time"));
  EXPECT_EQ(generate(kAuto, {"--sample-time", "0"}).status, 2);
  EXPECT_EQ(generate(kAuto + "sample_time = -1\n").status, 2);
  EXPECT_THAT(generate(with_key).err, Not(HasSubstr("main.cpp")));
  write_file("out/fw/main.cpp", "constexpr std::chrono::milliseconds kPeriod{10};");
  EXPECT_THAT(generate(with_key).err, HasSubstr("main.cpp was kept, and does not tick at"));
}

TEST_F(Generate, CarriesTheGuardAndItsSafeInput) {
  EXPECT_THAT(generate(replaced(kAuto, "-1", "0.5")).out, HasSubstr("Guard       off"));
  EXPECT_THAT(header(), HasSubstr("kSafeInput = {0.5};"));
  EXPECT_THAT(generate(kAuto + "safe_input = -3\nblind_limit = 4\nsensor_max = 1\n").out,
              HasSubstr("Guard       blind_limit"));
  EXPECT_THAT(header(), HasSubstr("kSafeInput = {-3.0};"));
  EXPECT_THAT(header(), HasSubstr("s.blind_limit = 4;"));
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
  HeaderContents contents;
  contents.config = read_scenario({example("auto_heater")}).controller;
  contents.config.sample_time = 1;
  contents.setpoint.output = {0, 0};
  write_project("other", contents, R"(/a "b" ${c}\)");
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

TEST_F(Generate, WritesASketchWithItsFoldersName) {
  const Printed first = generate(kAuto, {"--arduino", "--sample-time", "0.0025"});
  ASSERT_EQ(first.status, 0);
  EXPECT_THAT(first.out, HasSubstr("Written     controller_config.hpp, fw.ino\n"));
  for (const char* line : {"ArduinoController<", "kMilliseconds = 2.5;", "s.input_min = {-1.0};"}) {
    EXPECT_THAT(header(), HasSubstr(line));
  }

  write_file("out/fw/fw.ino", "mine");
  EXPECT_EQ(run_program({"generate", "c.toml", "--arduino", "-o", "out/fw/."}).status, 0);
  EXPECT_EQ(read_file("out/fw/fw.ino"), "mine");
  EXPECT_THAT(header(), HasSubstr("kMilliseconds = 10;"));
}

TEST_F(Generate, RefusesAFolderThatArduinoWouldNotOpen) {
  write_file("c.toml", kAuto);
  for (const char* folder : {"my heater", "-x/.heater", "Öfen", "heater."}) {
    const Printed printed =
        run_program({"generate", "c.toml", "--arduino", "-o", std::string("out/") + folder});
    EXPECT_EQ(printed.status, 2) << folder;
    EXPECT_THAT(printed.err, HasSubstr("cannot be a sketch's folder"));
    EXPECT_FALSE(std::filesystem::exists("out"));
  }
}

TEST_F(Generate, NeverMixesASketchAndACMakeProject) {
  ASSERT_EQ(generate(kAuto, {"--arduino"}).status, 0);
  EXPECT_THAT(generate(kAuto).err, HasSubstr("is of a sketch; pass --arduino"));
  EXPECT_FALSE(std::filesystem::exists("out/fw/main.cpp"));

  std::filesystem::remove_all("out");
  ASSERT_EQ(generate(kAuto).status, 0);
  EXPECT_THAT(generate(kAuto, {"--arduino"}).err, HasSubstr("is of a CMake project"));
  EXPECT_FALSE(std::filesystem::exists("out/fw/fw.ino"));
}

TEST_F(Generate, AnAutoControllerWithoutListsHasOneInputAndOneOutput) {
  ASSERT_EQ(generate(kAuto).status, 0);
  EXPECT_THAT(header(), HasSubstr("peddpc::Auto<\n    /*inputs*/ 1, /*outputs*/ 1, "
                                  "peddpc::Order<4>, peddpc::Horizon<7>>;"));
  EXPECT_THAT(header(),
              HasSubstr("s;\n  s.input_min << -1.0;\n  s.input_max << 1.0;\n  return s;"));
  EXPECT_THAT(read_file("out/fw/main.cpp") + read_file("out/fw/README.md"),
              Not(testing::ContainsRegex("window|at random|<ticks>|<recording>|<cold")));
}

TEST_F(Generate, AnAutoControllerKeepsItsListsAndItsOwnSettings) {
  ASSERT_EQ(generate(kAuto + "start_input = [0.5, 0]\ninput_scale = 1\nstride = 3\nmove_weight = 2")
                .status,
            0);
  for (const char* line : {"/*inputs*/ 2, /*outputs*/ 1,", "s.start_input << 0.5, 0.0;",
                           "s.input_scale << 1.0, 1.0;", "s.stride = 3;"}) {
    EXPECT_THAT(header(), HasSubstr(line));
  }
  EXPECT_THAT(header(), Not(HasSubstr("MoveWeight")));
}

TEST_F(Generate, AnAutoControllerGetsAWholeLogWithItsGaps) {
  const std::string log = second_order_log(200, random_level);
  write_file("log.csv", replaced(log, split(log, '\n')[100], "0.5,"));
  const Printed printed = generate(kAuto, {"log.csv", "--inputs", "1", "--outputs", "2", "--json"});
  EXPECT_EQ(printed.json("/log_lines"), "[2,201]");
  for (const char* line : {"Scalar kGap = ", "      kGap,\n", "{kRecordedInputs.data(), 1, 200}"}) {
    EXPECT_THAT(header(), HasSubstr(line));
  }
}

using SlowGenerate = Generate;

TEST_F(SlowGenerate, RefusesALogTooLongForFlash) {
  write_file("log.csv", second_order_log(125'001, random_level));
  const Printed printed = generate(kAuto, {"log.csv", "--inputs", "1", "--outputs", "2"});
  EXPECT_EQ(printed.status, 2);
  EXPECT_THAT(printed.err, HasSubstr("at most 125000"));
  EXPECT_FALSE(std::filesystem::exists("out"));
}

}  // namespace
}  // namespace peddpc::tools
