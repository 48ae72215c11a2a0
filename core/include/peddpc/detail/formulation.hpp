// The control problem as a table of rows, each a fixed linear function of one Hankel column. With
// d = Hα − reference, the distance of a trajectory from the wanted one, it is
//
//   minimise λα‖α‖² + ‖F·d‖² + ‖s‖²  subject to  E·d = 0,  plan(B·d + [0; s]) within its limits.
//
// The slack σ and the planned outputs are eliminated; s is what remains of their freedom to meet an
// output bound. docs/method.md derives the weights.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/linear_map.hpp"
#include "peddpc/detail/sizes.hpp"
#include "peddpc/detail/symmetric_eigen.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

/// A "plan" holds the free inputs, tick by tick, and then the planned outputs.
template <class T>
class Formulation {
 public:
  constexpr Formulation(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        input_root_(arena.reals(sizes.inputs * sizes.inputs)),
        output_root_(arena.reals(sizes.outputs * sizes.outputs)),
        output_to_row_(arena.reals(sizes.outputs * sizes.outputs)),
        row_to_output_(arena.reals(sizes.outputs * sizes.outputs)),
        output_gain_(arena.reals(sizes.outputs * sizes.outputs)),
        eigenvalues_(arena.reals(packed_size(std::max(sizes.inputs, sizes.outputs)))),
        reference_(arena.reals(sizes.column_length)),
        targets_(arena.reals(sizes.rows)) {}

  void configure(const BasicSettings<T>& settings);
  [[nodiscard]] T lambda_alpha() const { return lambda_alpha_; }

  /// Sets the reference: the last `order` samples, then the setpoint.
  void aim(const T* past_inputs, const T* past_outputs, const T* input, const T* output);
  /// The reference's rows, [E; F; B]·reference.
  [[nodiscard]] const T* targets() const { return targets_; }

  /// rows ← [E; F; B]·column.
  void rows(const T* column, T* rows) const;
  /// rows ← B·column.
  void planned_rows(const T* column, T* rows) const;
  /// column ← [E; F; B]ᵀ·weights.
  void spread(const T* weights, T* column) const;
  /// column ← Fᵀ·weights.
  void spread_costs(const T* weights, T* column) const;
  /// column ← Bᵀ·weights.
  void spread_planned(const T* weights, T* column) const;

  /// The plan, from the distances of the B rows from their targets.
  void plan(const T* distances, T* plan) const;
  /// Turns a linear function of the plan into one of those distances, and returns its constant.
  T pull_back(const T* on_plan, T* on_distances) const;

  /// Writes the whole horizon, from a plan and its column Hα, which it destroys.
  void trajectory(const T* plan, T* column, MatrixSpan<T> inputs, MatrixSpan<T> outputs) const;

 private:
  void weigh_inputs(Span<const T> weight);
  void weigh_outputs(Span<const T> weight, T lambda_sigma);
  void tabulate(T lambda_sigma);

  const Sizes& sizes_;
  T lambda_alpha_ = 0;
  // With G = (Q + λσI)⁻¹, and roots that need not be symmetric:
  T* input_root_;     ///< R^½
  T* output_root_;    ///< (λσ·Q·G)^½
  T* output_to_row_;  ///< λσ·G^½
  T* row_to_output_;  ///< G^½
  T* output_gain_;    ///< λσ·G
  T* eigenvalues_;
  LinearMap<T, 2> equalities_;
  LinearMap<T, 4> costs_;
  LinearMap<T, 2> planned_;
  LinearMap<T, 2> to_plan_;
  LinearMap<T, 2> reference_to_plan_;
  T* reference_;
  T* targets_;
};

}  // namespace peddpc::detail
