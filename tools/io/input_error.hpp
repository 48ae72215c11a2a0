// A fault in what the user typed or supplied. It ends the program with exit status 2.
#pragma once

#include <stdexcept>
#include <string>

namespace peddpc::tools {

class InputError : public std::runtime_error {
 public:
  /// `where` is "file", "file:line" or an option. `problem` says what is wrong and what to do.
  InputError(const std::string& where, const std::string& problem)
      : std::runtime_error(where + ": " + problem) {}
};

}  // namespace peddpc::tools
