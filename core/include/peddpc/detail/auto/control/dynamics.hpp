// The predictor as a state-space model, x⁺ = A·x + B·move, which chains it over many ticks.
//
// The state has `lags` groups of a number an output: what the past adds to their changes on the
// next tick, on the one after, and so on. The last group fades as a tail does. The outputs' errors
// follow. So A is a shift and a few dense columns, and the state's size ignores the inputs and the
// disturbances.
#pragma once

#include "peddpc/detail/auto/estimate/predictor.hpp"
#include "peddpc/detail/least_distance.hpp"

namespace peddpc::detail {

/// All its signals are scaled, and its vectors are padded with zeros.
template <class T>
class Dynamics {
 public:
  constexpr Dynamics(Arena<T>& arena, const AutoSizes& sizes)
      : sizes_(sizes),
        rows_(arena.kept.take(sizes.states, sizes.channels + sizes.inputs)),
        response_(arena.scratch.take((2 * sizes.lags - 1) * sizes.outputs)) {}

  void update(const Predictor<T>& predictor, const T* gains);

  /// The state after a column's past, but for the errors.
  void observe(const T* column, T* state) const;
  /// The same for far less, from the state after the column before.
  void follow(const T* column, T* state) const;
  /// Moves a state on by a tick. `drive` has room for a number an output, and then the moves.
  void advance(T* state, T* drive) const;
  /// The change of an output that `advance` would bring.
  [[nodiscard]] T change(int output, const T* state, const T* moves) const;
  /// to ← Aᵀ·from, given its product with A's dense column for each output. They may be the same.
  void pull_back(const T* from, const T* products, T* to) const;
  /// The part of that which is a shift: from the second group on, up to an entry before the errors.
  void shift_back(const T* from, int end, T* to) const;

  /// A's column for each output's next change, and then B's.
  [[nodiscard]] Rows<const T> columns() const {
    return {row(sizes_.drivers), padded(sizes_.states), sizes_.outputs + sizes_.inputs,
            padded(sizes_.states)};
  }
  [[nodiscard]] int first_tail() const { return sizes_.outputs * sizes_.order; }
  [[nodiscard]] int first_error() const { return sizes_.outputs * sizes_.lags; }

 private:
  [[nodiscard]] T* row(int i) const { return rows_ + i * padded(sizes_.states); }
  /// The drivers come first, and then the outputs.
  [[nodiscard]] int channel_of(int row) const {
    return row < sizes_.drivers ? sizes_.channel_of(row) : row - sizes_.disturbances;
  }
  void shift(T* state) const;

  const AutoSizes& sizes_;
  /// What a change of each channel adds to the state, and then B's columns. So the outputs' rows
  /// are A's.
  T* rows_;
  T* response_;  ///< One channel's row, continued until the change has left the past.
};

}  // namespace peddpc::detail
