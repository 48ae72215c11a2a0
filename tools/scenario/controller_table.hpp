// The [controller] table, and the files that hold it without a plant.
#pragma once

#include "control/controller_config.hpp"
#include "scenario/toml_document.hpp"

namespace peddpc::tools {

/// Changes the settings that the table gives, and returns their keys. Refuses a key of the other
/// method.
std::vector<std::string> read_settings(Table& table, ControllerConfig& config);

/// Returns a configuration that the library accepts, with a seed of 0.
ControllerConfig read_controller(Table& table, int inputs, int outputs);

/// Likewise, with as many inputs and outputs as the table's lists have numbers.
ControllerConfig read_controller(Table& table);

/// Refuses a document that has none.
Table& controller_table_of(TomlDocument& document, const std::string& path);

/// Changes the parts of the setpoint that a [setpoint] table gives.
void read_given_setpoint(Table& table, int inputs, int outputs, Setpoint& setpoint);

}  // namespace peddpc::tools
