// Solves one tick's problem: the limits, a warm start from the last tick, and the two branches of
// the exclusion constraint.
#pragma once

#include "peddpc/detail/active_set.hpp"
#include "peddpc/detail/formulation.hpp"
#include "peddpc/detail/input_set.hpp"
#include "peddpc/detail/limits.hpp"
#include "peddpc/detail/plane.hpp"
#include "peddpc/detail/sliding_factor.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

template <class T>
class Planner final : LeastDistanceProblem<T> {
 public:
  constexpr Planner(Arena<T>& arena, const Sizes& sizes, const Formulation<T>& formulation,
                    SlidingFactor<T>& factor, const InputSet<T>& inputs, const Limits<T>& limits,
                    ActiveSetSolver<T>& solver)
      : LeastDistanceProblem<T>(arena, sizes.qp_dimension, sizes.qp_rows),
        sizes_(sizes),
        formulation_(formulation),
        factor_(factor),
        inputs_(inputs),
        limits_(limits),
        solver_(solver),
        distances_(arena.reals(sizes.planned_rows)),
        trial_(arena.reals(sizes.planned_rows)),
        on_plan_(arena.reals(sizes.planned_rows)),
        plan_(arena.reals(sizes.planned_rows)),
        x_(arena.reals(sizes.qp_dimension)),
        guess_(arena.integers(sizes.qp_rows)) {}

  /// 0 chooses a limit from the sizes.
  void configure(int iteration_limit);
  /// The next solve starts cold.
  void forget();

  /// Plans for the formulation's targets. With a plane, the first input keeps its margin from it.
  /// Fills in the report's status, branch, iterations and cost.
  void solve(const T* terminal_input, const Plane<T>* plane, StepReport<T>& report);

  // The last plan that was found.
  [[nodiscard]] const T* first_input() const { return plan_; }
  [[nodiscard]] const T* first_output() const { return plan_ + sizes_.planned_inputs; }
  void trajectory(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

 private:
  T normal(int row, T* normal) override;
  T evaluate(const T* x, T* values) override;

  Status branch(StepReport<T>& report);
  void accept(StepReport<T>& report);
  [[nodiscard]] T distance_from_plane(const T* plan) const;

  const Sizes& sizes_;
  const Formulation<T>& formulation_;
  SlidingFactor<T>& factor_;
  const InputSet<T>& inputs_;
  const Limits<T>& limits_;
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
