#include "simulation/rig.hpp"

#include <cmath>

#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;

/// The plant is y = u, with a state that is not seen.
constexpr const char* kWire = "A=[[0]]\nB=[[0]]\nC=[[0]]\nD=[[1]]\n";

class RigFromFile : public InScratchFolder {
 protected:
  /// The text follows the heading [plant].
  static Scenario scenario_with(const std::string& text) {
    return read_scenario({write_file("s.toml", "[plant]\n" + text + R"(
[controller]
order = 1
horizon = 3
window = 30
form = "incremental"
input_min = -1
input_max = 1
[setpoint]
output = 0
[run]
steps = 50)")});
  }

  /// Asks every actuator for each value in turn, and notes the first input and one output.
  void ask_for(const Vector& requests, const std::string& text, int output = 0) {
    const Scenario scenario = scenario_with(text);
    Rig rig(scenario);
    told = read = truth = {};
    for (int k = 0; k < count(requests); ++k) {
      for (const Event& event : scenario.events) {
        if (event.at == k) rig.apply(event);
      }
      Tick tick;
      tick.decision.input.assign(scenario.plant->inputs(), requests[k]);
      rig.run(tick);
      told.push_back(tick.input[0]);
      read.push_back(tick.output[output]);
      truth.push_back(tick.true_output[output]);
    }
  }

  const std::string wire = kWire;
  Vector told;
  Vector read;
  Vector truth;
};

TEST(Dice, AGaussianIsMarsagliasWithTheLibrarysLogarithm) {
  Dice dice(7);
  Dice twin(7);
  for (int i = 0; i < 10'000; ++i) {
    const double x = twin.symmetric();
    const double y = twin.symmetric();
    const double square = x * x + y * y;
    if (square >= 1) continue;
    const double expected = x * std::sqrt(-2 * std::log(square) / square);
    ASSERT_NEAR(dice.gaussian(), expected, 1e-15 * std::abs(expected));
  }
}

TEST_F(RigFromFile, GaussianNoiseHasTheNormalDistribution) {
  constexpr int kSamples = 40'000;
  ask_for(Vector(kSamples), wire + "gaussian_noise=2");
  for (const double sigmas : {-3, -2, -1, 0, 1, 2, 3}) {
    const double p = std::erfc(-sigmas / std::sqrt(2)) / 2;
    const auto below = std::ranges::count_if(read, [&](double y) { return y < 2 * sigmas; });
    EXPECT_NEAR(static_cast<double>(below), p * kSamples, 4 * std::sqrt(kSamples * p * (1 - p)));
  }
  EXPECT_EQ(truth, Vector(kSamples));
}

TEST_F(RigFromFile, EachNoiseLeavesTheOtherAsItWas) {
  ask_for(Vector(5), wire + "noise=1");
  Vector sum = read;
  ask_for(Vector(5), wire + "gaussian_noise=1");
  for (int k = 0; k < 5; ++k) sum[k] += read[k];
  ask_for(Vector(5), wire + "noise=1\ngaussian_noise=1");
  EXPECT_EQ(read, sum);
}

TEST_F(RigFromFile, ASensorRoundsAfterTheNoise) {
  ask_for({0.1, 0.2, -0.4, 7}, wire + "sensor_step=0.25\nnoise=0.01");
  EXPECT_THAT(read, ElementsAre(0, 0.25, -0.5, 7));
  EXPECT_THAT(truth, ElementsAre(0.1, 0.2, -0.4, 7));
}

TEST_F(RigFromFile, AnActuatorRoundsAndTheControllerIsTold) {
  const Vector requests = {0.4, 0.5, 1.9, -1.9, -0.2};
  ask_for(requests, wire + "actuator_step=1");
  EXPECT_THAT(told, ElementsAre(0, 1, 2, -2, 0));
  EXPECT_EQ(truth, told);
  ask_for(requests, wire + "actuator_step=1\nactuator_rounding='down'");
  for (int k = 0; k < count(requests); ++k) EXPECT_EQ(told[k], static_cast<int>(requests[k]));
  EXPECT_FALSE(std::signbit(told.back()));
}

TEST_F(RigFromFile, RoundingDownKeepsAMultipleThatBinaryCannotHold) {
  ask_for({0.3, 0.7F, 0.6999}, wire + "actuator_step=0.1\nactuator_rounding='down'");
  EXPECT_THAT(told, ElementsAre(DoubleEq(0.3), DoubleEq(0.7), DoubleEq(0.6)));
}

TEST_F(RigFromFile, EachInputHasItsOwnDeadTime) {
  ask_for({1, 2, 3, 4, 5}, "A=[[0]]\nB=[[0, 0]]\nC=[[0]]\nD=[[1, 10]]\ndelay_ticks=[0, 2]");
  EXPECT_THAT(truth, ElementsAre(1, 2, 13, 24, 35));
  EXPECT_THAT(told, ElementsAre(1, 2, 3, 4, 5));
}

TEST_F(RigFromFile, ABuiltInPlantTakesADeadTime) {
  ask_for({0, 0, 50, 80, 20, 0}, "kind='heater'");
  const Vector prompt = truth;
  ask_for({50, 80, 20, 0, 0, 0}, "kind='heater'\ndelay_ticks=2");
  EXPECT_EQ(truth, prompt);
  EXPECT_GT(truth.back(), truth.front());
}

TEST_F(RigFromFile, ADeadActuatorDeceivesTheControllerAndAStuckOneDoesNot) {
  ask_for({1, 2, 3, 4, 5, 6, 7}, wire + R"([[events]]
at = 1
ticks = 2
dead_actuator = 1
[[events]]
at = 4
ticks = 1
stuck_actuator = 1
[[events]]
at = 6
dead_actuator = 1
dead_value = -9)");
  EXPECT_THAT(told, ElementsAre(1, 2, 3, 4, 4, 6, 7));
  EXPECT_THAT(truth, ElementsAre(1, 0, 0, 4, 4, 6, -9));
}

TEST_F(RigFromFile, AGainAndALoadActAtTheInputAheadOfTheDeadTime) {
  ask_for({1, 2, 3, 4, 5}, R"(kind = "transfer_z"
numerator = 1
denominator = 1
delay_ticks = 1
[[events]]
at = 1
input_gain = 10
[[events]]
at = 2
input_load = 0.5
[[events]]
at = 3
input_gain = -1)");
  EXPECT_THAT(truth, ElementsAre(0, 1, 20, 30.5, -3.5));
  EXPECT_THAT(told, ElementsAre(1, 2, 3, 4, 5));
}

TEST_F(RigFromFile, ANewAActsOnTheNextState) {
  ask_for(Vector(5), "A=[[2]]\nB=[[1]]\nC=[[1]]\nx0=1\n[[events]]\nat=2\nA=[[10]]");
  EXPECT_THAT(truth, ElementsAre(1, 2, 4, 40, 400));
}

TEST_F(RigFromFile, AMistakeGetsItsKeyAndItsLine) {
  for (const auto& mistake : std::vector<std::pair<std::string, std::string>>{
           {"gaussian_noise=-1", ":6: plant.gaussian_noise must be 0 or more"},
           {"sensor_step=[1, 1]", ":6: plant.sensor_step has 2 numbers but needs 1"},
           {"actuator_step=inf", ":6: plant.actuator_step must be finite"},
           {"actuator_rounding='down'", ":6: plant.actuator_rounding needs a step"},
           {"actuator_step=1\nactuator_rounding='up'", R"(must be "nearest" or "down")"},
           {"delay_ticks=1.5", ":6: plant.delay_ticks must be whole ticks from 0 to 10000"},
           {"delay_ticks=1e12", ":6: plant.delay_ticks must be whole ticks from 0 to 10000"},
           {"[[events]]\nat=1\nA=[[1, 0]]", ":8: events.A has 2 columns but needs 1"},
           {"[[events]]\nat=1\ndead_actuator=2", ":8: events.dead_actuator must be a whole"},
           {"[[events]]\nat=1\ndead_value=2", ":8: events.dead_value goes only with dead_actuator"},
           {"[[events]]\nat=1\ndead_actuator=1\ndead_value=inf", ":9: events.dead_value must be"},
           {"[[events]]\nat=1\ninput_gain=nan", ":8: events.input_gain must be a number"},
       }) {
    EXPECT_THAT(refusal([&] { scenario_with(wire + mistake.first); }), HasSubstr(mistake.second));
  }
}

}  // namespace
}  // namespace peddpc::tools
