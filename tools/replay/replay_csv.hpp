// The lines of a replay file: each logged channel beside the controller's figure for it.
#pragma once

#include <string>

#include "replay/replay.hpp"

namespace peddpc::tools {

/// A word such as "logged" comes before each of the log's names, so none can start a formula.
std::string replay_csv_header(const Log& log);
std::string replay_csv_row(const Log& log, const ReplayTick& tick);

}  // namespace peddpc::tools
