// A general QP as a least-distance problem. With hessian = UᵀDU and z = D^½·U·x, the cost is
// ½‖z − centre‖² plus a constant. The simple bounds are the first rows.
//
// A steep penalty puts the centre far away, and rounding at that distance swamps the solution. Its
// rows are then pinned as equalities, their multipliers are taken out of the gradient, and the
// problem is solved again from a centre nearby.
#pragma once

#include <optional>

#include "peddpc/detail/active_set.hpp"
#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/triangular_factor.hpp"
#include "peddpc/qp_problem.hpp"

namespace peddpc::detail {

template <class T>
class DenseQp final : Constraints<T> {
 public:
  constexpr DenseQp(Arena<T>& arena, int max_variables, int max_rows)
      : problem_(arena, this, max_variables, max_variables + max_rows),
        max_variables_(max_variables),
        max_rows_(max_rows),
        hessian_(arena.kept, max_variables),
        roots_(arena.kept.take(max_variables)),
        x_(arena.kept.take(max_variables)),
        normal_(arena.kept.take(max_variables)),
        multipliers_(arena.kept.take(max_variables + max_rows)),
        pinned_(arena.kept.take(max_variables + max_rows)),
        values_(arena.kept.take(max_variables + max_rows)),
        guess_(arena.integers.take(max_variables + max_rows)),
        solver_(arena, max_variables, max_variables + max_rows) {}

  QpResult<T> solve(const QpProblem<T>& problem, const QpOptions& options);

 private:
  void evaluate(const T* z, int rows, T* values) override;
  void add_normals(T* weights, T* z) override;
  void normals(Span<const int> rows, int first, const Rows<T>& out) override;

  [[nodiscard]] std::optional<QpStatus> check_sizes(const QpProblem<T>& problem) const;
  std::optional<QpStatus> read_constraints(const QpProblem<T>& problem);
  std::optional<QpStatus> factorise(MatrixSpan<const T> hessian);
  void add_row(int row, T weight, T* vector) const;
  void transform(T* vector) const;
  Outcome solve_from(const QpProblem<T>& problem, const int* guess, int limit, int& iterations);
  Outcome polish(const QpProblem<T>& problem, int limit, int& iterations);
  bool settle();
  [[nodiscard]] bool centre_is_far() const;
  void pin();
  [[nodiscard]] bool pins_hold(const QpProblem<T>& problem) const;
  QpResult<T> solution(const QpProblem<T>& problem, QpStatus status);

  LeastDistanceProblem<T> problem_;
  int max_variables_;
  int max_rows_;
  MatrixSpan<const T> matrix_;  ///< The rows of the problem being solved.
  TriangularFactor<T> hessian_;
  T* roots_;  ///< D^−½.
  T* x_;
  T* normal_;
  T* multipliers_;
  T* pinned_;  ///< The part of each multiplier that has gone into the gradient.
  T* values_;  ///< Work space.
  int* guess_;
  bool has_guess_ = false;
  ActiveSetSolver<T> solver_;
};

}  // namespace peddpc::detail
