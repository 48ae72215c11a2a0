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
class Planner {
 public:
  constexpr Planner(Arena<T>& arena, const Sizes& sizes, const Formulation<T>& formulation,
                    const InputSet<T>& inputs, const Limits<T>& limits, ActiveSetSolver<T>& solver)
      : sizes_(sizes),
        formulation_(formulation),

        inputs_(inputs),
        limits_(limits),
        solver_(solver),
        problem_(arena, nullptr, sizes.qp_dimension, sizes.qp_rows),
        first_(arena.kept.take(sizes.inputs + sizes.outputs)),

        x_(arena.kept.take(sizes.qp_dimension)),
        guess_(arena.integers.take(sizes.qp_rows)) {}

  /// 0 chooses a limit from the sizes.
  void configure(int iteration_limit);
  /// The next solve starts cold.
  void forget();

  /// Plans for the formulation's targets. With a plane, whose normal the limits must have too, the
  /// first input keeps its margin from it. Fills in the report's status, branch, iterations and
  /// cost.
  void solve(SlidingFactor<T>& factor, const T* terminal_input, const Plane<T>* plane,
             StepReport<T>& report);

  // The last plan that was found.
  [[nodiscard]] const T* first_input() const { return first_; }
  [[nodiscard]] T* first_output() const { return first_ + sizes_.inputs; }
  [[nodiscard]] const T* x() const { return x_; }
  /// Its working set, as a state for each row.
  [[nodiscard]] int* guess() const { return guess_; }

 private:
  Status branch(const Plane<T>& plane, T distance, StepReport<T>& report);
  void accept(StepReport<T>& report);

  const Sizes& sizes_;
  const Formulation<T>& formulation_;

  const InputSet<T>& inputs_;
  const Limits<T>& limits_;
  ActiveSetSolver<T>& solver_;
  LeastDistanceProblem<T> problem_;
  int iteration_limit_ = 0;
  T least_cost_ = 0;  ///< At the centre.
  T* first_;

  T* x_;
  int* guess_;
};

}  // namespace peddpc::detail
