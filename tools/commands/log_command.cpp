#include "commands/log_command.hpp"

namespace peddpc::tools {

std::vector<Option> with_log_options(std::vector<Option> before, const std::vector<Option>& after) {
  before.insert(
      before.end(),
      {{"LOG", "FILE", "A table of samples as text, such as CSV", Option::Times::once},
       {"--inputs", "COLS", "The plant's inputs: names, or numbers counted from 1, with commas",
        Option::Times::once},
       {"--outputs", "COLS", "The plant's outputs, likewise", Option::Times::once},
       {"--time", "COL", "The column of times, if it is not found by itself"}});
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

Log read_log(const Arguments& arguments) {
  return read_log(LogSource{arguments.all("LOG").front(), arguments.all("--inputs").front(),
                            arguments.all("--outputs").front(), arguments.one("--time")});
}

}  // namespace peddpc::tools
