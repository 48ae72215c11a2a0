// What a controller has learned of its plant, as values that own their numbers.
#pragma once

#include <vector>

#include "io/arrays.hpp"
#include "peddpc/model.hpp"

namespace peddpc::tools {

/// One for each input, output by output.
using Paths = std::vector<BasicModel<double>>;

/// It is empty if nothing has been learned.
struct PlantModel {
  Paths paths;
  Matrix responses;  ///< Each path's step response, with a number a stride.
};

}  // namespace peddpc::tools
