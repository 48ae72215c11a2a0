// What goes into the QP solver and what comes out. The solver is in <peddpc/qp.hpp>.
#pragma once

#include <cstdint>

#include "peddpc/span.hpp"

namespace peddpc {

/// minimise ½ xᵀ·hessian·x + gradientᵀx
/// subject to row_lower ≤ rows·x ≤ row_upper and lower ≤ x ≤ upper.
///
/// Equal bounds make an equality. A bound may be infinite, and an empty span means no bound.
template <class Scalar = double>
struct QpProblem {
  MatrixSpan<const Scalar> hessian;  ///< Its symmetric part must be positive definite.
  Span<const Scalar> gradient;
  MatrixSpan<const Scalar> rows;
  Span<const Scalar> row_lower;
  Span<const Scalar> row_upper;
  Span<const Scalar> lower;
  Span<const Scalar> upper;
};

struct QpOptions {
  /// The most changes of the working set. 0 means 10 × (variables + rows) + 100.
  int iteration_limit = 0;
  /// Start from the last solve's working set, if that had the same sizes and ended as `optimal` or
  /// `iteration_limit`.
  bool warm_start = false;
};

enum class QpStatus : std::uint8_t {
  optimal,
  infeasible,
  not_convex,       ///< The Hessian is indefinite, or singular to working precision.
  not_finite,       ///< A NaN anywhere, an infinity outside the bounds, or an overflow.
  iteration_limit,  ///< x is optimal for some of the constraints and breaks others.
  over_capacity,    ///< More variables or rows than the solver has memory for.
  wrong_size,       ///< The sizes of the problem's parts disagree.
  inaccurate,       ///< The precision is too low for the problem, and x breaks some constraints.
};

constexpr const char* name(QpStatus status) {
  switch (status) {
    case QpStatus::optimal: return "optimal";
    case QpStatus::infeasible: return "infeasible";
    case QpStatus::not_convex: return "not_convex";
    case QpStatus::not_finite: return "not_finite";
    case QpStatus::iteration_limit: return "iteration_limit";
    case QpStatus::over_capacity: return "over_capacity";
    case QpStatus::wrong_size: return "wrong_size";
    case QpStatus::inaccurate: return "inaccurate";
  }
  return "unknown";
}

/// The spans point into the solver and last until its next solve. They are empty unless the status
/// is `optimal`, `iteration_limit` or `inaccurate`.
///
/// hessian·x + gradient + rowsᵀ·row_multipliers + bound_multipliers = 0, so a multiplier is
/// positive at an upper bound and negative at a lower one.
template <class Scalar = double>
struct QpResult {
  QpStatus status = QpStatus::wrong_size;
  Span<const Scalar> x;
  Span<const Scalar> row_multipliers;
  Span<const Scalar> bound_multipliers;
  Scalar objective = 0;
  int iterations = 0;  ///< Changes of the working set, after the equalities and the warm start.
};

}  // namespace peddpc
