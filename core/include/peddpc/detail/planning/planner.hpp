// Solves one tick's problem: the limits, a warm start from the last tick, and the two branches of
// the exclusion constraint. A method supplies the problem's centre, equalities and normals.
#pragma once

#include <cstdint>
#include <limits>

#include "peddpc/detail/active_set.hpp"
#include "peddpc/detail/planning/input_set.hpp"
#include "peddpc/detail/planning/limits.hpp"
#include "peddpc/detail/planning/plane.hpp"
#include "peddpc/step.hpp"

namespace peddpc::detail {

/// What a method knows of the ticks to come. The next output outlasts a retune or a snapshot.
enum class Foresight : std::uint8_t { none, next_output, plan };

/// Beyond this condition number, fewer than about three digits of a plan are sure.
template <class T>
constexpr T kMaxCondition = static_cast<T>(1e-3) / std::numeric_limits<T>::epsilon();

template <class T>
class Planner {
 public:
  constexpr Planner(Arena<T>& arena, const Sizes& sizes, InputSet<T>& inputs,
                    const Limits<T>& limits)
      : sizes_(sizes),
        inputs_(inputs),
        limits_(limits),
        solver_(arena, sizes.qp_dimension, sizes.qp_rows, sizes.outputs),
        problem_(arena, nullptr, sizes.qp_dimension, sizes.qp_rows),
        first_(arena.kept.take(sizes.inputs + sizes.outputs)),
        x_(arena.kept.take(sizes.qp_dimension)),
        guess_(arena.integers.take(sizes.qp_rows)) {}

  /// See `Tableau::spare`. Nothing else may take scratch memory before the next part.
  [[nodiscard]] constexpr int spare() const { return solver_.spare(); }

  /// 0 chooses a limit from the sizes.
  void configure(int iteration_limit);
  /// The next solve starts cold.
  void forget();

  /// Reports this tick's plane, if there is one. It becomes a constraint if excitation `is_short`
  /// and it meets the allowed inputs.
  void consider(const Plane<T>& plane, bool is_short, StepReport<T>& report);

  /// For the method to write the centre and the bounds of its equalities.
  [[nodiscard]] constexpr LeastDistanceProblem<T>& problem() { return problem_; }
  /// `least_cost` is that at the centre. If the report is `constrained`, the first input keeps its
  /// margin from the plane. Fills in the report's status, branch, iterations and cost, and returns
  /// whether there is a plan.
  bool solve(Constraints<T>& normals, T least_cost, const T* terminal_input, const Plane<T>& plane,
             StepReport<T>& report);
  /// In place of that, where no limit can be reached from a centre of zero with this first input.
  void take_centre(const T* first_input, T cost, StepReport<T>& report);

  // The last plan that was found.
  [[nodiscard]] const T* first_input() const { return first_; }
  [[nodiscard]] T* first_output() const { return first_ + sizes_.inputs; }
  [[nodiscard]] const T* x() const { return x_; }
  /// Its working set, as a state for each row.
  [[nodiscard]] constexpr int* guess() const { return guess_; }

 private:
  Status branch(const Plane<T>& plane, T distance, StepReport<T>& report);
  void accept(StepReport<T>& report);

  const Sizes& sizes_;
  InputSet<T>& inputs_;
  const Limits<T>& limits_;
  ActiveSetSolver<T> solver_;
  LeastDistanceProblem<T> problem_;
  int iteration_limit_ = 0;
  T* first_;
  T* x_;
  int* guess_;
};

}  // namespace peddpc::detail
