#include <cmath>
#include <utility>

#include "identify/assessment.hpp"
#include "identify/hankel.hpp"
#include "log_support.hpp"
#include "loop_logs.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using Check = InScratchFolder;

Assessment assessed(const std::string& text, const std::string& inputs = "1",
                    const std::string& outputs = "2") {
  return assess(parse_log(text, {"f", inputs, outputs}));
}

TEST(Identification, GramMatrixSpansNoSeam) {
  Recording recording;
  recording.channels = {{1, 2, 3, NAN, 4, 5}, {1, 0, -1, NAN, 2, 0}};
  // The columns are (1, 1, 2, 0), (2, 0, 3, −1) and (4, 2, 5, 0).
  const Matrix gram = hankel_gram(recording, {{0, 3}, {4, 6}}, 2, 2, false);
  const Matrix sums = {{21, 9, 28, -2}, {9, 5, 12, 0}, {28, 12, 38, -3}, {-2, 0, -3, 1}};
  for (int i = 0; i < 16; ++i) EXPECT_DOUBLE_EQ(gram[i / 4][i % 4], sums[i / 4][i % 4] / 3);
}

TEST(Identification, FindsTheOrderThePolesAndTheNoise) {
  const Assessment assessment = assessed(second_order_log(600, random_level, 0.05));
  ASSERT_TRUE(assessment.usable());
  const PlantEstimate plant = assessment.plant.value_or(PlantEstimate());
  ASSERT_EQ(plant.order(), 2);
  const Matrix& a = plant.models[0].a;
  EXPECT_NEAR(a[0][0] + a[1][1], 1.5, 0.005);
  EXPECT_NEAR(a[0][0] * a[1][1] - a[0][1] * a[1][0], 0.7, 0.005);
  const double noise = 0.05 / std::sqrt(3);
  EXPECT_NEAR(plant.noise[0], noise, 0.1 * noise);
  EXPECT_NEAR(plant.fit[0], 1 - noise / assessment.recording.statistics[1].deviation, 0.005);
  EXPECT_EQ(assessment.excitation.order, 300);
  EXPECT_EQ(assessment.max_horizon, 296);
}

TEST(Identification, CountsTwoOrdersOfExcitationForEachSine) {
  const auto sines = [](int k) {
    const double turn = 2 * M_PI * k / 400;
    return std::sin(20 * turn) + std::sin(70 * turn) + std::sin(130 * turn);
  };
  const Assessment assessment = assessed(second_order_log(400, sines));
  EXPECT_EQ(assessment.excitation.order, 6);
  EXPECT_THAT(assessment.objection, HasSubstr("reach order 6, and a plant of order 2 needs 7"));
}

TEST(Identification, NamesWhatIsWrongWithAnInput) {
  // The output has nothing to do with it.
  const auto objection = [](const std::function<double(int)>& input) {
    std::string text = "u,y\n";
    for (int k = 0; k < 500; ++k) text += fmt::format("{},{}\n", input(k), random_level(-1 - k));
    return assessed(text).objection;
  };
  const auto jitter = [](int k) { return 0.02 * random_level(k); };
  EXPECT_THAT(objection([](int) { return 0.1; }), HasSubstr("\"u\" never changes"));
  EXPECT_THAT(objection([&](int k) { return (k < 250 ? 0 : 1) + jitter(k); }),
              HasSubstr("not exciting enough: \"u\" makes a single step, and no model"));
  for (const double frequency : {0.01, 0.3, 2.5}) {
    EXPECT_THAT(objection([&](int k) { return 5 + std::sin(frequency * k) + jitter(k); }),
                HasSubstr("is one sine"));
  }
  const auto levels = [](int k) { return random_level(k / 40); };
  EXPECT_EQ(assessed(second_order_log(500, levels, 0.01)).objection, "");
}

TEST(Identification, RefusesInputsThatMoveTogetherOrDoNothing) {
  std::string text = "a,b,c\n";
  for (int k = 0; k < 300; ++k) {
    text += std::to_string(random_level(k)) + ',' + std::to_string(3 - 2 * random_level(k)) + ',' +
            std::to_string(random_level(k + 1000)) + '\n';
  }
  EXPECT_THAT(assessed(text, "a,b", "c").objection, HasSubstr("\"b\" only follows"));
  EXPECT_THAT(assessed(text, "a", "c").objection, HasSubstr("do not predict \"c\""));
}

TEST(Identification, AnalysesTheLivelyPartOfALongLog) {
  const auto input = [](int k) { return k >= 15000 && k < 16000 ? random_level(k) : 0; };
  const Recording recording =
      recording_of(parse_log(second_order_log(30000, input), {"f", "u", "y"}));
  EXPECT_EQ(recording.samples(), kMaxAnalysedSamples);
  EXPECT_LT(recording.first, 15000);
  EXPECT_GE(recording.first + kMaxAnalysedSamples, 16000);
}

PlantEstimate plant_of(const Assessment& assessment) {
  EXPECT_EQ(assessment.objection, "");
  PlantEstimate none;
  none.models.emplace_back();
  return assessment.plant.value_or(none);
}

TEST(Identification, FindsFeedbackAndThePlantBehindIt) {
  const KnownPlant lag{0.95, 0, 0.1, 0, 3, 0.02};
  const Assessment closed = assessed(lag.pid_log(1200, 1, 1, 0.05, 0));
  EXPECT_TRUE(closed.feedback.found);
  EXPECT_EQ(plant_of(closed).stability, Stability::stable);
  EXPECT_NEAR(plant_of(closed).models[0].slowest_pole, 0.95, 0.002);
  EXPECT_EQ(closed.timing.dead_time, 3);
  for (const int hold : {1, 8, 40}) {
    EXPECT_FALSE(assessed(lag.open_loop_log(600, hold)).feedback.found) << hold;
  }
}

TEST(Identification, FindsFeedbackThoughTheControllerOftenSaturates) {
  const KnownPlant heater{0.99, 0, 0.01, 0, 3, 0.002};
  const Assessment assessment = assessed(heater.log(1200, [sum = 0.0](int k, double y) mutable {
    const double error = (k / 200 % 2 == 0 ? 0.3 : 0.7) - y;
    const double wanted = 15 * error + sum;
    if (wanted > 0 && wanted < 1) sum += 0.3 * error;
    return std::clamp(wanted, 0.0, 1.0);
  }));
  EXPECT_TRUE(assessment.feedback.found);
  EXPECT_EQ(assessment.timing.dead_time, 3);
}

TEST(Identification, TellsUnstableAndIntegratingPlantsFromStableOnes) {
  const PlantEstimate ball = plant_of(assessed(kLevitatedBall.pid_log(1200, 0.1, 0.8, 0, 2.5)));
  EXPECT_EQ(ball.stability, Stability::unstable);
  EXPECT_NEAR(ball.models[0].slowest_pole, 1.22, 0.02);
  EXPECT_NEAR(ball.noise.at(0), 0.002, 0.0003);

  const KnownPlant tank{1, 0, 0.05, 0, 2, 0.01};
  for (const std::string& text : {tank.pid_log(800, 1, 2, 0.05, 0), tank.open_loop_log(600, 10)}) {
    const Assessment assessment = assessed(text);
    EXPECT_EQ(plant_of(assessment).stability, Stability::integrating);
    EXPECT_FALSE(assessment.timing.settling_time);
  }
}

TEST(Identification, TakesNoHumRampOrWanderForThePlantsOwn) {
  const KnownPlant humming{0.9, 0, 0.1, 0, 0, 0.01, [](int k) { return 0.05 * std::sin(1.3 * k); }};
  const KnownPlant warming{0.9, 0, 0.1, 0, 0, 0.01, [](int k) { return 0.0005 * k; }};
  const KnownPlant wandering{0.9, 0, 0.1, 0, 0, 0.01, [](int k) {
                               double sum = 0;
                               for (int i = 0; i < k; ++i) sum += 0.02 * random_level(5000 + i);
                               return sum;
                             }};
  for (const KnownPlant& plant : {humming, warming, wandering}) {
    const Assessment assessment = assessed(plant.open_loop_log(900, 8));
    EXPECT_EQ(plant_of(assessment).stability, Stability::stable);
    EXPECT_NEAR(assessment.timing.settling_time.value_or(0), std::log(0.05) / std::log(0.9), 4);
  }
}

TEST(Identification, FindsAThermostatButTakesNoTimerForOne) {
  const KnownPlant room{0.98, 0, 0.02, 0, 4, 0.005};
  const Assessment assessment = assessed(room.log(1500, [on = 1.0](int, double reading) mutable {
    return on = std::abs(reading - 0.5) > 0.05 ? (reading < 0.5 ? 1 : 0) : on;
  }));
  EXPECT_TRUE(assessment.feedback.found);
  EXPECT_EQ(assessment.timing.dead_time, 4);
  EXPECT_FALSE(assessed(room.log(900, [](int k, double) { return k / 20 % 2; })).feedback.found);
}

TEST(Identification, FindsAThermostatThatSeesMoreThanTheLogShows) {
  for (const int delay : {2, 7}) {
    const KnownPlant boiler{0.995, 0, 0.5, 0, delay, 0};
    // The thermostat acts on the true value, and the log has it with noise, in quarters.
    const auto rounded = [](const std::string& exact) {
      const Log log = parsed(exact);
      std::string text = "u,y\n";
      for (int k = 0; k < log.samples(); ++k) {
        text += fmt::format("{},{}\n", log.inputs[0].values[k],
                            std::round(4 * log.outputs[0].values[k] + random_level(k)) / 4);
      }
      return assessed(text);
    };
    const Assessment thermostat = rounded(boiler.log(1500, [on = 1.0](int, double y) mutable {
      return on = std::abs(y - 30) > 3 ? (y < 30 ? 1 : 0) : on;
    }));
    EXPECT_TRUE(thermostat.feedback.found);
    EXPECT_NEAR(thermostat.timing.dead_time, delay, 1);
    // Its cycles are 80 or 81 samples long.
    const auto timer = [](int k, double) { return std::fmod(k, 80.5) < 25 ? 1 : 0; };
    const Assessment timed = rounded(boiler.log(1500, timer));
    EXPECT_FALSE(timed.feedback.found);
    EXPECT_NEAR(timed.timing.dead_time, delay, 1);
  }
}

/// The setpoint enters only through the sum of the errors, so the input never jumps. The controller
/// also feeds back a current that the log lacks.
TEST(Identification, FindsStateFeedback) {
  Dice dice(3);
  const auto control = [&, sum = 0.0, last = 0.0](int k, double y) mutable {
    sum += 0.01 * ((k / 800 % 2 == 0 ? 0.1 : -0.1) - y);
    return sum - 0.8 * y - 2.5 * (y - std::exchange(last, y)) + 0.002 * dice.gaussian();
  };
  const Assessment assessment = assessed(kLevitatedBall.log(4000, control));
  EXPECT_TRUE(assessment.feedback.found);
  EXPECT_EQ(plant_of(assessment).stability, Stability::unstable);
}

TEST(Identification, TakesNoWhiteInputForFeedbackThoughTheOutputShowsItAtOnce) {
  Dice dice(2);
  std::string text = "u,y\n";
  double state = 0;
  for (int k = 0; k < 600; ++k) {
    const double u = dice.gaussian();
    text += fmt::format("{},{}\n", u, state + 0.5 * u + 0.005 * dice.gaussian());
    state = 0.9 * state + 0.1 * u;
  }
  EXPECT_NEAR(plant_of(assessed(text)).models[0].slowest_pole, 0.9, 0.01);
}

TEST(Identification, RefusesALogThatShowsOnlyTheController) {
  EXPECT_THAT(assessed(kLevitatedBall.pid_log(800, 0, 0.8, 0, 2.5)).objection,
              HasSubstr("\"u\" is all feedback"));
}

TEST(Identification, TakesNoSmoothInputForDeadTime) {
  const auto sines = [](int k, double) {
    double sum = 0;
    for (int i = 1; i <= 12; ++i) sum += std::sin(0.011 * i * k + i * i);
    return sum;
  };
  EXPECT_LT(assessed(KnownPlant{0.97, 0, 0.03, 0, 0, 0.05}.log(1000, sines)).timing.dead_time, 6);
}

TEST(SlowIdentification, ThinsALogToSeeAVeryLongDeadTime) {
  const Assessment assessment =
      assessed(KnownPlant{0.996, 0, 0.004, 0, 400, 0.002}.open_loop_log(8000, 300));
  EXPECT_GT(assessment.thinning, 1);
  EXPECT_EQ(plant_of(assessment).stability, Stability::stable);
  EXPECT_NEAR(assessment.timing.dead_time, 400, 10);
}

Printed check_case(const std::string& name) {
  return run_program({"check", case_file(name), "--inputs", "u", "--outputs", "y", "--json"});
}

TEST(CheckCases, MaglevHasAPoleOutsideTheUnitCircle) {
  const Printed printed = check_case("maglev.csv");
  EXPECT_EQ(printed.json("/loop"), "\"closed\"");
  EXPECT_EQ(printed.json("/stability"), "\"unstable\"");
  EXPECT_NEAR(printed.number("/largest_pole"), 1.22, 0.005);
}

TEST(CheckCases, ADeadTimeIsFoundAndCountsTowardsSettling) {
  const Printed printed = check_case("dead50.csv");
  EXPECT_EQ(printed.number("/dead_time"), 50);
  EXPECT_NEAR(printed.number("/settling_time"), 50 + 30 * std::log(20), 2);
  EXPECT_EQ(printed.number("/stride"), 1);
}

TEST(SlowCheckCases, AnOversampledLogGetsAStride) {
  EXPECT_EQ(check_case("oversampled.csv").number("/stride"), 20);
}

TEST_F(Check, GivesItsVerdictAsTheExitStatus) {
  const auto check = [](const std::string& text) {
    return run_program({"check", write_file("a.csv", text), "--inputs", "u", "--outputs", "y"});
  };
  const Printed good = check(second_order_log(200, random_level));
  EXPECT_EQ(good.status, 0);
  EXPECT_THAT(good.out, HasSubstr("200 on lines 2 to 201"));
  const Printed brief = check(second_order_log(20, random_level));
  EXPECT_EQ(brief.status, 1);
  EXPECT_THAT(brief.err, HasSubstr("a.csv is too short"));
  EXPECT_EQ(check("a,b\n1,2\n").status, 2);
}

struct RealLog {
  const char* name;
  const char* inputs;
  const char* outputs;
  int samples;
  double sample_time;  ///< 0 if the log gives none.
  double input_mean;   ///< Of the first input and the first output, by awk.
  double output_mean;
  int status;
};

void expect_reading(const std::string& path, const RealLog& log) {
  SCOPED_TRACE(log.name);
  const Printed printed =
      run_program({"check", path, "--inputs", log.inputs, "--outputs", log.outputs, "--json"});
  EXPECT_EQ(printed.status, log.status);
  EXPECT_EQ(printed.number("/samples"), log.samples);
  const std::string time = printed.json("/sample_time");
  EXPECT_NEAR(time == "null" ? 0 : std::stod(time), log.sample_time, 0.002 * log.sample_time);
  EXPECT_NEAR(printed.number("/inputs/0/mean") / log.input_mean, 1, 1e-8);
  EXPECT_NEAR(printed.number("/outputs/0/mean") / log.output_mean, 1, 1e-8);
}

TEST(RealLogs, AreReadAsTheyAre) {
  const std::vector<RealLog> logs = {
      {"daisy_dryer.dat", "1", "2", 1000, 0, 5, 4.89010004, 0},
      {"daisy_CD_player_arm.dat", "1,2", "3,4", 2048, 0, -0.02537954102, 0.003137695312, 0},
      {"cascaded_tanks.csv", "uEst", "yEst", 1024, 4, 2.8, 5.582729102, 0},
      {"tclab_mimo.txt", "Heater 1,Heater 2", "4,5", 201, 3, 59.78547687, 45.49263682, 0},
      {"tclab_step.csv", "Q1", "T1,T2", 801, 1, 49.93757803, 48.646804, 0},
      {"quadtank_twincat.csv", "fOutToScope_1,8", "2,4", 1723, 0.05, 3.055570331, 1.414636534, 0},
      {"dcmotor_prbs.csv", "u", "y", 200, 0.1, 2.40075, 3.083748778, 0},
      {"labview_decimal_comma.lvm", "Excitation", "Response", 10, 3.90625e-5, 0.6917138, 1.2138708,
       1},
      {"debutanizer_semicolon.csv", "2,3", "4,5", 980, 60, 167.8826531, 0.0139081048, 0},
  };
  for (const RealLog& log : logs) {
    const auto path = real_log(log.name);
    if (!path) GTEST_SKIP() << "../shared/logs/" << log.name << " is not there";
    expect_reading(*path, log);
  }
}

/// Its 1,749 rows are 1.13 s apart in the median, but span 2,306 s.
TEST(RealLogs, LateRowsCountAtTheirOwnTimes) {
  const auto path = real_log("soldering_iron.csv");
  if (!path) GTEST_SKIP() << "../shared/logs/soldering_iron.csv is not there";
  const Log log = read_log({*path, "setpoint", "temperature"});
  EXPECT_EQ(log.sample_time, 1.13);
  EXPECT_NEAR(1.13 * log.samples(), 2306, 2);
}

}  // namespace
}  // namespace peddpc::tools
