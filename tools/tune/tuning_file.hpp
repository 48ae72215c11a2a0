// A tuning as a commented [controller] table.
#pragma once

#include <string>

#include "log/log.hpp"
#include "tune/problem.hpp"
#include "tune/search.hpp"

namespace peddpc::tools {

/// What was assumed and how the tuning did, as labelled lines for a person.
std::string tuning_summary(const Log& log, const TuningProblem& problem, const Tuning& tuning);

/// Reads back as `tuning.config`. The log's names appear only in comments, escaped.
std::string tuning_file(const Log& log, const TuningProblem& problem, const Tuning& tuning);

}  // namespace peddpc::tools
