// A general QP as a least-distance problem. With hessian = UᵀDU and z = D^½·U·x, the cost is
// ½‖z − centre‖² plus a constant. The simple bounds are the first rows.
#pragma once

#include <optional>

#include "peddpc/detail/active_set.hpp"
#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/triangular_factor.hpp"
#include "peddpc/qp_problem.hpp"

namespace peddpc::detail {

template <class T>
class DenseQp final : LeastDistanceProblem<T> {
 public:
  constexpr DenseQp(Arena<T>& arena, int max_variables, int max_rows)
      : LeastDistanceProblem<T>(arena, max_variables, max_variables + max_rows),
        max_variables_(max_variables),
        max_rows_(max_rows),
        hessian_(arena, max_variables),
        roots_(arena.reals(max_variables)),
        x_(arena.reals(max_variables)),
        multipliers_(arena.reals(max_variables + max_rows)),
        guess_(arena.integers(max_variables + max_rows)),
        solver_(arena, max_variables, max_variables + max_rows, max_variables) {}

  QpResult<T> solve(const QpProblem<T>& problem, const QpOptions& options);

 private:
  T normal(int row, T* normal) override;
  T evaluate(const T* z, T* values) override;

  [[nodiscard]] std::optional<QpStatus> check_sizes(const QpProblem<T>& problem) const;
  std::optional<QpStatus> read_constraints(const QpProblem<T>& problem);
  std::optional<QpStatus> factorise(MatrixSpan<const T> hessian);
  void transform(T* vector) const;
  QpResult<T> solution(const QpProblem<T>& problem, QpStatus status);

  int max_variables_;
  int max_rows_;
  MatrixSpan<const T> matrix_;  ///< The rows of the problem being solved.
  TriangularFactor<T> hessian_;
  T* roots_;  ///< D^−½.
  T* x_;
  T* multipliers_;
  int* guess_;
  bool has_guess_ = false;
  ActiveSetSolver<T> solver_;
};

}  // namespace peddpc::detail
