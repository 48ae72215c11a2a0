// The lines of a run file. Numbers have the fewest digits that read back exactly.
#pragma once

#include <string>

#include "scenario/scenario.hpp"
#include "simulation/tick.hpp"

namespace peddpc::tools {

std::string run_csv_header(const Scenario& scenario);
std::string run_csv_row(const Scenario& scenario, const Tick& tick);

}  // namespace peddpc::tools
