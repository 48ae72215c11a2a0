// Samples from a log, for a controller to load in place of priming.
#pragma once

#include <string>
#include <vector>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// One sample after another, as `load` takes them.
struct RecordedSamples {
  Vector inputs;
  Vector measured;
  int first_line = 0;
  int last_line = 0;
  std::string path{};
  std::vector<std::string> warnings{};  ///< Of the whole log.
};

}  // namespace peddpc::tools
