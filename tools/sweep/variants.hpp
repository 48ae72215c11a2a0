// The scenarios that the --vary options of a sweep ask for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sweep/ensemble.hpp"

namespace peddpc::tools {

struct Variation {
  /// From "table.key=v1,v2". A comma within brackets belongs to its value. Throws InputError.
  explicit Variation(const std::string& text);

  /// The values, if all are finite numbers.
  [[nodiscard]] std::optional<Vector> numbers() const;

  std::string key;
  std::vector<std::string> values;
};

/// Every combination, with the last variation changing fastest. All have the same numbers of inputs
/// and outputs. Throws InputError.
std::vector<Variant> read_variants(ScenarioSource source, const std::vector<Variation>& variations);

}  // namespace peddpc::tools
