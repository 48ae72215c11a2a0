// A model on its way from a language with arrays.
#pragma once

#include <cstddef>
#include <vector>

#include "peddpc/model.hpp"

namespace peddpc::bindings {

/// `numbers` has those that describe the plant, in their order, for one path after another.
/// `stride` is that of a model that was learned, and otherwise 0.
template <class Scalar>
std::vector<BasicModel<Scalar>> models_from(const std::vector<Scalar>& numbers, int stride) {
  std::vector<BasicModel<Scalar>> models;
  for (std::size_t next = 0; next < numbers.size();) {
    BasicModel<Scalar>& model = models.emplace_back();
    detail::for_each_model_number(
        [&](const char* /*name*/, Scalar& field) { field = numbers.at(next++); }, model);
    model.fit = stride > 0 ? Fit::lags : Fit::unknown;
    model.stride = stride;
  }
  return models;
}

}  // namespace peddpc::bindings
