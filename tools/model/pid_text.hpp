// PI and PID gains for one loop, as `check` prints them.
#pragma once

#include <optional>
#include <string>

#include "control/plant_model.hpp"
#include "io/json.hpp"

namespace peddpc::tools {

/// The gains are in seconds if there is a sample time, and otherwise in samples. Adds nothing
/// unless there is one path, with all its numbers.
void add_pid_gains(const Paths& paths, std::optional<double> sample_time, std::string& text,
                   Json& json);

}  // namespace peddpc::tools
