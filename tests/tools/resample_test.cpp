// Rows count at their own times. The outputs here are ten times the time, so a sample that is right
// shows when it was taken.
#include <fmt/format.h>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointwise;

Vector counting(int samples, double step = 1, double first = 0) {
  Vector values(samples);
  for (int k = 0; k < samples; ++k) values[k] = first + k * step;
  return values;
}

/// The input is 1 from a time of 10 on.
std::string rows_at(const Vector& times) {
  std::string text = "time,u,y\n";
  for (const double time : times)
    text += fmt::format("{},{},{}\n", time, time < 10 ? 0 : 1, 10 * time);
  return text;
}

Vector without(Vector times, double first, double last) {
  std::erase_if(times, [&](double time) { return time >= first && time <= last; });
  return times;
}

void expect_unbroken(const Log& log, int samples, double step) {
  EXPECT_EQ(log.sample_time, step);
  EXPECT_THAT(log.outputs[0].values, Pointwise(DoubleNear(1e-9), counting(samples, 10 * step)));
  EXPECT_EQ(log.streak.back(), samples);
}

TEST(Resampling, LeavesRowsThatKeepTheirBeatAsTheyAre) {
  Vector times = counting(40);
  for (int k = 1; k < 39; ++k) times[k] += 0.02 * random_level(k);
  const Log log = parsed(rows_at(times));
  EXPECT_FALSE(log.resampled);
  EXPECT_THAT(log.warnings, IsEmpty());
  for (int k = 0; k < 40; ++k) EXPECT_EQ(log.outputs[0].values[k], 10 * times[k]);
}

TEST(Resampling, FillsMissedRows) {
  const Log log = parsed(rows_at(without(without(counting(40), 10, 10), 20, 22)));
  expect_unbroken(log, 40, 1);
  EXPECT_EQ(log.inputs[0].values[10], 0);
  EXPECT_EQ(log.inputs[0].values[11], 1);
  EXPECT_EQ(log.lines[21], 20);
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("lines 12, 21: uneven sampling; each row")));
}

TEST(Resampling, PutsRowsWithoutABeatOnTheirMedianStep) {
  Vector times{0};
  for (int k = 0; k < 30; ++k) times.push_back(times.back() + (k % 5 < 3 ? 1 : 1.5));
  const Log log = parsed(rows_at(times));
  expect_unbroken(log, 37, 1);
  // The input rises with the row at 10.5.
  EXPECT_THAT(Vector(&log.inputs[0].values[9], &log.inputs[0].values[12]), ElementsAre(0, 0.5, 1));
}

TEST(Resampling, FollowsALoggerThatSlowsDown) {
  Vector times = counting(101);
  for (const double time : counting(10, 10, 110)) times.push_back(time);
  expect_unbroken(parsed(rows_at(times)), 201, 1);
}

TEST(Resampling, TakesTheLaterOfTwoRowsWithOneTimeAndSortsRowsOutOfTurn) {
  const std::string text = rows_at(counting(40));
  const Log repeated = parsed(replaced(text, "5,0,50\n", "5,0,49\n5,0,50\n"));
  expect_unbroken(repeated, 40, 1);
  EXPECT_THAT(repeated.warnings, ElementsAre(HasSubstr("line 8: the time repeats")));
  expect_unbroken(parsed(replaced(text, "5,0,50\n6,0,60\n", "6,0,60\n5,0,50\n")), 40, 1);
}

TEST(Resampling, SpacesRowsEvenlyThatCameInBatches) {
  std::string text = "time,u,y\n";
  for (int k = 0; k <= 40; ++k) text += fmt::format("{},1,{}\n", k - k % 4 * 0.999, 10 * k);
  expect_unbroken(parsed(text), 41, 1);
}

TEST(Resampling, KeepsWhereTheInputStoodBeforeAStepAtTheFirstTime) {
  EXPECT_THAT(parsed("time,u,y\n0,0,5\n0,40,5\n1,40,6\n2,40,7\n").inputs[0].values,
              ElementsAre(0, 40, 40, 40));
}

TEST(Resampling, LeavesALongSilenceAsAGap) {
  const Log log = parsed(rows_at(without(counting(60), 20, 29)));
  ASSERT_EQ(log.samples(), 60);
  EXPECT_THAT(std::vector(&log.streak[20], &log.streak[30]), Each(0));
  EXPECT_EQ(log.streak[19], 20);
  EXPECT_EQ(log.streak.back(), 30);
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("line 22: a gap in time, of up to 11")));

  const Log weekend = parsed(rows_at(without(counting(9000), 20, 8979)));
  EXPECT_EQ(weekend.samples(), 40);
  EXPECT_TRUE(weekend.follows_gap(20));
}

TEST(Resampling, SeesAGapOfADayByTheDateBesideTheTime) {
  for (const char* form : {"2024-01-{},12:00:{:02},1,2\n", "{}/01/2024 12:00:{:02} 1 2\n"}) {
    std::string text;
    for (int k = 0; k < 20; ++k) text += fmt::format(fmt::runtime(form), k < 10 ? 20 : 21, k);
    EXPECT_TRUE(parsed(text, "3", "4").follows_gap(10)) << form;
  }
}

TEST(Resampling, SplitsWhereTheClockWasSetBack) {
  Vector times = counting(30);
  for (const double time : counting(30)) times.push_back(time);
  const Log log = parsed(rows_at(times));
  EXPECT_EQ(log.samples(), 60);
  EXPECT_TRUE(log.follows_gap(30));
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("line 32: the time goes back")));
}

TEST(Resampling, SpreadsNoGlitch) {
  const Log log = parsed(replaced(rows_at(without(counting(200), 51, 51)), ",500\n", ",-1e9\n"));
  EXPECT_THAT(std::vector(&log.streak[49], &log.streak[53]), ElementsAre(50, 0, 0, 1));
}

TEST(Resampling, HoldsAnOutputThatIsLoggedOnChange) {
  std::string text = "time,u,y\n0,0,0\n";
  for (int k = 1; k <= 40; ++k) text += fmt::format("{},1,{}\n", 20 + k, k);
  const Log log = parsed(text);
  EXPECT_EQ(log.streak.back(), 61);
  EXPECT_THAT(Vector(&log.outputs[0].values[19], &log.outputs[0].values[22]), ElementsAre(0, 0, 1));
}

TEST(Resampling, ReadsEachColumnOfASparseTableOnItsOwnRows) {
  for (const char* blank : {"", "null", "NaN"}) {
    std::string text = fmt::format("time,u,y\n0,0,{}\n", blank);
    for (int k = 0; k < 30; ++k) {
      text += fmt::format("{},{},{}\n", 2 * k, blank, 20 * k);
      if (k == 4) text += fmt::format("9.5,1,{}\n", blank);
    }
    const Log log = parsed(text);
    expect_unbroken(log, 30, 2);
    EXPECT_THAT(Vector(&log.inputs[0].values[3], &log.inputs[0].values[6]),
                ElementsAre(0, 0.25, 1));
  }
}

TEST(Resampling, GivesEachColumnTheClockBesideIt) {
  for (const char* header : {"t1,u,t2,y\n", "Heater Time,u,Sensor Time,y\n", "Name,u,Name,y\n"}) {
    std::string text = header;
    for (int k = 0; k < 41; ++k) {
      text += k < 30 ? fmt::format("{},{},", 3 * k, k) : ",,";
      text += fmt::format("{},{}\n", 2 * k, 20 * k);
    }
    const Log log = parsed(text);
    expect_unbroken(log, 41, 2);
    EXPECT_THAT(Vector(log.inputs[0].values.data(), &log.inputs[0].values[4]),
                ElementsAre(0, 0.5, 1, 2));
  }
}

TEST(Resampling, GivesEachLabelTheStampsOfItsLines) {
  std::string text = "12:00:00.000 -> u:0\n";
  for (int k = 0; k < 30; ++k) {
    text += fmt::format("12:00:{:02}.000 -> y:{}\n", k, 10 * k);
    if (k % 10 == 4) text += fmt::format("12:00:{:02}.500 -> u:{}\n", k, k);
  }
  const Log log = parsed(text);
  expect_unbroken(log, 30, 1);
  EXPECT_THAT(Vector(&log.inputs[0].values[3], &log.inputs[0].values[6]), ElementsAre(0, 2, 4));
}

TEST(Resampling, TakesTheGridThatIsAskedForOrNone) {
  const std::string text = rows_at(without(counting(41), 7, 7));
  LogSource source{"f", "u", "y"};
  for (const double step : {0.5, 4.0}) {
    source.grid = step;
    expect_unbroken(parse_log(text, source), static_cast<int>(40 / step) + 1, step);
  }
  source.grid = 1e-9;
  EXPECT_THAT(refusal([&] { parse_log(text, source); }), HasSubstr("over the limit of 10000000"));
  EXPECT_THAT(refusal([&] { parse_log("u,y\n1,2\n3,4\n", source); }), HasSubstr("does not tell"));
  EXPECT_EQ(parse_log(text, {"f", "u", "y", "none"}).samples(), 40);
}

TEST(Resampling, SaysWhatAChannelThatStartsLateLeavesOut) {
  std::string text = "time,u,y\n";
  for (int k = 0; k < 40; ++k) text += fmt::format("{},{},{}\n", k, k < 10 ? "" : "1", 10 * k);
  const Log log = parsed(text);
  EXPECT_EQ(log.samples(), 30);
  EXPECT_THAT(log.warnings,
              Contains(HasSubstr("\"u\" starts after the other columns, which leaves out 10")));
}

}  // namespace
}  // namespace peddpc::tools
