// Logs in which each row is one reading of one channel.
#include <fmt/format.h>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using LongTable = InScratchFolder;

/// In a form that has {0} for the name, {1} for the value and {2} for a minute.
std::string row(const std::string& form, const std::string& name, const std::string& value,
                int minute) {
  return fmt::format(fmt::runtime(form), name, value, fmt::format("{:02}", minute)) + '\n';
}

std::string relay_rows(const std::string& form, const char* off = "off", const char* on = "on") {
  return row(form, "relay", off, 0) + row(form, "relay", on, 3) + row(form, "relay", off, 6);
}

std::string sensor_rows(const std::string& form) {
  std::string text;
  for (int k = 0; k < 5; ++k) text += row(form, "temp", fmt::format("2{}.5", k), 2 * k);
  return text;
}

void expect_both(const Log& log) {
  EXPECT_EQ(log.sample_time, 120);
  EXPECT_THAT(log.inputs[0].values, ElementsAre(0, 0.5, 1, 0, 0));
  EXPECT_THAT(log.outputs[0].values, ElementsAre(20.5, 21.5, 22.5, 23.5, 24.5));
  EXPECT_THAT(log.warnings, IsEmpty());
}

constexpr const char* kHomeAssistant = "hall.{0},{1},2024-11-16T14:{2}:00.000Z";

TEST_F(LongTable, ReadsEveryFormAlike) {
  const std::vector<std::pair<std::string, std::string>> forms = {
      {"entity_id,state,last_changed\n", kHomeAssistant},
      {"Series;Time;Value\n", R"("{0}";"2024-11-16 14:{2}:00";{1})"},
      {"name,tags,time,value\n", "{0},,2024-11-16T14:{2}:00Z,{1}"},
      {"id,time (min),tag,value,quality\n", "7,{2},{0},{1},Good"},
      {"Date\tTime\tWhat\tHow much\n", "2024-11-16\t14:{2}:00\t{0}\t{1}"},
      {"", "16.11.2024 14:{2},{0},{1}"},
  };
  for (const auto& [header, form] : forms) {
    SCOPED_TRACE(form);
    expect_both(parsed(header + sensor_rows(form) + relay_rows(form), "relay", "temp"));
  }
}

TEST_F(LongTable, TakesTheDateFromAColumnOfItsOwn) {
  const std::string relay =
      "15.11.2024,20:00:00,relay,0\n16.11.2024,14:03:00,relay,1\n16.11.2024,14:06:00,relay,0\n";
  const std::string sensor = sensor_rows("16.11.2024,14:{2}:00,{0},{1}");
  expect_both(parsed("date,time,name,value\n" + relay + sensor, "relay", "temp"));
}

TEST_F(LongTable, ReadsRowsWithTheNewestFirst) {
  std::vector<std::string> rows =
      split(sensor_rows(kHomeAssistant) + relay_rows(kHomeAssistant), '\n');
  std::string text = "entity_id,state,last_changed\n";
  for (; !rows.empty(); rows.pop_back()) text += rows.back() + '\n';
  expect_both(parsed(text, "hall.relay", "hall.temp"));
}

TEST_F(LongTable, FollowsInfluxFromOneHeaderToTheNext) {
  const std::string range = "2024-11-16T00:00:00Z,2024-11-17T00:00:00Z";
  const std::string text =
      "#group,false,false,true,true,false,false,true,true\n"
      "#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,"
      "string\n"
      "#default,_result,,,,,,,\n"
      ",result,table,_start,_stop,_time,_value,_field,_measurement\n" +
      sensor_rows(",,0," + range + ",2024-11-16T14:{2}:00Z,{1},{0},hall") +
      "\n#default,_result,,,,,,\n,result,table,_time,_measurement,entity_id,_field,_value\n" +
      relay_rows(",,1,2024-11-16T14:{2}:00Z,hall,{0},state,{1}", "false", "true");
  expect_both(parsed(text, "relay", "temp"));
  expect_both(parsed(replaced(text, "table,_start,_stop,_time", "Table,_Start,_Stop,_Time"),
                     "relay", "temp"));
  expect_both(parsed(text, "relay.state", "hall.temp"));
}

TEST_F(LongTable, ReadsAThermostatsAttributes) {
  std::string text = "entity_id,state,last_changed,current_temperature,hvac_action\n";
  for (int k = 0; k < 4; ++k) {
    text += fmt::format("climate.hall,heat,2024-11-16T14:0{0}:00Z,2{0},{1}\n", k,
                        k < 2 ? "heating" : "idle");
  }
  const Log log = parsed(text, "hvac_action", "climate.hall.current_temperature");
  EXPECT_THAT(log.inputs[0].values, ElementsAre(1, 1, 0, 0));
  EXPECT_THAT(log.outputs[0].values, ElementsAre(20, 21, 22, 23));
}

TEST_F(LongTable, UnavailableIsAGapUntilTheNextValue) {
  const std::string head = "entity_id,state,last_changed\n";
  const std::string sensor = sensor_rows(kHomeAssistant);
  const std::string relay = relay_rows(kHomeAssistant);
  const Log log = parsed(head + replaced(sensor, "22.5", "unavailable") + relay, "relay", "temp");
  EXPECT_THAT(log.streak, ElementsAre(1, 2, 0, 1, 2));
  EXPECT_THAT(log.warnings, Contains(HasSubstr("line 4: \"hall.temp\" has \"unavailable\"")));
  EXPECT_THAT(parsed(head + sensor + replaced(relay, ",on,", ",unknown,"), "relay", "temp").streak,
              ElementsAre(1, 0, 0, 1, 2));
}

TEST_F(LongTable, ListsAColumnForEachName) {
  write_file("a.csv", "entity_id,state,last_changed\n" + sensor_rows(kHomeAssistant) +
                          relay_rows(kHomeAssistant));
  EXPECT_EQ(run_program({"check", "a.csv"}).out,
            "Name            Values  Range\n"
            "last_changed         8  time stamps over 480 s\n"
            "hall.temp            5  20.5 to 24.5\n"
            "hall.relay           3  0 to 1\n"
            "To check the log, choose with --inputs and --outputs, by name.\n");
  EXPECT_THAT(run_program({"check", "a.csv", "--inputs", "pump", "--outputs", "temp"}).err,
              AllOf(HasSubstr("no column \"pump\""), HasSubstr("\"hall.relay\"")));
}

TEST_F(LongTable, ATableWithAColumnOfWordsStaysATable) {
  const std::string text = "time,name,value,pwm\n0,run,5,1\n1,run,6,0\n2,stop,7,0\n";
  EXPECT_THAT(parsed(text, "pwm", "value").outputs[0].values, ElementsAre(5, 6, 7));
  EXPECT_THAT(parsed(text, "4", "3").outputs[0].values, ElementsAre(5, 6, 7));
}

TEST(KlipperCalibration, TakesThePwmLinesAsTheInput) {
  const std::string text =
      "pwm: 100.300 1.000\npwm: 100.900 0.000\n"
      "100.000 20.125\n100.300 20.250\n100.600 21.375\n100.900 22.500\n101.200 22.625";
  for (const char* output : {"2", "column 2", "temp"}) {
    const Log log = parsed(text, "pwm", output);
    EXPECT_EQ(log.sample_time, 0.3);
    EXPECT_THAT(log.inputs[0].values, ElementsAre(0, 1, 1, 0, 0));
    EXPECT_THAT(log.outputs[0].values, ElementsAre(20.125, 20.25, 21.375, 22.5, 22.625));
    EXPECT_THAT(log.warnings, IsEmpty());
  }
}

}  // namespace
}  // namespace peddpc::tools
