// Runs work that may crash or run away in a process of its own, with limits.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace peddpc::tools {

struct ChildLimits {
  std::size_t bytes;  ///< Of memory, beyond what the program has already.
  int seconds;        ///< Of processor time.
};

/// Returns what `work` returns, or nothing if it throws, crashes or passes a limit. Whatever it
/// prints is discarded. No other thread may be running.
std::optional<std::string> run_in_child(const std::function<std::optional<std::string>()>& work,
                                        const ChildLimits& limits);

}  // namespace peddpc::tools
