// Whole logs of each kind through `check`, with and without a choice of columns.
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using LogCases = InScratchFolder;

struct LogCase {
  const char* file;
  const char* inputs;
  const char* outputs;
  int samples;
  const char* sample_time;
  double input_mean;  ///< Of the first input and the first output, by awk.
  double output_mean;
};

void expect_case(const LogCase& log, const std::vector<std::string>& options = {}) {
  SCOPED_TRACE(log.file);
  std::vector<std::string> words = {"check",     case_file(log.file), "--inputs", log.inputs,
                                    "--outputs", log.outputs,         "--json"};
  words.insert(words.end(), options.begin(), options.end());
  const Printed printed = run_program(words);
  EXPECT_EQ(printed.status, 0) << printed.err;
  EXPECT_EQ(printed.number("/samples"), log.samples);
  EXPECT_EQ(printed.json("/sample_time"), log.sample_time);
  EXPECT_NEAR(printed.number("/inputs/0/mean"), log.input_mean, 1e-7);
  EXPECT_NEAR(printed.number("/outputs/0/mean"), log.output_mean, 1e-7);
}

TEST_F(LogCases, GiveTheirSamples) {
  expect_case({"thousands_time.csv", "u1,u2", "y1,y2", 300, "5.0", 46.41, 48.34483333});
  expect_case({"time_units.csv", "u1,u2", "y1,y2", 300, "5.0", 46.41, 48.34483333});
  expect_case({"scope.csv", "CH1", "CH2", 400, "0.001", 2.60325, 2.89633425});
  expect_case({"plotter.txt", "pwm", "temp", 400, "null", 130.1625, 57.926675});
  expect_case({"serial_monitor.txt", "pwm", "temp", 400, "1.0", 130.1625, 57.926675});
  expect_case({"key_value.txt", "pwm", "temp", 400, "1.0", 0.5104625, 57.9285});
  expect_case({"marlin.txt", "@", "T", 400, "null", 64.8375, 57.926675});
}

TEST_F(LogCases, AnAmbiguousOneNeedsTheOption) {
  const std::string path = case_file("thousands_rpm.csv");
  const Printed refused = run_program({"check", path, "--inputs", "pwm", "--outputs", "rpm"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, AllOf(HasSubstr(":2: \"2,100\""), HasSubstr("--decimal point")));
  expect_case({"thousands_rpm.csv", "pwm", "rpm", 400, "1.0", 130.1625, 2273.515},
              {"--decimal", "point"});
  EXPECT_THAT(run_program({"check", path}).out, HasSubstr("ambiguous without --decimal"));
  EXPECT_THAT(run_program({"check", path, "--decimal", "point"}).out, HasSubstr("1816 to 2717"));
  EXPECT_THAT(run_program({"check", path, "--decimal", "dot"}).err,
              HasSubstr("must be point or comma"));
}

TEST_F(LogCases, CheckAloneListsTheColumns) {
  write_file("a.csv", "at,u,note,y\n10:00:00,1,ok,-2 V\n10:00:05,1,low,\n10:00:10,1,ok,3.5 V\n");
  const Printed text = run_program({"check", "a.csv"});
  EXPECT_EQ(text.status, 0);
  EXPECT_EQ(text.out,
            "Column  Name    Values  Range\n"
            "     1  at           3  time stamps over 10 s\n"
            "     2  u            3  always 1\n"
            "     3  note         0  no numbers\n"
            "     4  y            2  -2 to 3.5 V\n"
            "To check the log, choose with --inputs and --outputs, by name or number.\n");
  const Printed json = run_program({"check", "a.csv", "--json"});
  EXPECT_EQ(json.number("/columns/3/number"), 4);
  EXPECT_EQ(json.number("/columns/3/min"), -2);
  EXPECT_EQ(json.json("/columns/2/max"), "null");
  EXPECT_THAT(run_program({"check", "a.csv", "--inputs", "u"}).err,
              HasSubstr("--outputs: is required"));
  EXPECT_THAT(run_program({"check", "a.csv", "--report", "a.html"}).err,
              HasSubstr("goes only with --inputs"));
}

TEST_F(LogCases, ZeroBytesSpoilOnlyTheirLine) {
  std::string rows;
  for (int k = 0; k < 50; ++k) rows += "u:1 y:2\n";
  write_file("a.txt", rows + "u:1 y:" + std::string(4096, '\0') + '\n' + rows);
  const Printed printed = run_program({"check", "a.txt", "--json"});
  EXPECT_EQ(printed.number("/columns/0/values"), 101);
  EXPECT_EQ(printed.number("/columns/1/values"), 100);
}

TEST_F(LogCases, OtherBinaryFilesAreNamed) {
  const auto error = [](const std::string& bytes) {
    return run_program({"check", write_file("a", bytes)}).err;
  };
  EXPECT_THAT(error("\xD0\xCF\x11\xE0"), HasSubstr("old .xls workbook"));
  EXPECT_THAT(error("\x1F\x8B"), HasSubstr("unpack it first"));
  EXPECT_THAT(error(std::string("\x89PNG\0\0\0\1", 8)), HasSubstr("is not a text file"));
}

}  // namespace
}  // namespace peddpc::tools
