#include "commands/commands.hpp"

namespace peddpc::tools {

std::vector<Command> all_commands() {
  return {
    simulate_command(), sweep_command(), check_command(), tune_command(), replay_command(),
        generate_command(), qp_command(),
#if !defined(_WIN32)
        hil_command(),
#endif
        paper_command(),
  };
}

}  // namespace peddpc::tools
