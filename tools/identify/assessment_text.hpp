// An assessment, as `check` prints it.
#pragma once

#include <string>

#include "identify/assessment.hpp"
#include "io/json.hpp"

namespace peddpc::tools {

/// "50 samples (25 s)".
std::string duration_text(const Log& log, int samples);
/// "stable", "integrating" or "unstable, with a pole at 1.22".
std::string stability_text(const Assessment& assessment, const PlantEstimate& plant);

std::string assessment_text(const Log& log, const Assessment& assessment);
/// The last line.
std::string verdict_text(const Assessment& assessment);
Json assessment_json(const Log& log, const Assessment& assessment);

}  // namespace peddpc::tools
