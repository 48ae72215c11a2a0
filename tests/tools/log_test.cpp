#include "log/log.hpp"

#include <fmt/format.h>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// A log with these times in a first column of this name.
Log timed(const std::string& name, const std::vector<std::string>& times) {
  std::string text = name + ";u;y\n";
  for (const std::string& time : times) text += time + ";1;2\n";
  return parsed(text);
}

TEST(LogReader, ReadsEveryFormOfOneTableAlike) {
  for (const char* text : {
           "u,y\n1.5,-2\n3,4e1\n",
           "u;y\n1,5;-2\n3;40,0",
           "u\ty\t\n1,5\t-2\t\n3\t+40\t\n",
           "  u   y\n  1.5 \t -2\n  3    40\n",
           "u|y\n1.5|\u22122\n3|40\n",
           "\"u\", \"y\"\n\"1,5\", \"-2\"\n\"3\", \"40\"\n",
           "u,y\n\n1.5,-2\n\n,\n3,40\n\n",
           "# a test run\n# u, y\n1.5 -2\n# warmed up\n3 40\n",
           "Operator,Kim\nRuns,2\n\nu,y\nV,degC\n1.5,-2\n3,40\nTotal,4.5,38\nEOF\n",
           "Note,U [V],spare,Y (m)\nok,1.5,,-2\n\"a, b\",3,7,40\n",
           "u (V) y (m)\n1.5 -2\n3 40\n",
           "\"u\n(V)\",y\n1.5,-2\n3,40\n",
           "#,u,y\n1,1.5,-2\n2,3,40\n",
       }) {
    SCOPED_TRACE(text);
    const Log log = parsed(text);
    EXPECT_THAT(log.inputs[0].values, ElementsAre(1.5, 3));
    EXPECT_THAT(log.outputs[0].values, ElementsAre(-2, 40));
    EXPECT_THAT(log.streak, ElementsAre(1, 2));
    EXPECT_THAT(log.warnings, IsEmpty());
  }
}

TEST(LogReader, ChoosesColumnsByNumberOrByANameWithCommas) {
  const Log log = parsed("a;\"flow, \"\"hot\"\"\";c\n1;2;3\n1;5;6\n", "3, flow, \"hot\"", "A");
  EXPECT_EQ(log.inputs[1].name, "flow, \"hot\"");
  EXPECT_THAT(sample_of(log.inputs, 1), ElementsAre(6, 5));
  EXPECT_EQ(parsed("1,2\n3,4\n", "2", "1").inputs[0].name, "column 2");
}

TEST(LogReader, RefusesWithTheCause) {
  const auto refused = [](const char* text, const char* inputs) {
    return refusal([&] { parsed(text, inputs, "2"); });
  };
  EXPECT_THAT(refused("a,b\n1,2\n", "c"),
              AllOf(HasSubstr("no column \"c\""), HasSubstr("1 \"a\", 2 \"b\"")));
  EXPECT_THAT(refused("1,2\n", "3"), HasSubstr("no header, so use a number from 1 to 2"));
  EXPECT_THAT(refused("a,b,a\n1,2,3\n", "a"), HasSubstr("both columns 1 and 3"));
  EXPECT_THAT(refused("a,b\n1,2\n", "b"), HasSubstr("\"b\" is chosen twice"));
  EXPECT_THAT(refused("a,b\n", "a"), HasSubstr("holds no table of numbers"));
  EXPECT_THAT(refused("", "a"), HasSubstr("holds no table of numbers"));
  EXPECT_THAT(refused("a;b;c\n1,5;2,5;1.2.3\n", "c"), HasSubstr("f:2: \"c\" has \"1.2.3\""));
  EXPECT_THAT(refused("time,b,c\n2,1,1\n1,1,1\n0,1,1\n", "c"), HasSubstr("runs backwards"));
}

TEST(LogReader, FindsTheSampleTime) {
  EXPECT_EQ(timed("Time (s)", {"0", "0,5", "1"}).sample_time, 0.5);
  EXPECT_EQ(timed("time_ms", {"0", "20", "40"}).sample_time, 0.02);
  EXPECT_EQ(timed("t [\u00B5s]", {"0", "250", "500"}).sample_time, 250e-6);
  EXPECT_EQ(timed("TimeMinutes", {"0", "2", "4"}).sample_time, 120);
  EXPECT_EQ(timed("timestamp", {"1700000000000", "1700000000100"}).sample_time, 0.1);
  EXPECT_EQ(timed("at", {"2024-02-29T23:59:59.9Z", "2024-03-01 01:00:00.1+01:00"}).sample_time,
            0.2);
  EXPECT_EQ(timed("at", {"31.12.2024 23:59:58", "01.01.2025 00:00:01"}).sample_time, 3);
  EXPECT_EQ(timed("at", {"1/2/2024 11:59 AM", "1/2/2024 12:01 PM"}).sample_time, 120);
  EXPECT_EQ(timed("at", {"4 Mar 2024 10:00:00", "4 Mar 2024 10:00:05"}).sample_time, 5);
  EXPECT_EQ(timed("at", {"00:58", "01:00", "01:02"}).sample_time, 120);
  EXPECT_EQ(timed("at (mm:ss)", {"00:58", "01:00", "01:02"}).sample_time, 2);
  EXPECT_EQ(timed("k", {"0", "1", "2", "3", "4", "5"}).sample_time, std::nullopt);
  EXPECT_EQ(parsed("t,u,y\nms,V,V\n0,1,2\n5,1,2\n").sample_time, 0.005);
  EXPECT_EQ(parsed("u,y,Ts\n1,2,4\n1,2,\n1,2,\n").sample_time, 4);
  EXPECT_EQ(parse_log("u,y,clock\n1,2,0\n1,2,3\n", {"f", "u", "y", "clock"}).sample_time, 3);
}

TEST(LogReader, FindsTheSampleTimeInUnitsAndInSettings) {
  EXPECT_EQ(timed("at", {"0 ms", "20 ms", "40 ms", "60 ms", "80 ms", "100 ms"}).sample_time, 0.02);
  EXPECT_EQ(timed("time", {"0", "500ms", "1s", "1,5s"}).sample_time, 0.5);
  EXPECT_EQ(timed("time", {"30 s", "1 min", "90 s"}).sample_time, 30);
  EXPECT_EQ(parsed("time u y\n0 ms 1 V 2\n5 ms 1 V 2\n").sample_time, 0.005);
  for (const char* head :
       {"# Ts = 2 ms\nu,y\n", "Sample Rate,0.5 kHz\nu,y\n", "Sampling frequency (Hz): 500\nu,y\n",
        "Sample Interval,2e-3\nu,y\n", "u,y,Start,Increment\nVolt,Volt,-1,2e-3\n",
        "u(V),y(V),t0 = -1s, tInc = 2e-03,\n", "SampleTime,2\nu,y\n"}) {
    EXPECT_EQ(parsed(std::string(head) + "1,2\n3,4\n").sample_time, 0.002) << head;
  }
  EXPECT_EQ(parsed("Sample Rate,1e6\ntime,u,y\n0,1,2\n0.02,1,2\n").sample_time, 0.02);
}

TEST(LogReader, ReadsTheCsvThatArtisanExports) {
  std::string text =
      "Date:05.11.2021\tUnit:C\tCHARGE:00:10\tTP:\tDROP:\tTime:22:00\n"
      "Time1\tTime2\tET\tBT\tEvent\tPower\n";
  const auto clock = [](int second) {
    return fmt::format("{:02}:{:02}", second / 60, second % 60);
  };
  for (int k = 0; k < 50; ++k) {
    text += fmt::format("{}\t{}\t80.5\t{}.5\t{}\t40\n", clock(2 * k),
                        k < 5 ? "" : clock(2 * k - 10), k, k == 5 ? "CHARGE" : "");
  }
  const Log log = parsed(text, "Power", "BT");
  EXPECT_EQ(log.samples(), 50);
  EXPECT_EQ(log.sample_time, 2);
  EXPECT_THAT(log.warnings, IsEmpty());
}

TEST(LogReader, KeepsTheRowsBesideAnOscilloscopesSettings) {
  std::string text =
      "Record Length,10,,0,1,2\nSample Interval,4e-3,,0.004,1,2\nSource,CH1,,0.008,1,2\n";
  for (int k = 3; k < 10; ++k) text += fmt::format(",,,{},1,2\n", 0.004 * k);
  const Log log = parsed(text, "5", "6");
  EXPECT_EQ(log.samples(), 10);
  EXPECT_EQ(log.sample_time, 0.004);
}

TEST(LogReader, DropsNoRowWithoutAWarning) {
  const std::string rows = "1,1,2\n2,1,2\n3,1,2\n4,1,2\n5,1,2\n";
  const auto warnings = [](const std::string& body) { return parsed("t,u,y\n" + body).warnings; };
  EXPECT_THAT(warnings(rows + "6?,1,2\n7?,1,2\n"), ElementsAre(HasSubstr("lines 7-8: not a row")));
  EXPECT_THAT(warnings("?,1,2\n?,1,2\n?,1,2\n" + rows), ElementsAre(HasSubstr("lines 2-4: not a")));
  EXPECT_THAT(warnings("0,wait,wait\n" + rows), ElementsAre(HasSubstr("line 2: not a row")));
  EXPECT_THAT(warnings(rows + "6"), ElementsAre(HasSubstr("line 7: not a row")));
  EXPECT_THAT(warnings(rows + "#DIV/0!,1,2\n6,1,2\n"), ElementsAre(HasSubstr("line 7: not a row")));
}

TEST(LogReader, AveragesTimesThatAreTooCoarse) {
  const Log log = timed("time", {"0", "0", "0", "0", "1", "1", "1", "1", "2"});
  EXPECT_EQ(log.sample_time, 0.25);
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("line 3: the time repeats here and on many")));
}

TEST(LogReader, LeavesOutMissingValuesAndStrayLines) {
  const Log log = parsed("u,y\n1,2\n1,\n1,2\n1,NaN\n1,2\nrebooting\n1,2\n1,2\n1,2\n1,2\n");
  EXPECT_THAT(log.streak, ElementsAre(1, 0, 1, 0, 1, 1, 2, 3, 4));
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("lines 3, 5: \"y\" has an empty cell"),
                                        HasSubstr("line 7: not a row")));
  EXPECT_THAT(parsed("t,u,y\nn/a,1,2\n1,1,2\n2,1,2\n").warnings,
              ElementsAre(HasSubstr("line 2: not a row")));
  EXPECT_THAT(parsed("u y z\n0 1 2\n0   2\n0 1 2\n").warnings,
              ElementsAre(HasSubstr("line 3: not a row")));
}

TEST(LogReader, FindsGlitchesButLetsAnInputPulse) {
  std::string text = "u,y\n";
  for (int k = 0; k < 200; ++k) {
    const double pulse = k == 20 ? 100 : 0;
    text += fmt::format("{},{}\n", k == 50 ? -1e8 : k + pulse, k == 149 || k == 150 ? 0 : k);
  }
  const Log log = parsed(text);
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("line 52: a glitch in \"u\" (-1e+08"),
                                        HasSubstr("lines 151-152: a glitch in \"y\" (0")));
  EXPECT_EQ(log.streak[50], 0);
  EXPECT_EQ(log.streak.back(), 49);
  EXPECT_THAT(parsed(second_order_log(2000, random_level, 0.1)).warnings, IsEmpty());
}

TEST(LogReader, TakesOnAndOffForOneAndZero) {
  for (const char* text : {"u,y\non,5\nOFF,6\n", "u;y\nTrue;5\nFalse;6\n", "u=on y=5\nu=off y=6\n",
                           "{\"u\": true, \"y\": 5}\n{\"u\": false, \"y\": 6}\n"}) {
    EXPECT_THAT(parsed(text).inputs[0].values, ElementsAre(1, 0)) << text;
  }
  for (const std::string header : {"heating,y", "heating,on"})
    EXPECT_THAT(parsed(header + "\n1,5\n0,6\n", "heating", "2").inputs[0].values,
                ElementsAre(1, 0));
}

TEST(LogReader, RefusesOneLongRowWithItsLikelyCause) {
  std::string numbers = "0";
  for (int k = 1; k < 500; ++k) numbers += fmt::format(", {}", k);
  const auto refused = [](const std::string& text) {
    return refusal([&] { parsed(text, "2", "3"); });
  };
  EXPECT_THAT(refused("{'mode': 'C', 'timex': [" + numbers + "]}"),
              HasSubstr("Artisan; export it"));
  EXPECT_THAT(refused("{\"u\": [" + numbers + "]}"),
              AllOf(HasSubstr("reads as 1 row of"), HasSubstr("looks like JSON")));
  EXPECT_THAT(refused("u," + numbers + "\ny," + numbers), HasSubstr("each signal may have a row"));
}

TEST(LogReader, WarnsOfASecondTableThatItDoesNotRead) {
  std::string text;
  for (int k = 0; k < 5; ++k) text += fmt::format("fan: {} 1 0 0\n", 10 * k);
  for (int k = 0; k < 50; ++k) text += fmt::format("{} 1 2\n", k);
  EXPECT_THAT(parsed(text, "2", "3").warnings,
              ElementsAre(HasSubstr("lines 1-5: \"fan:\" and its numbers are outside the table")));
}

TEST(LogReader, WarnsOfAHeaderThatIsShort) {
  EXPECT_THAT(parsed("u,y\n1,5,2,5\n").warnings,
              ElementsAre(HasSubstr("rows have 4 cells, but the header names 2")));
}

}  // namespace
}  // namespace peddpc::tools
