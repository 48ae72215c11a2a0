// What a recording shows of its plant: several models that fit it, their order, and the noise.
#pragma once

#include <optional>
#include <vector>

#include "identify/recording.hpp"
#include "identify/subspace.hpp"

namespace peddpc::tools {

struct PlantEstimate {
  /// The simplest model that does nearly as well as any, then up to three rivals of other forms.
  std::vector<FittedModel> models;
  /// The standard deviation of each output's white noise, in the log's units.
  Vector noise;

  /// The last 30 % of the recording, simulated by a model that was fitted to the rest.
  Stretch held_out;
  Matrix prediction;  ///< A row for each output, in the log's units. NaN but where predicted.
  Vector fit;         ///< 1 − RMS error / the output's deviation: 1 is perfect, and 0 useless.

  [[nodiscard]] int order() const { return models.front().order(); }
};

/// Nothing if no stable model can be fitted.
std::optional<PlantEstimate> estimate_plant(const Recording& recording);

}  // namespace peddpc::tools
