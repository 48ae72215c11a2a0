// The [controller] table.
#pragma once

#include "control/controller_config.hpp"
#include "scenario/table.hpp"

namespace peddpc::tools {

/// Changes the settings that the table gives, and returns their keys.
std::vector<std::string> read_settings(Table& table, ControllerConfig& config);

/// Returns a configuration that the library accepts, with a seed of 0.
ControllerConfig read_controller(Table& table, int inputs, int outputs);

}  // namespace peddpc::tools
