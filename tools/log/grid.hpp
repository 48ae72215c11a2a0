// The times at which a log is sampled. They follow the readings of one output.
#pragma once

#include <optional>
#include <vector>

#include "log/series.hpp"
#include "log/silence.hpp"

namespace peddpc::tools {

struct GridPoint {
  double time = 0;
  bool after_seam = false;  ///< As for a reading, or after a gap that is too long to be laid out.
};

struct Grid {
  double step = 1;
  std::vector<GridPoint> points;
};

/// Readings that keep to a beat are points themselves, and only the beats that they missed are
/// added. Otherwise the points are `step` apart, which is by default the readings' median.
/// Throws InputError if there would be too many.
Grid grid_for(const Series& output, const Cadence& cadence, std::optional<double> step);

}  // namespace peddpc::tools
