// The rules that all commands share: --help, --json, messages and exit statuses.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace peddpc::tools {

/// Runs the command that `words`, the arguments after the program's name, ask for. Returns the exit
/// status: 0 for success, 1 for a negative verdict, 2 for bad usage or input.
int run_command_line(const std::vector<Command>& commands, const std::vector<std::string>& words,
                     std::ostream& out, std::ostream& err);

}  // namespace peddpc::tools
