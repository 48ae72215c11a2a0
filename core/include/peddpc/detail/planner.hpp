// Solves one tick's problem: the limits as rows on the plan, a warm start from the last tick, and
// the two branches of the exclusion constraint.
#pragma once

#include "peddpc/detail/active_set.hpp"
#include "peddpc/detail/box.hpp"
#include "peddpc/detail/excitation.hpp"
#include "peddpc/detail/formulation.hpp"
#include "peddpc/detail/sliding_factor.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

/// The QP's rows are the factor's equalities, one for each bounded entry of the plan, and last the
/// exclusion constraint.
template <class T>
class Planner final : LeastDistanceProblem<T> {
 public:
  static constexpr int bounded_rows(const Sizes& sizes) {
    return sizes.output_bounds ? sizes.planned_rows : sizes.planned_inputs;
  }
  static constexpr int qp_rows(const Sizes& sizes) {
    return sizes.qp_equalities + bounded_rows(sizes) + 1;
  }
  static constexpr int qp_rank(const Sizes& sizes) {
    return std::min(sizes.qp_dimension, sizes.qp_equalities + bounded_rows(sizes));
  }

  constexpr Planner(Arena<T>& arena, const Sizes& sizes, const Formulation<T>& formulation,
                    SlidingFactor<T>& factor, ActiveSetSolver<T>& solver)
      : LeastDistanceProblem<T>(arena, sizes.qp_dimension, qp_rows(sizes)),
        sizes_(sizes),
        formulation_(formulation),
        factor_(factor),
        solver_(solver),
        distances_(arena.reals(sizes.planned_rows)),
        trial_(arena.reals(sizes.planned_rows)),
        on_plan_(arena.reals(sizes.planned_rows)),
        plan_(arena.reals(sizes.planned_rows)),
        x_(arena.reals(sizes.qp_dimension)),
        guess_(arena.integers(qp_rows(sizes))) {}

  /// 0 chooses a limit from the sizes.
  void configure(int iteration_limit);
  /// The next solve starts cold.
  void forget();

  /// Plans for the formulation's reference. With a plane, the first input stays `epsilon` from it.
  /// Fills in the report's status, branch, iterations and cost.
  void solve(const Box<T>& inputs, const Box<T>& outputs, const Plane<T>* plane, T epsilon,
             StepReport<T>& report);

  // The last plan that was found.
  [[nodiscard]] const T* first_input() const { return plan_; }
  [[nodiscard]] const T* first_output() const { return plan_ + sizes_.planned_inputs; }
  void trajectory(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

 private:
  T normal(int row, T* normal) override;
  T evaluate(const T* x, T* values) override;

  void set_limits(const Box<T>& box, int first_row, int ticks);
  Status branch(const Box<T>& inputs, T epsilon, StepReport<T>& report);
  void accept(StepReport<T>& report);
  [[nodiscard]] T distance_from_plane(const T* plan) const;

  const Sizes& sizes_;
  const Formulation<T>& formulation_;
  SlidingFactor<T>& factor_;
  ActiveSetSolver<T>& solver_;
  int iteration_limit_ = 0;
  const Plane<T>* plane_ = nullptr;
  T least_cost_ = 0;  ///< At the centre.
  T* distances_;
  T* trial_;  ///< The plan at the solver's last point.
  T* on_plan_;
  T* plan_;
  T* x_;
  int* guess_;
};

}  // namespace peddpc::detail
