// Logs as firmware prints them: labelled values, and a serial monitor's stamps.
#include <fmt/format.h>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Three samples in a form that has {0} for a second from 10 to 14, {1} for the input and {2} for
/// the output.
std::string printed_as(const std::string& form) {
  std::string text;
  for (int k = 0; k < 3; ++k)
    text += fmt::format(fmt::runtime(form), 10 + 2 * k, 100 * k, k - 1.5) + '\n';
  return text;
}

void expect_printed(const Log& log, std::optional<double> sample_time) {
  EXPECT_THAT(log.inputs[0].values, ElementsAre(0, 100, 200));
  EXPECT_THAT(log.outputs[0].values, ElementsAre(-1.5, -0.5, 0.5));
  EXPECT_THAT(log.streak, ElementsAre(1, 2, 3));
  EXPECT_THAT(log.warnings, IsEmpty());
  EXPECT_EQ(log.sample_time, sample_time);
}

TEST(LabelledLog, ReadsEveryFormAlike) {
  for (const char* form : {
           "y:{2},u:{1}",
           "y: {2} u: {1}",
           "y {2} u {1}",
           "y={2}&u={1},12V=3",
           "y = {2} furlongs u = {1}",
           "Y:\t{2}\tU:\t{1}",
           "y = {2} C u = {1} %",
           "y = {2} furlongs, u = {1} rpm;",
           "y={2}\u00B0C 70.1\u00B0F | u={1}%",
           "y (V): {2}  u [A]: {1}",
           "y => {2}, u := {1}",
           "mode: AUTO y: {2} state=on u: {1}",
           "[INFO] y={2} u={1}",
           R"({{"y": {2}, "pump": {{"u": {1}}}}})",
           "{{'y': {2}, 'u': {1}}}",
           ">y:{2}\n>u:{1}",
           "y = {2} V\nok\nu = {1}\n-----",
           "y:{2} u:{1}\necho:busy: processing\nX:1.0 Z:2.0",
       }) {
    SCOPED_TRACE(form);
    expect_printed(parsed("Booting v1.2\nKp = 3\n" + printed_as(form)), std::nullopt);
  }
}

TEST(LabelledLog, TakesTheTimeFromAStampOrALabel) {
  for (const char* form : {
           "23:59:{0}.120 -> y:{2},u:{1}",
           "23:59:{0}.120 > y:{2}\n23:59:{0}.125 > u:{1}",
           "[2024-01-31 23:59:{0}.120] y={2} u={1}",
           "2024-01-31 23:59:{0},120 - Send: M105\n2024-01-31 23:59:{0},150 - Recv: ok y:{2} u:{1}",
           "[  {0}.000] y={2} u={1}",
           "{0}000 ms: y={2} u={1}",
           "\x1B[0;32mI ({0}000) pid: y={2} u={1}\x1B[0m",
           "y={2} u={1} millis={0}000",
           "t = {0} s y = {2} u = {1}",
           "time=2024-01-31T23:59:{0}Z y={2} u={1}",
           "Time: {0}\ny: {2}\nu: {1}",
           "y: {2}\nu: {1}\nTime: {0}",
       }) {
    SCOPED_TRACE(form);
    expect_printed(parsed(printed_as(form)), 2);
  }
  expect_printed(parsed("Ts = 50 ms\n" + printed_as("y={2} u={1}")), 0.05);
}

TEST(LabelledLog, ReadsATableBehindASerialMonitorsStamps) {
  for (const std::string gap : {",", ", ", ";", " ", "\t"}) {
    SCOPED_TRACE(gap);
    expect_printed(parsed("12:00:00.000 -> Ready\n12:00:00.000 -> \n12:00:00.000 -> y" + gap +
                          "u\n" + printed_as("12:00:{0}.000 -> {2}" + gap + "{1}")),
                   2);
  }
}

TEST(LabelledLog, ANumberCountsTheCellsOfTheWholeLine) {
  expect_printed(parsed(printed_as("12:00:{0}.000 -> {2},{1}"), "2", "1"), 2);
  expect_printed(parsed(printed_as("12:00:{0}.000 -> {2} {1}"), "4", "3"), 2);
  expect_printed(parsed(printed_as("y: {2} u: {1}"), "4", "2"), std::nullopt);
}

TEST(LabelledLog, ReadsLabelsOfSeveralWordsAndGroupedNumbers) {
  expect_printed(
      parsed(printed_as("Sensor 1: {2} V Motor speed: {1} rpm"), "motor speed", "Sensor 1"),
      std::nullopt);
  EXPECT_THAT(parsed("u: 0.5, y: 2,100 rpm\nu: 1, y: 2,200 rpm\n").outputs[0].values,
              ElementsAre(2100, 2200));
  EXPECT_THAT(parsed("u=1 200 y=2,5\nu=900 y=3,5\n").inputs[0].values, ElementsAre(1200, 900));
}

TEST(LabelledLog, ReadsMarlinsTemperatures) {
  const std::string text =
      "start\n" +
      printed_as("ok T:9.00 /0.00 B:{2} /{1} (512) T0:9.00 /0.00 @:0 B@:{1} @0:0 W:?\nok");
  expect_printed(parsed(text, "B@", "B"), std::nullopt);
  expect_printed(parsed(text, "B.target", "B"), std::nullopt);
}

TEST(LabelledLog, NamesALabelThatRepeatsByItsGroup) {
  for (const char* form : {"a: y=7 u=7 b: y={2} u={1}", "a: y=7 u=7\nb: y={2} u={1}",
                           "[a] y=7 u=7\n[b] y={2} u={1}"}) {
    SCOPED_TRACE(form);
    expect_printed(parsed(printed_as(form), "b.u", "b.y"), std::nullopt);
    EXPECT_THAT(refusal([&] { parsed(printed_as(form)); }),
                HasSubstr("could be \"a.u\" or \"b.u\""));
  }
  expect_printed(parsed(printed_as("b: y={2} u={1}"), "b.u", "y"), std::nullopt);
  expect_printed(parsed(printed_as("y={2} y={1}"), "y.2", "y"), std::nullopt);
}

TEST(LabelledLog, KeepsARareGroupApartButNotALogLevel) {
  std::string text;
  for (int k = 0; k < 40; ++k) {
    text += fmt::format("[{}] tip: u=1 y=2\n", k == 30 ? "WARN" : "INFO");
    if (k % 10 == 0) text += "[INFO] bed: u=3 y=4\n";
  }
  EXPECT_EQ(parsed(text, "tip.u", "tip.y").outputs[0].values, Vector(40, 2));
  EXPECT_EQ(parsed(text, "bed.u", "bed.y").outputs[0].values, Vector(4, 4));
  EXPECT_EQ(parsed("INFO: u=1 y=2\nWARN: u=1 y=2\nu=1 y=2\n").samples(), 3);
}

TEST(LabelledLog, TakesOnlyTheStatsOfKlipper) {
  std::string head = "===== Config file =====\n[bed_mesh default]\npoints =\n";
  for (int row = 0; row < 30; ++row) head += fmt::format("\t0.{}, 0.025, -0.05\n", row);
  const std::string text =
      head +
      printed_as(
          "Stats {0}.1: gcodein=0  mcu: freq=72000123 heater_bed: target=60 temp=59.8 pwm=0.250 "
          "print_time={0}{0}.0 extruder: target=210 temp={2} pwm={1}\nextruder: temp=1 pwm=1");
  expect_printed(parsed(text, "extruder.pwm", "extruder.temp"), 2);
  EXPECT_EQ(parsed(text, "2", "3").samples(), 3);
  EXPECT_THAT(refusal([&] { parsed(head, "1", "2"); }), HasSubstr("Klipper with no samples"));
}

TEST(LabelledLog, ATableWithNotesStaysATable) {
  const std::string text = "gain: 2\ngain: 3\ny,u,note\n" + printed_as("{2},{1},gain={0}");
  expect_printed(parsed(text), std::nullopt);
  expect_printed(parsed(text, "2", "1"), std::nullopt);
}

TEST(LabelledLog, WarnsOfEachLineThatLacksAValue) {
  const std::string good = "a:1 u:1 y:2\na:1 u:1 y:2\n";
  const Log log = parsed(good + "a:1 u:1 y:ovf\n" + good + "a:1 u:1\n" + good + "a:1\n" + good);
  EXPECT_THAT(log.streak, ElementsAre(1, 2, 0, 1, 2, 0, 1, 2, 1, 2));
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("lines 3, 6: \"y\" has \"ovf\""),
                                        HasSubstr("line 9: not a row")));
}

TEST(LabelledLog, WarnsOfAGarbledLineAmongClearOnes) {
  std::string good;
  for (int k = 0; k < 20; ++k) good += "u:1 y:2\nok\n";
  EXPECT_THAT(parsed("v1.2\n" + good + "u?1 ?2\n" + good).warnings,
              ElementsAre(HasSubstr("line 42: not a row")));
}

TEST(LabelledLog, ALostLineDoesNotShiftTheOthers) {
  const Log log = parsed("u:1\ny:1\nu:2\ny:2\ny:3\nu:4\ny:4\nu:5\ny:5\n");
  EXPECT_THAT(log.streak, ElementsAre(1, 2, 0, 1, 2));
  EXPECT_EQ(log.inputs[0].values[3], 4);
  EXPECT_THAT(log.outputs[0].values, ElementsAre(1, 2, 3, 4, 5));
}

}  // namespace
}  // namespace peddpc::tools
