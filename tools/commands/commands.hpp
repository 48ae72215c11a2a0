// The program's commands, one source file each.
#pragma once

#include <vector>

#include "cli/command.hpp"

namespace peddpc::tools {

Command simulate_command();
Command sweep_command();
Command check_command();
Command tune_command();
Command replay_command();
Command generate_command();
Command qp_command();
Command hil_command();
Command paper_command();

/// In the order of the help.
std::vector<Command> all_commands();

}  // namespace peddpc::tools
