// What `simulate` does and says when a plant is at risk.
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using testing::Not;

class Safety : public InScratchFolder {
 protected:
  static Printed simulate(const std::string& path,
                          const std::vector<std::string>& assignments = {}) {
    std::vector<std::string> words = {"simulate", path, "--json", "--csv", "run.csv"};
    for (const std::string& assignment : assignments)
      words.insert(words.end(), {"--set", assignment});
    return run_program(words);
  }

  /// The run file's rows, without its header.
  static std::vector<std::vector<std::string>> rows() {
    std::vector<std::vector<std::string>> cells;
    for (const std::string& line : split(read_file("run.csv"), '\n')) {
      if (!line.empty() && line.front() != 'k') cells.push_back(split(line, ','));
    }
    return cells;
  }
};

TEST_F(Safety, PrimingBeyondTheSensorsRangeStopsAndSaysWhy) {
  const Printed printed = simulate(case_file("priming_sensor_max.toml"));
  EXPECT_THAT(printed.err, HasSubstr("priming stopped for"));
  EXPECT_THAT(printed.err, HasSubstr("sensor_max"));
  EXPECT_THAT(printed.err, Not(HasSubstr("stable")));
  EXPECT_THAT(printed.err, Not(HasSubstr("had no plan")));
  EXPECT_LT(printed.number("/rejected_samples"), 20);
  // The columns are k, u1, u2, y1 and y2. After a reading beyond 45, the input stays or goes off.
  const auto run = rows();
  for (std::size_t k = 1; k < run.size(); ++k) {
    if (std::max(std::stod(run[k - 1][3]), std::stod(run[k - 1][4])) <= 45) continue;
    EXPECT_TRUE(run[k][1] == run[k - 1][1] || run[k][1] == "0") << k;
  }
}

TEST_F(Safety, PrimingBeyondAnOutputBoundIsAWarningThatItsRemediesEnd) {
  const std::string path = case_file("priming_output_max.toml");
  EXPECT_THAT(simulate(path).err, HasSubstr("priming took y1 to 51.96, beyond its bound of 40"));
  EXPECT_EQ(simulate(path, {"controller.priming_max=40"}).err, "");
}

TEST_F(Safety, ARunThatEndsTrippedFailsAndOneThatIsResetGoesOn) {
  for (const std::string scenario : {kSmallScenario, kSmallAutoScenario}) {
    const std::string blind = scenario + "[[events]]\nat = 200\nticks = 10\nsensor_error = nan\n";
    const std::vector<std::string> guard = {"controller.blind_limit=3",
                                            "controller.safe_input=-0.5", "run.steps=400"};
    Printed printed = simulate(write_file("s.toml", blind), guard);
    EXPECT_EQ(printed.status, 1);
    EXPECT_EQ(printed.json("/trips/0/reason"), R"("blind")");
    EXPECT_THAT(printed.err, HasSubstr("tripped on tick 204, as no good sample came"));
    EXPECT_EQ(rows().back()[1], "-0.5");

    printed =
        simulate(write_file("s.toml", blind + "[[events]]\nat = 250\nreset_trip = true\n"), guard);
    EXPECT_EQ(printed.status, 0);
    EXPECT_EQ(printed.number("/status_counts/tripped"), 46);
    EXPECT_LT(printed.number("/output_mse"), 1e-4);
  }
}

TEST_F(Safety, ARunThatEndsInPoorHealthSaysSo) {
  for (const std::string scenario : {kSmallScenario, kSmallAutoScenario}) {
    const std::string path = write_file("s.toml", scenario);
    EXPECT_EQ(simulate(path, {"run.steps=700"}).json("/health"), R"("ok")");
    // The plant's output ends at 2. A late setpoint is too new for the warning of a miss.
    const std::string beyond = scenario + "[[events]]\nat = 200\noutput_setpoint = 3\n" +
                               "[[events]]\nat = 690\noutput_setpoint = 3.01\n";
    const Printed printed = simulate(write_file("s.toml", beyond), {"run.steps=700"});
    EXPECT_EQ(printed.json("/health"), R"("stalled")");
    EXPECT_THAT(printed.err, HasSubstr("at the end, an output stays far from its setpoint"));
  }
}

TEST_F(Safety, AServoWithAWrappingEncoderNeedsItsPeriod) {
  const std::string path = write_file("servo.toml", R"([plant]
A = [[1, 1], [0, 0.7]]
B = [[0], [1.8]]
C = [[1, 0]]
noise = 0.01
sensor_period = 360
[controller]
method = "auto"
input_min = -1
input_max = 1
output_scale = 90
[setpoint]
output = 0
[run]
steps = 1000
)");
  EXPECT_GT(simulate(path).number("/output_mse"), 1);
  EXPECT_LT(simulate(path, {"controller.output_period=360"}).number("/output_mse"), 0.01);
}

}  // namespace
}  // namespace peddpc::tools
