// A model that a user gives, as a stride and as the predictor's coefficients.
#pragma once

#include "auto/describe/path.hpp"
#include "peddpc/error.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

template <class T>
class GivenModel {
 public:
  /// `weights` is the matrix of the outputs' weights. `models` has one for each input, output by
  /// output.
  GivenModel(const AutoSizes& sizes, const T* scales, const T* weights, ModelList<T> models)
      : sizes_(sizes), scales_(scales), weights_(weights), models_(models) {}

  /// Whether a controller with this stride, or 0 for any, could use them. The rest relies on it.
  [[nodiscard]] Error check(int stride) const;
  /// A controller has reported them, and nobody has turned a sign since.
  [[nodiscard]] bool learned() const;

  [[nodiscard]] Path<T> path(int output, int input) const;
  /// What an output's strong paths have in common: the largest gain and the longest times.
  [[nodiscard]] Path<T> outline(int output) const;
  /// The stride that suits the outputs with a weight, and the least that covers every dead time.
  [[nodiscard]] int stride() const;
  [[nodiscard]] int least_stride() const;
  /// One for each regressor.
  void write_coefficients(int output, int stride, T* coefficients) const;

 private:
  [[nodiscard]] bool counts(int output) const {
    return weights_[output * (sizes_.outputs + 1)] > 0;
  }
  [[nodiscard]] T dead_time() const;

  const AutoSizes& sizes_;
  const T* scales_;
  const T* weights_;
  ModelList<T> models_;
};

}  // namespace peddpc::detail
