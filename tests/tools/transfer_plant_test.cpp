#include <fmt/format.h>

#include <cmath>

#include "scenario/scenario.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class TransferPlantFile : public InScratchFolder {
 protected:
  /// The keys start on line 2.
  static Scenario read_with(const std::string& keys, const std::vector<std::string>& sets = {}) {
    const std::string rest =
        "\n[controller]\norder=1\nhorizon=3\nwindow=30\nform='incremental'\ninput_min=-1\n"
        "input_max=1\n[setpoint]\noutput=0\n[run]\nsteps=50\n";
    return read_scenario({write_file("s.toml", "[plant]\n" + keys + rest), {}, sets});
  }

  /// One output's answer to a constant input from tick 0 on.
  static Vector response(const std::string& keys, int ticks, const Vector& input = {1},
                         int output = 0) {
    const auto plant = read_with(keys).plant->clone();
    Vector values;
    for (int k = 0; k < ticks; ++k) {
      values.push_back(plant->output(input).at(output));
      plant->advance(input);
    }
    return values;
  }
};

TEST_F(TransferPlantFile, ASampledStepResponseIsThatOfTheClosedForm) {
  struct Case {
    const char* numerator;
    const char* denominator;
    double (*step)(double t);
  };
  const std::initializer_list<Case> cases = {
      {"3", "[2, 1]", [](double t) { return 3 - 3 * std::exp(-t / 2); }},
      {"[0, 0, 3]", "[0, 2]", [](double) { return 1.5; }},
      {"1", "[1, 0, 0]", [](double t) { return t * t / 2; }},
      {"1", "[4, -1]", [](double t) { return std::exp(t / 4) - 1; }},
      {"900", "[1, 0, 900]", [](double t) { return 1 - std::cos(30 * t); }},
      {"[-2, 1]", "[1, 1]", [](double t) { return 1 - 3 * std::exp(-t); }},
      {"1", "[[1, 1], [1, 1], [1, 1]]",
       [](double t) { return 1 - std::exp(-t) * (1 + t + t * t / 2); }},
      {"1", "[[1e-9, 1], [5, 1]]",
       [](double t) {
         return 1 - (5 * std::exp(-t / 5) - 1e-9 * std::exp(-t / 1e-9)) / (5 - 1e-9);
       }},
  };
  for (const Case& c : cases) {
    for (const double ticks_late : {0.0, 3.0, 2.25}) {
      const std::string keys = fmt::format(
          "kind='transfer_s'\nsample_time=0.1\nnumerator={}\ndenominator={}\ndead_time={:.3}",
          c.numerator, c.denominator, ticks_late / 10);
      const Vector y = response(keys, 60);
      for (int k = 0; k < count(y); ++k) {
        ASSERT_NEAR(y[k], k < ticks_late ? 0 : c.step((k - ticks_late) / 10), 1e-12)
            << keys << "\ntick " << k;
      }
    }
  }
}

TEST_F(TransferPlantFile, TwentyEqualLagsFollowTheErlangDistributionInAnyUnitOfTime) {
  for (const double unit : {1e-6, 1.0, 3600.0}) {
    std::string lags;
    for (int i = 0; i < 20; ++i) lags += fmt::format("[{}, 1],", 2 * unit);
    const Vector y = response(
        fmt::format("kind='transfer_s'\nsample_time={}\nnumerator=1\ndenominator=[{}]", unit, lags),
        100);
    for (int k = 0; k < count(y); ++k) {
      double below = 0;
      for (int i = 0; i < 20; ++i) below += std::pow(k / 2.0, i) / std::tgamma(i + 1);
      ASSERT_NEAR(y[k], 1 - std::exp(-k / 2.0) * below, 1e-9) << unit << ", tick " << k;
    }
  }
}

TEST_F(TransferPlantFile, AFunctionOfZIsItsDifferenceEquation) {
  const std::string lag = "kind='transfer_z'\ndenominator=[2, -1]\n";
  EXPECT_THAT(response(lag + "numerator=2", 4), ElementsAre(0, 1, 1.5, 1.75));
  EXPECT_THAT(response(lag + "numerator=[2, 0]", 3), ElementsAre(1, 1.5, 1.75));
  EXPECT_THAT(response(lag + "numerator=2\ndead_time=2", 5), ElementsAre(0, 0, 0, 1, 1.5));
}

TEST_F(TransferPlantFile, AnOutputIsTheSumOfItsPathsEachWithItsOwnDeadTime) {
  const std::string keys = R"(kind = "transfer_s"
sample_time = 2
[[plant.paths]]
input = 1
output = 1
numerator = 12.8
denominator = [16.7, 1]
dead_time = 1
[[plant.paths]]
input = 2
output = 1
numerator = -18.9
denominator = [21, 1]
dead_time = 6
[[plant.paths]]
input = 2
output = 2
numerator = 5
denominator = [1, 0])";
  const auto lag = [](double t, double constant) {
    return 1 - std::exp(-std::max(t, 0.0) / constant);
  };
  const Vector first = response(keys, 20, {1, 3}, 0);
  const Vector second = response(keys, 20, {1, 3}, 1);
  for (int k = 0; k < 20; ++k) {
    EXPECT_NEAR(first[k], 12.8 * lag(2 * k - 1, 16.7) - 3 * 18.9 * lag(2 * k - 6, 21), 1e-12);
    EXPECT_NEAR(second[k], 3 * 5 * 2 * k, 1e-12);
  }
}

TEST_F(TransferPlantFile, PathsMayBeSetOnTheCommandLine) {
  const Scenario s = read_with("kind='transfer_z'",
                               {"plant.paths=[{input=1, output=1, numerator=7, denominator=2}]"});
  EXPECT_THAT(s.plant->output({1}), ElementsAre(3.5));
}

TEST_F(TransferPlantFile, AMistakeGetsItsKeyAndItsLine) {
  const std::string s = "kind='transfer_s'\nsample_time=1\n";
  const std::string z = "kind='transfer_z'\n\n";
  const std::string lag = "numerator=1\ndenominator=[2, 1]\n";
  const std::string path = "[[plant.paths]]\ninput=1\noutput=1\n" + lag;
  const std::string event = s + lag + "[[events]]\nat=1\n";
  std::string long_list;
  for (int i = 0; i < 22; ++i) long_list += "1,";
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"kind='transfer_s'\n" + lag, ":1: plant.sample_time is missing"},
      {replaced(s, "=1", "=0") + lag, ":3: plant.sample_time must be positive"},
      {z + lag + "sample_time=1", ":6: unknown key \"sample_time\""},
      {s + "numerator=1", ":1: plant.denominator is missing"},
      {s + "numerator='1/s'\ndenominator=1", ":4: plant.numerator must be coefficients"},
      {s + "numerator=[1, 0]\ndenominator=[0, 1]", ":4: plant.numerator has degree 1"},
      {s + "numerator=1\ndenominator=[0, 0]", ":5: plant.denominator must not be 0"},
      {s + "numerator=1\ndenominator=[1, nan]", ":5: plant.denominator must be finite"},
      {s + "numerator=[" + long_list + ']', ":4: plant.numerator has a degree over"},
      {s + "numerator=1\ndenominator=[1e-300, 1]", ":5: plant.denominator makes the plant"},
      {s + "numerator=1\ndenominator=[1, -1000]", ":5: plant.denominator makes the plant"},
      {s + lag + "dead_time=-1", ":6: plant.dead_time must be from 0 to 10000 times"},
      {s + lag + "dead_time=inf", ":6: plant.dead_time must be from 0 to 10000 times"},
      {z + lag + "dead_time=0.5", ":6: plant.dead_time must be a whole number"},
      {s + lag + "E=[[1]]", ":6: plant.E needs a plant with a state"},
      {s + lag + path, ":4: plant.numerator does not go with plant.paths"},
      {s + "paths=1", ":4: plant.paths must be tables"},
      {s + path + "deadtime=1", ":9: unknown key \"deadtime\" in [plant.paths]"},
      {s + path + path, ":9: plant.paths goes from input 1 to output 1 twice"},
      {s + replaced(path, "input=1", "input=17"), ":5: plant.paths.input must be a whole"},
      {s + replaced(path, "output=1", "output=2"), "has output 2 but no output 1"},
      {event + "load=1", ":8: events.load needs a plant with a state; use input_load"},
      {event + "A=[[1]]", ":8: events.A needs a linear plant"},
  };
  for (const auto& mistake : mistakes) {
    EXPECT_THAT(refusal([&] { read_with(mistake.first); }), HasSubstr(mistake.second));
  }
}

}  // namespace
}  // namespace peddpc::tools
