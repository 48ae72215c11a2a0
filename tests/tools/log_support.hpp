// Logs for tests: made from a known plant, or real ones from outside the project.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "log/log.hpp"

namespace peddpc::tools {

/// A CSV log with the columns u and y of y⁺ = 1.5·y − 0.7·y⁻ + 0.5·u, measured with uniform noise
/// of ± `noise`. The poles are 0.75 ± 0.37i, and the gain is 2.5.
std::string second_order_log(int samples, const std::function<double(int)>& input,
                             double noise = 0);

/// Of the small scenario's plant, with sample k on line k + 2.
std::string small_log(int samples = 100, int blank_sample = -1);

inline Log parsed(const std::string& text, const std::string& inputs = "u",
                  const std::string& outputs = "y") {
  return parse_log(text, {"f", inputs, outputs});
}

/// Uniform in [−1, 1), and the same for the same k.
double random_level(int k);

/// The path of a file in ../shared/logs, if it is there.
std::optional<std::string> real_log(const std::string& name);

}  // namespace peddpc::tools
