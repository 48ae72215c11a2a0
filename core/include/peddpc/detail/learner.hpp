// All that the controller has learned: the window, and the two factors that slide with it.
#pragma once

#include "peddpc/detail/column_factor.hpp"
#include "peddpc/detail/excitation.hpp"
#include "peddpc/detail/row_factor.hpp"
#include "peddpc/detail/window.hpp"

namespace peddpc::detail {

template <class T>
class Learner {
 public:
  constexpr Learner(Arena<T>& arena, const Sizes& sizes, const Units<T>& units,
                    const Formulation<T>& formulation, const Limits<T>& limits)
      : sizes_(sizes),
        units_(units),
        formulation_(formulation),
        window_(arena, sizes),
        by_columns_(arena, sizes, window_, formulation, limits),
        by_rows_(arena, sizes, window_, formulation, limits),
        factor_(sizes.by_rows ? static_cast<SlidingFactor<T>&>(by_rows_) : by_columns_),
        plan_(arena.scratch.take(sizes.planned_rows)),
        excitation_(arena.next_part(), sizes, units, window_),
        scaled_(arena.kept.take(sizes.channels)) {}

  /// Empties the window. `magnitude` is the size of the scaled inputs to come.
  void forget(T magnitude);
  /// `previous` is the sample before, or null if that was not measured. With `assess`, it also
  /// renews `Excitation::exciting`.
  void learn(const T* sample, const T* previous, bool assess);
  void gap() { window_.gap(); }
  /// Factors the window afresh, for new weights: as much work as one tick for each column.
  void refactor();

  /// The size of a recording's scaled inputs, if its last window is exciting, and otherwise 0. It
  /// changes nothing.
  T appraise(MatrixSpan<const T> inputs);

  /// The plan at a point of the last problem, over the whole horizon.
  void trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  [[nodiscard]] bool full() const { return window_.full(); }
  [[nodiscard]] bool ready() const { return full() && excitation_.exciting(); }
  [[nodiscard]] constexpr SlidingFactor<T>& factor() { return factor_; }
  [[nodiscard]] constexpr Excitation<T>& excitation() { return excitation_; }

 private:
  const Sizes& sizes_;
  const Units<T>& units_;
  const Formulation<T>& formulation_;
  Window<T> window_;
  ColumnFactor<T> by_columns_;
  RowFactor<T> by_rows_;
  SlidingFactor<T>& factor_;
  T* plan_;
  Excitation<T> excitation_;
  T magnitude_ = 0;
  T* scaled_;
};

}  // namespace peddpc::detail
