// A child process that cannot outlive this object, or this program however it ends.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "hil/descriptor.hpp"

namespace peddpc::tools {

/// Throws InputError, naming the Debian packages, unless the program is on the PATH.
void require_program(const std::string& name, const std::string& packages);

class Process {
 public:
  /// The child inherits the descriptor `keep`. What it prints is collected for `output`.
  explicit Process(std::vector<std::string> command, int keep = -1);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Waits for it to end, and returns true if it succeeded.
  bool wait();
  /// The end of what it has printed.
  [[nodiscard]] std::string output() const;

 private:
  Descriptor output_;
  pid_t id_ = 0;  ///< 0 once it has been waited for.
};

}  // namespace peddpc::tools
