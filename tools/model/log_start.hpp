// How a controller starts from a log: it loads the samples, or takes the model of a step test.
#pragma once

#include <string>

#include "control/controller_config.hpp"
#include "control/recorded_samples.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// As `samples_to_load`. But a step test is too little to load, so the auto method's configuration
/// gets its model, and there are no samples.
RecordedSamples start_from_log(const Log& log, ControllerConfig& config);

/// Such as `lines 2 to 900 of "log.csv"`.
std::string source_text(const RecordedSamples& samples);

}  // namespace peddpc::tools
