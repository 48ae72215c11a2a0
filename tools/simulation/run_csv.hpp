// The lines of a run file. Numbers have the fewest digits that read back exactly.
#pragma once

#include <string>

#include "peddpc/shape.hpp"
#include "simulation/tick.hpp"

namespace peddpc::tools {

std::string run_csv_header(const Dimensions& dimensions);
std::string run_csv_row(const Tick& tick);

}  // namespace peddpc::tools
