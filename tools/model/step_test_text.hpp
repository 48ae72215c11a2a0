// How sure the model of a step test is, and what it assumes. Each adds nothing for another log.
#pragma once

#include <string>
#include <vector>

#include "identify/assessment.hpp"
#include "io/json.hpp"

namespace peddpc::tools {

std::string step_test_text(const Log& log, const Assessment& assessment);
/// To each path of a model.
void add_doubts(const Assessment& assessment, std::vector<Json>& paths);
/// Of a guess, and of a number that the log hardly fixes.
void warn_of_step_test(const Log& log, const Assessment& assessment,
                       std::vector<std::string>& warnings);

}  // namespace peddpc::tools
