#include <iostream>

#include "cli/command_line.hpp"
#include "commands/commands.hpp"
#include "io/system.hpp"

int main(int argc, char** argv) {
  peddpc::tools::prepare_streams();
  return peddpc::tools::run_command_line(peddpc::tools::all_commands(), {argv + 1, argv + argc},
                                         std::cout, std::cerr);
}
