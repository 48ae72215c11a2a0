// A controller as a C++ header, in which every number reads back to the same bits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "control/controller_config.hpp"
#include "generate/recorded_window.hpp"

namespace peddpc::tools {

struct HeaderContents {
  std::vector<std::string> notes;  ///< Any text. Each becomes one line of comment.
  ControllerConfig config;
  Setpoint setpoint;
  std::optional<RecordedWindow> window;
};

std::string header_text(const HeaderContents& contents);

}  // namespace peddpc::tools
