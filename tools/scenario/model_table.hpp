// The [controller.model] table: what the auto method starts from.
#pragma once

#include "control/controller_config.hpp"
#include "scenario/table.hpp"

namespace peddpc::tools {

/// `entry` is the controller's key `model`. Returns paths that a controller with the rest of this
/// configuration accepts, or none if it is not given or false.
Paths read_model(const Entry& entry, ControllerConfig config);

}  // namespace peddpc::tools
