// The keys of a [plant] that is given as transfer functions.
#pragma once

#include <memory>

#include "plant/plant.hpp"
#include "scenario/table.hpp"

namespace peddpc::tools {

/// Each refuses any key not yet marked as known.
std::unique_ptr<Plant> read_continuous_transfer_plant(Table& table);
std::unique_ptr<Plant> read_discrete_transfer_plant(Table& table);

}  // namespace peddpc::tools
