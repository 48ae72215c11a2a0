// Samples from a log, for a controller to load in place of priming.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// One sample after another, as `load` takes them. There are none if their model stands in.
struct RecordedSamples {
  Vector inputs;
  Vector measured;
  int first_line = 0;
  int last_line = 0;
  std::string path{};
  std::vector<std::string> warnings{};  ///< Of the whole log.
  std::optional<double> grid{};         ///< Its step in seconds, if the log was put on one.
};

}  // namespace peddpc::tools
