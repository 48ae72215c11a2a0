// The [plant] table.
#pragma once

#include <memory>

#include "plant/plant.hpp"
#include "scenario/table.hpp"

namespace peddpc::tools {

/// Reads `kind` and that kind's keys, and refuses any key not yet marked as known.
std::unique_ptr<Plant> read_plant(Table& table);

}  // namespace peddpc::tools
