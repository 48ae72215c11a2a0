#include <filesystem>

#include "control/local_controller.hpp"
#include "identify/assessment.hpp"
#include "log_support.hpp"
#include "scenario/controller_table.hpp"
#include "scenario/toml_document.hpp"
#include "support.hpp"
#include "tune/knobs.hpp"
#include "tune/tuning_file.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Tune = InScratchFolder;

/// The second-order plant, with its input between 9 and 11.
Log log_to_tune(const std::string& header = "u,y") {
  const auto input = [](int k) { return 10 + random_level(k); };
  Log log = parse_log(replaced(second_order_log(400, input, 0.02), "u,y", header), {"f", "1", "2"});
  for (int k = 0; k < log.samples(); ++k) log.streak[k] = std::max(k - 59, 0);  // The start-up.
  return log;
}

TuningProblem posed(const Log& log, std::size_t memory = kMegabyte) {
  const Assessment assessment = assess(log);
  return pose_problem(assessment.recording, assessment.plant.value_or(PlantEstimate()),
                      {{0}, {10.5}, {}, memory});
}

Printed tune_file(const std::string& text, std::vector<std::string> options) {
  options.insert(options.begin(), {"tune", write_file("log.csv", text), "--inputs", "1",
                                   "--outputs", "2", "-o", "c.toml"});
  return run_program(options);
}

TEST_F(Tune, BuildsSurrogatesInTheUnitsOfTheLog) {
  const TuningProblem problem = posed(log_to_tune());
  EXPECT_NEAR(problem.inputs.min[0], 9, 0.02);
  EXPECT_EQ(problem.inputs.max[0], 10.5);
  for (const Surrogate& surrogate : problem.surrogates)
    EXPECT_NEAR(surrogate.gain[0][0], 2.5, 0.02);

  // However a trial varies the gain, the plant rests where the problem says.
  const auto plant = make_trial(problem, config_at(problem, {}), 7).scenario.plant->clone();
  for (int k = 0; k < 50; ++k) plant->advance(problem.rest_input);
  EXPECT_NEAR(plant->output(problem.rest_input)[0], problem.rest_output[0], 0.01);
}

TEST_F(Tune, PrimesGentlyAndGivesTheSensorRoom) {
  const OwnedSettings<double> s = config_at(posed(log_to_tune()), {}).settings;
  EXPECT_NEAR(s.priming_min[0], 9.375, 0.02);
  EXPECT_NEAR(s.priming_max[0], 10.125, 0.02);
  // The gain is 2.5, and the input may go from 0 to 10.5.
  EXPECT_LT(s.sensor_min[0], 0);
  EXPECT_GT(s.sensor_max[0], 26.25);
  EXPECT_LT(s.sensor_max[0], 100);
  EXPECT_LT(s.spike_limit[0], 0.5);
}

TEST_F(Tune, KeepsEveryCandidateValidAndWithinTheMemory) {
  const TuningProblem problem = posed(log_to_tune(), 30'000);
  for (int i = 0; i < 200; ++i) {
    Knobs knobs;
    for (int j = 0; j < count(knobs); ++j) knobs[j] = 0.5 + 0.7 * random_level(10 * i + j);
    const ControllerConfig config = config_at(problem, knobs);
    EXPECT_LE(make_local_controller(config)->memory_bytes(), 30'000U);
    EXPECT_LE(config.dimensions.window, problem.max_window);
  }
}

TEST_F(Tune, WritesNamesAsCommentsAndSettingsThatReadBack) {
  const Log log = log_to_tune("\"<script>\nlambda_alpha = 0\x7F\",=1+1 */");
  const TuningProblem problem = posed(log);
  WindowTuning tuning;
  tuning.config = config_at(problem, {0.3, 0.4, 0.5, 0.5, 0.6, 0.7, 0.8, 0.2, 0.1});
  const std::string text = tuning_file(log, tuning_summary(log, 1, problem, tuning), tuning.config);
  EXPECT_THAT(text, HasSubstr("\n# Inputs      \"<script> lambda_alpha = 0\\x7f\"\n"
                              "# Outputs     \"=1+1 */\"\n"));

  TomlDocument document(write_file("c.toml", text));
  const ControllerConfig read = read_controller(document.table("controller"), 1, 1);
  const auto same = [](const char* name, const auto& a, const auto& b) {
    EXPECT_TRUE(a == b) << name;
  };
  detail::for_each_dimension(same, read.dimensions, tuning.config.dimensions);
  detail::for_each_setting(same, read.settings, tuning.config.settings);
}

TEST_F(Tune, RefusesBadOptionsBeforeTheSearch) {
  const std::string log = second_order_log(100, random_level);
  const auto error = [&](const std::vector<std::string>& options) {
    const Printed printed = tune_file(log, options);
    return std::to_string(printed.status) + printed.err;
  };
  EXPECT_THAT(error({"--input-min", "-1,-2"}),
              HasSubstr("2peddpc: --input-min: must be one number"));
  EXPECT_THAT(error({"--input-min", "-inf", "--input-max", "-5"}), HasSubstr("from -inf to -5"));
  EXPECT_THAT(error({"--memory", "lots"}), HasSubstr("2peddpc: --memory: must be a size"));
  EXPECT_THAT(error({"--settle", "0.5"}), HasSubstr("2peddpc: --settle: must be a whole"));
  EXPECT_THAT(error({"--precision", "half"}), HasSubstr("double or float"));
  EXPECT_THAT(error({"--method", "pid"}), HasSubstr("2peddpc: --method: must be auto or window"));
  EXPECT_THAT(error({"--stride", "0"}), HasSubstr("2peddpc: --stride: must be a whole"));
  EXPECT_THAT(error({"--stride", "2", "--method", "auto"}), HasSubstr("is for the window method"));
  EXPECT_THAT(error({"--memory", "1kB", "--method", "auto"}), HasSubstr("1peddpc: no tuning fits"));
  EXPECT_THAT(error({"--memory", "1kB"}), HasSubstr("1peddpc: no tuning fits in 1.0 kB"));
  EXPECT_THAT(
      run_program({"tune", "log.csv", "--inputs", "u", "--outputs", "y", "-o", "./log.csv"}).err,
      HasSubstr("is given as both LOG and -o"));
  EXPECT_FALSE(std::filesystem::exists("c.toml"));
}

TEST_F(Tune, WritesNothingForALogThatIsNotExciting) {
  const Printed printed = tune_file(second_order_log(100, [](int k) { return k / 50; }), {});
  EXPECT_EQ(printed.status, 1);
  EXPECT_THAT(printed.err, HasSubstr("not exciting enough"));
  EXPECT_FALSE(std::filesystem::exists("c.toml"));
}

}  // namespace
}  // namespace peddpc::tools
