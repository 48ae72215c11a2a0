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

template <class To, class From>
BasicModel<To> converted(const BasicModel<From>& from) {
  BasicModel<To> to;
  detail::for_each_model_field(
      []<class Field>(const char*, Field& field, auto value) { field = static_cast<Field>(value); },
      to, from);
  return to;
}

}  // namespace peddpc::tools
