// Whether a run's figures are those of a controlled plant, and what to do if they are not.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"
#include "simulation/summary.hpp"

namespace peddpc::tools {

struct Verdict {
  bool success = true;
  std::vector<std::string> warnings;  ///< If the run failed, the first says why.
};

Verdict verdict_on(const Scenario& scenario, const Summary& summary);

}  // namespace peddpc::tools
