#include "model/log_start.hpp"

#include <fmt/format.h>

#include "control/log_samples.hpp"
#include "control/method.hpp"
#include "model/log_model.hpp"
#include "model/model_text.hpp"
#include "model/step_test_text.hpp"

namespace peddpc::tools {

RecordedSamples start_from_log(const Log& log, ControllerConfig& config) {
  RecordedSamples samples = samples_to_load(log, config);
  if (!is_auto(config.dimensions) || config.dimensions.disturbances > 0) return samples;
  const auto assessment = assess_step_test(log);
  const Paths paths = assessment ? model_of(*assessment).paths : Paths();
  if (!assessment || !is_complete(paths)) return samples;
  config.model = to_three_digits(paths);
  samples.inputs = samples.measured = {};
  samples.warnings = assessment->warnings;
  warn_of_step_test(log, *assessment, samples.warnings);
  return samples;
}

std::string source_text(const RecordedSamples& samples) {
  return fmt::format("{}lines {} to {} of {:?}{}", samples.inputs.empty() ? "the model of " : "",
                     samples.first_line, samples.last_line, samples.path,
                     samples.grid ? fmt::format(", on a grid of {:g} s", *samples.grid) : "");
}

}  // namespace peddpc::tools
