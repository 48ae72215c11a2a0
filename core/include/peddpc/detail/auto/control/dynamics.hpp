// The predictor as a state-space model, x⁺ = A·x + B·move, which chains it over many ticks.
//
// For each output the state has `lags` numbers: what the past adds to its change on the next tick,
// on the one after, and so on. The last fades as a tail does. The outputs' errors follow. So A is a
// shift and a few dense columns, and the state's size ignores the inputs and the disturbances.
#pragma once

#include "peddpc/detail/auto/estimate/predictor.hpp"
#include "peddpc/detail/least_distance.hpp"

namespace peddpc::detail {

/// All its signals are scaled, and its vectors are padded with zeros.
template <class T>
class Dynamics {
 public:
  constexpr Dynamics(Bank<T>& bank, const AutoSizes& sizes)
      : sizes_(sizes),
        responses_(bank.take(response_length() * sizes.channels * sizes.outputs)),
        columns_(bank.take(sizes.states, sizes.outputs + sizes.inputs)) {}

  void update(const Predictor<T>& predictor, const T* gains);

  /// The state after a column's past, but for the errors.
  void observe(const T* column, T* state) const;
  /// Moves a state on by a tick. `drive` has room for a number an output, and then the moves.
  void advance(T* state, T* drive) const;
  /// The change of an output that `advance` would bring.
  [[nodiscard]] T change(int output, const T* state, const T* moves) const;
  /// to ← Aᵀ·from, given its product with A's dense column for each output. They may be the same.
  void pull_back(const T* from, const T* products, int product_stride, T* to) const;

  /// A's column for each output's next change, and then B's.
  [[nodiscard]] Rows<const T> columns() const {
    return {columns_, padded(sizes_.states), sizes_.outputs + sizes_.inputs, padded(sizes_.states)};
  }
  [[nodiscard]] int first_error() const { return sizes_.outputs * sizes_.lags; }

 private:
  /// What a change of a channel adds to an output's, 1 to this many ticks later.
  [[nodiscard]] constexpr int response_length() const { return 2 * sizes_.lags - 1; }
  [[nodiscard]] T* response(int channel, int output) const {
    return responses_ + (channel * sizes_.outputs + output) * response_length();
  }

  const AutoSizes& sizes_;
  T* responses_;
  T* columns_;
};

}  // namespace peddpc::detail
