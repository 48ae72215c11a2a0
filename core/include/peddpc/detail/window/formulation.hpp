// The control problem as a table of rows, each a fixed linear function of one Hankel column:
//
//   minimise λα‖α‖² + ‖F·Hα − f‖² + ‖s‖²   subject to   E·Hα = e,
//
// with limits on the plan, which is the reference plus a fixed function of the distances
// B·Hα − b + [0; s]. The slack σ is eliminated, and s is what remains of it; see Weights. The
// targets e, f and b are the same rows of a column that holds the past and then the reference.
#pragma once

#include "peddpc/detail/planning/linear_map.hpp"
#include "peddpc/detail/signals/units.hpp"
#include "peddpc/detail/window/past.hpp"
#include "peddpc/detail/window/sizes.hpp"
#include "peddpc/detail/window/weights.hpp"

namespace peddpc::detail {

/// A plan holds the free inputs, tick by tick, and then the planned outputs, in the plant's units.

template <class T>
class Formulation {
 public:
  constexpr Formulation(Arena<T>& arena, const WindowSizes& sizes, const Units<T>& units)
      : sizes_(sizes),
        units_(units),
        weights_(arena, sizes),
        origin_(arena.kept.take(sizes.channels)),
        reference_(arena.kept.take(sizes.column_length)),
        wanted_plan_(arena.kept.take(sizes.planned_rows)),
        targets_(arena.kept.take(sizes.rows)) {}

  void configure(const BasicSettings<T>& settings);
  [[nodiscard]] const Weights<T>& weights() const { return weights_; }

  /// Sets the targets. The references have a column a tick, and the last one holds; without any for
  /// the inputs, they aim at their origin. `terminal_input` is for sizes that pin it, or else null.
  void aim(const Past<T>& past, MatrixSpan<const T> inputs, MatrixSpan<const T> outputs,
           const T* terminal_input);
  /// [e; f; b].
  [[nodiscard]] const T* targets() const { return targets_; }

  /// rows ← [E; F; B]·column. It leaves the column as levels, even where the window holds changes.
  void rows(T* column, T* rows) const;

  /// column ← [E; F; B]ᵀ·weights. A null part counts as zero.
  void spread(const T* equalities, const T* costs, const T* planned, T* column) const;

  /// The plan at these distances from the targets b.
  void plan(const T* distances, T* plan) const;
  /// How the plan changes with the distances.
  void plan_change(const T* distances, T* change) const;
  /// The transpose of `plan_change`.
  void pull_back(const T* on_plan, T* on_distances) const;

  /// Writes the whole horizon, from a plan and the levels of its column Hα.
  void trajectory(const T* plan, const T* levels, MatrixSpan<T> inputs,
                  MatrixSpan<T> outputs) const;

 private:
  struct Range {
    int first = 0;
    int count = 0;
  };

  void tabulate_equalities();
  void tabulate_costs();
  void tabulate_plan();
  void to_levels(T* column) const;
  void from_levels(T* column) const;
  void apply(const T* levels, T* rows) const;
  void free_output(const T* levels, int tick, T* output) const;

  [[nodiscard]] T wanted(int tick, int channel) const;

  const WindowSizes& sizes_;
  const Units<T>& units_;
  Weights<T> weights_;
  LinearMap<T, 4> equalities_;
  LinearMap<T, 9> costs_;
  LinearMap<T, 2> planned_;
  LinearMap<T, 2> to_plan_;
  // Rows on changes, whose target is zero even where the reference moves.
  Range still_equalities_;
  Range still_costs_;
  T* origin_;
  T* reference_;
  T* wanted_plan_;
  T* targets_;
};

}  // namespace peddpc::detail
