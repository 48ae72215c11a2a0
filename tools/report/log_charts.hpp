// The charts of a plant's log.
#pragma once

#include <vector>

#include "identify/assessment.hpp"
#include "log/log.hpp"
#include "report/page.hpp"

namespace peddpc::tools {

/// The channels as read, with the bad samples marked and the held-out part predicted.
std::vector<Section> log_sections(const Log& log, const Assessment& assessment);

}  // namespace peddpc::tools
