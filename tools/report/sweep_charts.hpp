// The charts of many runs.
#pragma once

#include <span>
#include <string>

#include "report/page.hpp"
#include "sweep/ensemble.hpp"

namespace peddpc::tools {

/// Each channel's mean and extremes, over the whole run and over the scored ticks. Of many
/// ensembles it draws only a few, evenly chosen.
Section bands_section(const std::string& heading, std::span<const Ensemble> ensembles);

/// The output MSE and the condition number against `values`, which has one for each ensemble.
Section trends_section(const std::string& key, const Vector& values,
                       std::span<const Ensemble> ensembles);

}  // namespace peddpc::tools
