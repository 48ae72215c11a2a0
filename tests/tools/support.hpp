// What the tests of the program share: a scratch folder, a small scenario and a way to run it.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

namespace peddpc::tools {

/// x⁺ = 0.5·x + u and y = x, so that u = 0.25 holds y = 0.5. Tests cite its line numbers.
inline constexpr const char* kSmallScenario = R"([plant]
A = [[0.5]]
B = [[1]]
C = [[1]]
[controller]
order = 1
horizon = 5
window = 30
lambda_alpha = 1e-4
input_min = -1
input_max = 1
epsilon = 0.001
[setpoint]
input = 0.25
output = [0.5]
[run]
steps = 100
)";

/// The same plant, with noise, under the auto method. Tests cite its line numbers.
inline constexpr const char* kSmallAutoScenario = R"([plant]
A = [[0.5]]
B = [[1]]
C = [[1]]
noise = 0.001
[controller]
method = "auto"
order = 4
input_min = -1
input_max = 1
[setpoint]
output = 0.5
[run]
steps = 400
)";

/// To follow the small scenario.
inline constexpr const char* kEveryControllerEvent = R"([[events]]
at = 40
ticks = 2
sensor_error = nan
[[events]]
at = 50
manual = true
manual_input = -0.5
[[events]]
at = 55
manual = false
input_max = 0.3
output_max = 2
learning = false
[[events]]
at = 70
learning = true
[[events]]
at = 85
input_weight = 1000
[[events]]
at = 95
input_setpoint = 0
output_setpoint = 0
)";

/// Runs each test in an empty working directory of its own.
class InScratchFolder : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

 private:
  std::string folder_;
  std::string previous_;
};

/// The path of a scenario in examples/.
inline std::string example(const std::string& name) {
  return PEDDPC_SOURCE_DIR "/examples/" + name + ".toml";
}

/// The path of a file in tests/tools/cases/.
inline std::string case_file(const std::string& name) {
  return PEDDPC_SOURCE_DIR "/tests/tools/cases/" + name;
}

/// Returns the path.
std::string write_file(const std::string& path, const std::string& bytes);
std::string read_file(const std::string& path);
std::string replaced(std::string text, const std::string& from, const std::string& to);
std::vector<std::string> split(const std::string& text, char separator);

/// The message of the InputError that the action throws, or "accepted".
std::string refusal(const std::function<void()>& action);

struct Printed {
  int status;
  std::string out;
  std::string err;

  /// Standard output, which must be one JSON object, at a JSON pointer such as "/step_us/max".
  [[nodiscard]] std::string json(const std::string& pointer) const;
  [[nodiscard]] double number(const std::string& pointer) const { return std::stod(json(pointer)); }
};

Printed run_program(const std::vector<std::string>& words);

}  // namespace peddpc::tools
