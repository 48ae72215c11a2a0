// The charts of a plant's log, and of a tuning made from it.
#pragma once

#include <optional>
#include <vector>

#include "identify/assessment.hpp"
#include "log/log.hpp"
#include "report/page.hpp"
#include "scenario/scenario.hpp"

namespace peddpc::tools {

/// The channels as read, with the bad samples marked and the held-out part predicted.
std::vector<Section> log_sections(const Log& log, const Assessment& assessment);

/// Runs the trial, if there is one, and puts its charts before those of the log.
std::vector<Section> tuning_sections(const Log& log, const Assessment& assessment,
                                     const std::optional<Scenario>& trial);

}  // namespace peddpc::tools
