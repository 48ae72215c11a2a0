// A controller as a C++ header, in which every number reads back to the same bits.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "control/controller_config.hpp"
#include "control/recorded_samples.hpp"

namespace peddpc::tools {

/// What a generated folder is built with.
enum class Builder : std::uint8_t { cmake, arduino };

struct HeaderContents {
  std::vector<std::string> notes;  ///< Any text. Each becomes one line of comment.
  ControllerConfig config;         ///< It must have a sample time.
  Setpoint setpoint;
  std::optional<RecordedSamples> recording;  ///< NaN marks a gap.
  Builder builder = Builder::cmake;
};

std::string header_text(const HeaderContents& contents);

}  // namespace peddpc::tools
