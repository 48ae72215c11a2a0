// Puts channels that were read at their own times onto one grid. Every log passes through here.
#pragma once

#include <optional>
#include <vector>

#include "log/log.hpp"
#include "log/series.hpp"

namespace peddpc::tools {

/// Gives the log its samples, for the time that all channels cover. The first `inputs` of them hold
/// their values, and a sample has their mean until the next. The others are interpolated. Readings
/// that are on one even grid already come through as they are. Throws InputError.
void resample(std::vector<Series> channels, int inputs, std::optional<double> step, Log& log);

}  // namespace peddpc::tools
