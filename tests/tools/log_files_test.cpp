// One log in several files.
#include <fmt/format.h>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class LogFiles : public InScratchFolder {
 protected:
  static Log joined(const std::string& a, const std::string& b, const char* input = "u",
                    const char* output = "y") {
    LogSource source{write_file("a.csv", a), input, output};
    source.more_paths = {write_file("b.csv", b)};
    return read_log(source);
  }

  /// The plant of the small scenario, with a row for the input only when it changes.
  static void write_two_files() {
    std::string inputs = "time (s),u\n";
    std::string outputs = "time (s),y\n";
    double y = 0;
    for (int k = 0; k < 300; ++k) {
      if (k % 3 == 0) inputs += fmt::format("{},{}\n", 2 * k, random_level(k / 3));
      outputs += fmt::format("{},{}\n", 2 * k, y + 0.001 * random_level(-1 - k));
      y = 0.5 * y + random_level(k / 3);
    }
    write_file("u.csv", inputs);
    write_file("y.csv", outputs);
  }
};

/// 1,700,000,000 is 2023-11-14 22:13:20 in UTC.
constexpr const char* kSensor =
    "when;y\n2023-11-14 23:13:20+01:00;1,5\n2023-11-14 23:13:30+01:00;2,5\n"
    "2023-11-14 23:13:40+01:00;3,5\n";

TEST_F(LogFiles, AreJoinedByTimeWhateverTheirForms) {
  const Log log = joined("timestamp,u,note\n1699999990000,4,ok\n1700000015000,8,ok\n", kSensor);
  EXPECT_EQ(log.path, "a.csv + b.csv");
  EXPECT_EQ(log.sample_time, 10);
  EXPECT_THAT(log.inputs[0].values, ElementsAre(4, 6, 8));
  EXPECT_THAT(log.outputs[0].values, ElementsAre(1.5, 2.5, 3.5));
}

TEST_F(LogFiles, ANameThatTwoHaveTakesTheFilesName) {
  const std::string a = "time,value\n0,off\n2,on\n";
  const std::string b = "time,value\n0,5\n1,6\n2,7\n";
  EXPECT_THAT(joined(a, b, "a.value", "b.value").inputs[0].values, ElementsAre(0, 0, 1));
  EXPECT_THAT(joined(a, b, "2", "4").outputs[0].values, ElementsAre(5, 6, 7));
  EXPECT_THAT(refusal([&] { joined(a, b, "value", "b.value"); }),
              HasSubstr("could be \"a.value\" or \"b.value\""));
  EXPECT_THAT(run_program({"check", "a.csv", "b.csv"}).out, HasSubstr("4  b.value"));
}

TEST_F(LogFiles, AnInputMayHaveARowBeforeEachChangeAndOneAfter) {
  const Log log =
      joined("time,u\n0,0\n1,0\n1,4\n3,4\n3,0\n4,0\n", "time,y\n0,5\n1,6\n2,7\n3,8\n4,9\n");
  EXPECT_THAT(log.inputs[0].values, ElementsAre(0, 4, 4, 0, 0));
}

TEST_F(LogFiles, FilesWithTheSameColumnsFollowEachOther) {
  const Log log = joined("time,u,y\n0,1,5\n1,2,6\n", "y,u,time\n7,3,0\n9,4,2\n");
  EXPECT_THAT(log.outputs[0].values, ElementsAre(5, 6, 7, 8, 9));
  EXPECT_THAT(log.streak, ElementsAre(1, 2, 1, 2, 3));
}

TEST_F(LogFiles, WhatCannotBeJoinedIsNamed) {
  const auto refused = [](const char* a) { return refusal([&] { joined(a, kSensor); }); };
  EXPECT_THAT(refused("u,x\n1,2\n0,2\n1,2\n"), HasSubstr("a.csv: has no time column"));
  EXPECT_THAT(refused("time,u\n1800000000,1\n1800000001,0\n"), HasSubstr("no sample has both"));
  EXPECT_THAT(refused("time,u\n0,1\n60,0\n"), HasSubstr("no sample has both"));
  EXPECT_THAT(refused("time,u\n50,1\n51,1\n52,1\n0,1\n1,1\n2,1\n3,1\n4,1\n"),
              HasSubstr("a.csv:5: the time goes back"));
  EXPECT_THAT(joined("time,u,y\n0,1,2\n1,1,2\n", "time,x\n0,1\n1,1\n").warnings,
              Contains(HasSubstr("b.csv: none of the chosen columns")));
}

TEST_F(LogFiles, EachCommandTakesThemAndNamesTheGrid) {
  write_two_files();
  const auto run = [](std::vector<std::string> words) {
    words.insert(words.end(), {"--inputs", "u", "--outputs", "y"});
    const Printed printed = run_program(words);
    return fmt::format("{}: {}{}", printed.status, printed.out, printed.err);
  };
  EXPECT_THAT(run({"check", "u.csv", "y.csv"}),
              HasSubstr("0: Samples     300 on lines 2 to 301\nSample time 2 s"));
  EXPECT_THAT(run({"tune", "u.csv", "y.csv", "--method", "auto", "-o", "c.toml"}),
              HasSubstr("2 s, the grid that the log was put on"));
  write_file("s.toml", kSmallAutoScenario);
  const std::string source = "\"u.csv + y.csv\", on a grid of 2 s";
  EXPECT_THAT(run({"simulate", "s.toml", "--log", "u.csv", "y.csv"}), HasSubstr(source));
  EXPECT_THAT(run({"simulate", "--log", "u.csv", "--log", "y.csv", "s.toml"}), HasSubstr(source));
  EXPECT_THAT(
      run({"simulate", "s.toml", "--set", "controller.sample_time=1", "--log", "u.csv", "y.csv"}),
      HasSubstr("add --grid 1"));
  EXPECT_THAT(run({"check", "u.csv", "y.csv", "--report", "y.csv"}), HasSubstr("is given as both"));
  EXPECT_THAT(run({"check", "u.csv", "z.csv"}),
              HasSubstr("2: peddpc: z.csv: one argument too many, or a file"));
}

}  // namespace
}  // namespace peddpc::tools
