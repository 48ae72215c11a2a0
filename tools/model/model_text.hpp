// A model for a person to read, as JSON, and as a table of a controller file.
#pragma once

#include <string>
#include <vector>

#include "control/plant_model.hpp"
#include "io/json.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

struct ChannelNames {
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;

  static ChannelNames of(const Log& log);
  /// u1… and y1….
  static ChannelNames numbered(int inputs, int outputs);

  /// Such as `"u1" to "y2"`.
  [[nodiscard]] std::string path(int index) const;
};

/// A line a path, or nothing if there are none.
std::string model_text(const Paths& paths, const ChannelNames& names);
std::vector<Json> model_json(const Paths& paths, const ChannelNames& names);

/// Whether every path has all its numbers.
bool is_complete(const Paths& paths);
/// The fewest digits that matter, so that the model that is judged is the one that is written.
Paths to_three_digits(Paths paths);
/// `[controller.model]`, for paths that are complete.
std::string model_table(const Paths& paths, int inputs);

}  // namespace peddpc::tools
