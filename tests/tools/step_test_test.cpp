// A model from a step, a pulse or a sine. The plants are integrated in small steps, and so owe
// nothing to the formulas of the fit.
#include <fmt/format.h>

#include <cmath>
#include <deque>

#include "log_support.hpp"
#include "simulation/dice.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Signal = std::function<double(int)>;

struct Heater {
  double gain = 0.8;
  double lag = 60;
  double second_lag = 0;
  double dead_time = 7.5;
  double input_before = 0;
  double noise = 0.05;

  /// It is at 20 for an input of 0, and its sensor reads in tenths.
  [[nodiscard]] Vector answer(int samples, const Signal& input, int seed = 1) const {
    constexpr int kParts = 50;
    Dice dice(seed);
    std::deque<double> pipe(std::lround(dead_time * kParts), input_before);
    double first = gain * input_before;
    double second = first;
    Vector outputs;
    for (int k = 0; k < samples; ++k) {
      outputs.push_back(std::round(10 * (20 + second + noise * dice.gaussian())) / 10);
      for (int part = 0; part < kParts; ++part, pipe.pop_front()) {
        pipe.push_back(input(k));
        first += (gain * pipe.front() - first) / (lag * kParts);
        second += (first - second) / std::max(second_lag * kParts, 1.0);
      }
    }
    return outputs;
  }

  /// The first `unlogged` samples are left out.
  [[nodiscard]] std::string log(int samples, const Signal& input, int unlogged = 0,
                                int seed = 1) const {
    const Vector outputs = answer(samples, input, seed);
    std::string text = "time,u,y\n";
    for (int k = unlogged; k < samples; ++k)
      text += fmt::format("{},{:.2f},{}\n", k, input(k), outputs[k]);
    return text;
  }
};

double step(int k) {
  return k < 20 ? 0 : 40;
}
double always_on(int /*k*/) {
  return 40;
}
double sine(int k) {
  return 40 + 20 * std::sin(k / 25.0);
}

class StepTests : public InScratchFolder {
 protected:
  static Printed run(std::vector<std::string> words, const std::string& log) {
    words.insert(words.end(), {write_file("log.csv", log), "--inputs", "u", "--outputs", "y"});
    return run_program(words);
  }
  static Printed check(const std::string& log) { return run({"check", "--json"}, log); }

  static void expect_model(const Printed& printed, const Heater& plant,
                           const std::string& path = "/model/0/") {
    ASSERT_EQ(printed.status, 0) << printed.err;
    EXPECT_NEAR(printed.number(path + "gain") / plant.gain, 1, 0.03);
    EXPECT_NEAR(printed.number(path + "lag") / plant.lag, 1, 0.05);
    EXPECT_NEAR(printed.number(path + "second_lag"), plant.second_lag, 2);
    EXPECT_NEAR(printed.number(path + "dead_time"), plant.dead_time, 1.5);
  }
};

TEST_F(StepTests, EachKindOfMoveGivesTheModel) {
  const std::vector<Signal> inputs = {
      step,
      [](int k) { return k >= 20 && k < 60 ? 50 : 0; },
      [](int k) { return k < 150 ? 40 : 0; },
      [](int k) { return k < 60 ? 0 : 30 * std::sin((k - 60) / 20.0); },
      sine,
      [](int k) { return std::clamp(k - 20, 0, 100) / 2.0; }};
  for (const Heater& plant : {Heater(), Heater{-1.5, 45, 15, 12}}) {
    for (int i = 0; i < count(inputs); ++i) {
      SCOPED_TRACE(i);
      expect_model(check(plant.log(500, inputs[i])), plant);
    }
  }
}

TEST_F(StepTests, AStepAtTheFirstRowIsTakenToBeFromZeroUnlessTold) {
  const Printed guessed = check(Heater().log(400, always_on));
  expect_model(guessed, Heater());
  EXPECT_THAT(guessed.err, AllOf(HasSubstr("assumed to have been 0"), HasSubstr("--input-before")));

  const Printed measured =
      check(Heater().log(400, [](int k) { return 40 + 0.3 * random_level(k); }));
  expect_model(measured, Heater());
  EXPECT_THAT(measured.err, HasSubstr("assumed to have been 0"));

  const Heater warm{.input_before = 60};
  const Printed told = run({"check", "--json", "--input-before", "60"}, warm.log(400, always_on));
  expect_model(told, warm);
  EXPECT_EQ(told.err, "");
  EXPECT_THAT(check(warm.log(400, [](int) { return 0; })).err, HasSubstr("give --input-before"));
}

TEST_F(StepTests, APlantThatIsStillCoolingIsAllowedFor) {
  const Heater warm{.input_before = 30};
  expect_model(check(warm.log(
                   500, [](int k) { return k < 130 ? 0 : 40; }, 30)),
               warm);
}

TEST_F(StepTests, AGapInTheRiseKeepsItsLength) {
  std::string text = Heater().log(400, step);
  text.erase(text.find("\n50,"), text.find("\n90,") - text.find("\n50,"));
  expect_model(check(text), Heater());
}

TEST_F(StepTests, ALongLogIsThinned) {
  const Heater slow{0.8, 1500, 0, 200};
  const Printed printed = check(slow.log(12000, step));
  EXPECT_NEAR(printed.number("/model/0/lag"), 1500, 15);
  EXPECT_NEAR(printed.number("/model/0/dead_time"), 200, 3);
}

TEST_F(StepTests, TheDoubtMostlyHoldsTheTruthAndIsNotMuchWider) {
  const Heater noisy{.noise = 0.5};
  int held = 0;
  for (int seed = 0; seed < 30; ++seed) {
    const Printed printed = check(noisy.log(200, step, 0, seed));
    const double doubt = printed.number("/model/0/doubt/lag");
    held += std::abs(printed.number("/model/0/lag") - noisy.lag) < doubt ? 1 : 0;
    EXPECT_LT(doubt, 0.15 * noisy.lag);
  }
  EXPECT_GE(held, 27);
}

TEST_F(StepTests, WhatTheLogCannotShowIsSaid) {
  const Printed brief = check(Heater{20000, 1e6}.log(200, step));
  EXPECT_EQ(brief.json("/model/0/fit"), "\"integrator\"") << brief.out;
  EXPECT_NEAR(brief.number("/model/0/slope"), 0.02, 0.001);
  EXPECT_THAT(brief.err, HasSubstr("no sign of settling"));

  const Printed steady = run({"check"}, Heater().log(1500, sine, 700));
  EXPECT_THAT(steady.out, HasSubstr("gain not fixed, lag not fixed, dead time not fixed"));
  EXPECT_THAT(steady.err, HasSubstr("hardly fixes"));

  EXPECT_EQ(check(Heater{-1, -20, 0, 0}.log(100, step)).status, 1);  // It is unstable.

  const Printed swinging = check(second_order_log(100, step, 0.1));
  EXPECT_EQ(swinging.json("/model/0/fit"), "\"resonant\"");
  EXPECT_NEAR(swinging.number("/model/0/gain"), 2.5, 0.02);
}

TEST_F(StepTests, TwoInputsMustStepAtDifferentTimes) {
  const auto checked = [](int second_at) {
    const Signal other = [=](int k) { return k < second_at ? 0 : 30; };
    const Vector a = Heater().answer(700, step);
    const Vector b = Heater{-0.5, 30, 0, 3}.answer(700, other, 2);
    std::string text = "a,b,y\n";
    for (int k = 0; k < 700; ++k)
      text += fmt::format("{},{},{:.1f}\n", step(k), other(k), a[k] + b[k]);
    return run_program(
        {"check", write_file("log.csv", text), "--inputs", "a,b", "--outputs", "y", "--json"});
  };
  expect_model(checked(350), Heater());
  expect_model(checked(350), Heater{-0.5, 30, 0, 3}, "/model/1/");
  EXPECT_EQ(checked(20).status, 1);
}

constexpr const char* kHeaterScenario = R"([plant]
A = [[0.983471]]
B = [[0.013223]]
C = [[1]]
delay_ticks = 7
noise = 0.087
[controller]
method = "auto"
input_min = 0
input_max = 100
output_scale = 20
[setpoint]
output = 25
[run]
steps = 600
score_last = 400
)";

TEST_F(StepTests, TheAutoMethodControlsFromOne) {
  const std::string log = Heater().log(400, step);
  EXPECT_THAT(run({"tune", "-o", "c.toml"}, log).err, HasSubstr("Use --method auto"));
  ASSERT_EQ(run({"tune", "-o", "c.toml", "--method", "auto", "--input-max", "100"}, log).status, 0);
  write_file("s.toml", kHeaterScenario);
  for (const Printed& printed :
       {run_program({"simulate", "s.toml", "--controller", "c.toml", "--json"}),
        run({"simulate", "s.toml", "--json", "--log"}, log)}) {
    EXPECT_EQ(printed.err, "");
    EXPECT_THAT(printed.json("/status_counts"), Not(HasSubstr("priming")));
    EXPECT_LT(printed.number("/output_mse"), 0.1 * 0.1);
  }
  EXPECT_THAT(run({"generate", "s.toml", "-o", "out"}, log).out,
              HasSubstr("from the model of lines 2 to 401"));
}

TEST_F(StepTests, AnIntegratorIsTunedAboutTheInputThatHeldIt) {
  const Heater tank{2000, 1e6, 0, 4, 30};
  const Printed tuned = run({"tune", "-o", "c.toml", "--method", "auto"},
                            tank.log(400, [](int k) { return k < 20 ? 30 : 50; }));
  EXPECT_THAT(tuned.out, HasSubstr("from that model"));
  EXPECT_THAT(read_file("c.toml"), HasSubstr("start_input = [30]"));
}

/// The room wanders by more than the trials' step.
TEST_F(StepTests, TuneTimesAStepThatDisturbancesHide) {
  Dice dice(4);
  std::string text = "u,y\n";
  double y = -7;
  double wander = 0;
  for (int k = 0; k < 760; ++k) {
    const int u = random_level(k / 20) > 0 ? 1 : 0;
    text += fmt::format("{},{:.1f}\n", u, y + wander + 0.05 * dice.gaussian());
    y += (1.6 * u - y) / 13;
    wander = 0.92 * wander + 0.12 * dice.gaussian();
  }
  const Printed tuned = run({"tune", "-o", "c.toml", "--method", "auto", "--json"}, text);
  // At the inputs' limit, the plant's lag of 13 allows no less.
  EXPECT_GE(tuned.number("/settling"), 4);
  EXPECT_LE(tuned.number("/settling"), 40);
}

}  // namespace
}  // namespace peddpc::tools
