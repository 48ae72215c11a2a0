// A dense dual active-set solver for strictly convex quadratic programs, with no heap.
//
//   static peddpc::QpSolver</*variables*/ 20, /*rows*/ 40> solver;
//   peddpc::QpProblem<> problem;
//   problem.hessian = P;  // Eigen matrices and vectors, viewed and not copied
//   problem.gradient = q;
//   const auto result = solver.solve(problem);
#pragma once

#include <array>
#include <cstddef>

#include "peddpc/detail/dense_qp.hpp"
#include "peddpc/error.hpp"
#include "peddpc/qp_problem.hpp"

namespace peddpc {

/// The solver at a capacity chosen at run time, over memory that the caller owns.
template <class Scalar = double>
class DynamicQpSolver {
 public:
  static constexpr int kMaxVariables = 4096;
  static constexpr int kMaxRows = 65536;

  constexpr DynamicQpSolver() = default;
  DynamicQpSolver(const DynamicQpSolver&) = delete;
  DynamicQpSolver& operator=(const DynamicQpSolver&) = delete;
  ~DynamicQpSolver() = default;

  /// The memory for problems up to this size, or 0 if the size is out of range.
  static constexpr std::size_t memory_bytes(int variables, int rows) {
    if (variables < 1 || variables > kMaxVariables || rows < 0 || rows > kMaxRows) return 0;
    return detail::footprint<detail::DenseQp<Scalar>, Scalar>(variables, rows);
  }

  /// The memory may have any alignment, and must outlive the solver.
  Error configure(int variables, int rows, void* memory, std::size_t bytes);

  /// Before `configure` the capacity is zero.
  QpResult<Scalar> solve(const QpProblem<Scalar>& problem, const QpOptions& options = {});

 private:
  detail::DenseQp<Scalar>* solver_ = nullptr;
};

/// The solver with its memory inside it. It solves any problem up to its capacity.
template <int Variables, int Rows, class Scalar = double>
class QpSolver {
  static constexpr std::size_t kBytes = DynamicQpSolver<Scalar>::memory_bytes(Variables, Rows);
  static_assert(kBytes > 0, "a QpSolver takes 1 to 4096 variables and 0 to 65536 rows");

 public:
  QpResult<Scalar> solve(const QpProblem<Scalar>& problem, const QpOptions& options = {}) {
    // Not in a constructor, so that a static solver is all zeros and costs no flash.
    if (!configured_) configured_ = !solver_.configure(Variables, Rows, memory_.data(), kBytes);
    return solver_.solve(problem, options);
  }

 private:
  DynamicQpSolver<Scalar> solver_;
  bool configured_ = false;
  std::array<std::byte, kBytes> memory_{};
};

}  // namespace peddpc
