// A tuning as the user gets it: a summary, and a controller file that starts with it.
#pragma once

#include <string>

#include "io/json.hpp"
#include "log/log.hpp"
#include "tune/auto_search.hpp"
#include "tune/search.hpp"

namespace peddpc::tools {

/// `log` has one sample for each tick of the controller, and for `thinning` rows of its file.
std::string tuning_summary(const Log& log, int thinning, const TuningProblem& problem,
                           const WindowTuning& tuning);
std::string tuning_summary(const Log& log, const TuningProblem& problem, const AutoTuning& tuning);

std::string tuning_file(const Log& log, const std::string& summary, const ControllerConfig& config);

Json tuning_json(const TuningProblem& problem, const Tuning& tuning);

}  // namespace peddpc::tools
