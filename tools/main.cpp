#include <iostream>

#include "cli/command_line.hpp"
#include "commands/commands.hpp"

int main(int argc, char** argv) {
  return peddpc::tools::run_command_line(peddpc::tools::all_commands(), {argv + 1, argv + argc},
                                         std::cout, std::cerr);
}
