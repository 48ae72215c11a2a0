#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using Replay = InScratchFolder;

/// With exact data and a stiff slack, its predictions are exact.
constexpr const char* kReplayedController = R"([controller]
form = "incremental"
terminal = "none"
order = 2
horizon = 6
window = 40
lambda_alpha = 1e-6
lambda_sigma = 1e8
input_min = -1
input_max = 1
)";

Printed replay_file(const std::string& log, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"replay", write_file("c.toml", kReplayedController),
                                   write_file("log.csv", log), "--inputs", "1", "--outputs", "2"});
  return run_program(options);
}

TEST_F(Replay, PredictsAnExactLogAndPushesTowardsTheSetpoint) {
  const Printed printed = replay_file(second_order_log(100, random_level),
                                      {"--setpoint", "-50", "--csv", "out.csv", "--json"});
  EXPECT_EQ(printed.json("/status_counts/priming"), "40");
  EXPECT_EQ(printed.json("/status_counts/optimal"), "60");
  EXPECT_LT(printed.number("/prediction_rms/0"), 1e-4);
  const std::vector<std::string> lines = split(read_file("out.csv"), '\n');
  ASSERT_EQ(lines.size(), 101U);
  EXPECT_THAT(lines[1], StartsWith("0,2,priming,"));
  const std::vector<std::string> last = split(lines.back(), ',');
  EXPECT_EQ(std::stod(last[3]), random_level(99));
  EXPECT_NEAR(std::stod(last[4]), -1, 1e-9);
  EXPECT_NEAR(std::stod(last[6]), std::stod(last[5]), 1e-4);
}

TEST_F(Replay, LearnsNothingAcrossASeam) {
  const std::string first = second_order_log(100, random_level);
  const std::string second = second_order_log(100, [](int k) { return random_level(k + 500); });
  const Printed printed = replay_file(first + second, {"--csv", "out.csv"});
  EXPECT_THAT(printed.err, HasSubstr("line 102: not a row"));
  const std::vector<std::string> soon_after = split(split(read_file("out.csv"), '\n')[110], ',');
  EXPECT_NEAR(std::stod(soon_after.at(6)), std::stod(soon_after.at(5)), 1e-4);
}

TEST_F(Replay, KeepsNamesAsTextInTheCsv) {
  replay_file(replaced(second_order_log(50, random_level), "u,y", R"(=1+1,"@a"",<script>")"),
              {"--csv", "out.csv"});
  EXPECT_EQ(split(read_file("out.csv"), '\n').at(0),
            R"(k,line,status,"logged =1+1","planned =1+1",)"
            R"("logged @a"",<script>","predicted @a"",<script>")");
}

TEST_F(Replay, SaysWhenTheLogIsShorterThanTheWindow) {
  const Printed printed = replay_file(second_order_log(30, random_level));
  EXPECT_EQ(printed.status, 1);
  EXPECT_THAT(printed.err, HasSubstr("more than its window of 40"));
}

Printed replay_auto(const std::string& log, const std::string& keys) {
  const std::string table =
      "[controller]\nmethod = \"auto\"\norder = 4\ninput_min = -1\ninput_max = 1\n";
  return run_program({"replay", write_file("c.toml", table + keys), write_file("log.csv", log),
                      "--inputs", "1", "--outputs", "2", "--setpoint", "-50", "--csv", "out.csv",
                      "--json"});
}

TEST_F(Replay, TheAutoMethodPredictsTheLogAndPushesTowardsTheSetpoint) {
  const Printed printed = replay_auto(second_order_log(300, random_level), "");
  EXPECT_EQ(printed.status, 0);
  EXPECT_LT(printed.number("/prediction_rms/0"), 0.01);  // The output's own RMS is about 1.
  const std::vector<std::string> last = split(split(read_file("out.csv"), '\n').back(), ',');
  EXPECT_NEAR(std::stod(last[4]), -1, 1e-9);
  EXPECT_NEAR(std::stod(last[6]), std::stod(last[5]), 0.01);
}

TEST_F(Replay, WithAStrideItPredictsTheMeanOfEachStride) {
  replay_auto(second_order_log(600, [](int k) { return random_level(k / 3); }), "stride = 3");
  const std::vector<std::string> lines = split(read_file("out.csv"), '\n');
  const auto cell = [&](int k, int j) { return std::stod(split(lines.at(k + 1), ',').at(j)); };
  for (int k = 570; k < 600; k += 3) {
    const double mean = (cell(k, 5) + cell(k + 1, 5) + cell(k + 2, 5)) / 3;
    for (int i = 0; i < 3; ++i) EXPECT_NEAR(cell(k + i, 6), mean, 0.01) << k;
  }
}

TEST_F(Replay, TheAutoMethodPlansToStayWhereTheLogRestsAtTheSetpoint) {
  // Its request would also carry what the log did not apply of the one before.
  replay_auto(second_order_log(600, [](int k) { return k < 300 ? random_level(k) : 0.2; }), "");
  const Printed printed = run_program({"replay", "c.toml", "log.csv", "--inputs", "1", "--outputs",
                                       "2", "--setpoint", "0.5", "--csv", "out.csv"});
  ASSERT_EQ(printed.status, 0);
  EXPECT_NEAR(std::stod(split(split(read_file("out.csv"), '\n').back(), ',')[4]), 0.2, 0.01);
}

TEST_F(Replay, TheAutoMethodFailsOnALogWhoseInputNeverMoves) {
  const Printed printed = replay_auto(second_order_log(
                                          300, [](int) { return 0.0; }, 0.1),
                                      "");
  EXPECT_EQ(printed.status, 1);
  EXPECT_THAT(printed.err, HasSubstr("outputs clearly answer the inputs"));
}

}  // namespace
}  // namespace peddpc::tools
