// A model on its way from a language with arrays.
#pragma once

#include <cstddef>
#include <vector>

#include "peddpc/model.hpp"

namespace peddpc::bindings {

/// `numbers` has those that `start_from` reads, in their order, for one path after another.
template <class Scalar>
std::vector<BasicModel<Scalar>> models_from(const std::vector<Scalar>& numbers) {
  std::vector<BasicModel<Scalar>> models;
  for (std::size_t next = 0; next < numbers.size();) {
    detail::for_each_model_number(
        [&](const char* /*name*/, Scalar& field) { field = numbers.at(next++); },
        models.emplace_back());
  }
  return models;
}

}  // namespace peddpc::bindings
