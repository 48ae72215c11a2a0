// What a controller returns on each tick: the next input, how it was found, and diagnostics.
#pragma once

#include <cstdint>

namespace peddpc {

enum class Status : std::uint8_t {
  not_configured,  ///< `configure` has not succeeded yet. There is no meaningful input.
  wrong_size,      ///< The arguments have the wrong sizes. Nothing changed.
  priming,         ///< The priming signal: the window is not full yet.
  not_exciting,    ///< The priming signal: the window's inputs are not persistently exciting.
  no_setpoint,     ///< The priming signal: the window is ready, but no setpoint was given.
  holding,     ///< The last input again: the plant's state is not known yet, or learning is paused.
  manual,      ///< The last input again: an operator has the plant.
  optimal,     ///< The solution of the whole problem.
  bad_sample,  ///< Optimal, but a prediction stands in for one of the last `order` samples.
  unexcited,   ///< Optimal without the exclusion constraint, neither side of which is feasible.
  iteration_limit,  ///< The best plan found within the limit, clipped to the bounds.
  infeasible,  ///< The data admits no plan. The input is its setpoint, or is held if it has none.
  numerical_failure,  ///< The arithmetic overflowed. The input is held and priming starts again.
};

constexpr const char* name(Status status) {
  switch (status) {
    case Status::not_configured: return "not_configured";
    case Status::wrong_size: return "wrong_size";
    case Status::priming: return "priming";
    case Status::not_exciting: return "not_exciting";
    case Status::no_setpoint: return "no_setpoint";
    case Status::holding: return "holding";
    case Status::manual: return "manual";
    case Status::optimal: return "optimal";
    case Status::bad_sample: return "bad_sample";
    case Status::unexcited: return "unexcited";
    case Status::iteration_limit: return "iteration_limit";
    case Status::infeasible: return "infeasible";
    case Status::numerical_failure: return "numerical_failure";
  }
  return "unknown";
}

/// The side of the plane aᵀu + c = 0 to which the exclusion constraint pushed the input.
enum class Branch : std::int8_t {
  below = -1,  ///< aᵀu + c ≤ −ε
  none = 0,    ///< The constraint did not move the input.
  above = 1,   ///< aᵀu + c ≥ ε
};

/// The part of a step whose size does not depend on the shape.
template <class Scalar>
struct StepReport {
  Status status = Status::not_configured;
  /// The exclusion constraint was part of the problem, binding or not.
  bool constrained = false;
  Branch branch = Branch::none;
  /// Changes of the QP's working set, over both branches.
  int iterations = 0;
  /// The plan's cost in the paper's objective, or 0 without a plan.
  Scalar cost = 0;
  /// How much of the input the window could not predict from its own past, in the least excited
  /// direction and in the units of epsilon. It is 0, as is the plane, on a tick that does not
  /// learn.
  Scalar innovation = 0;
  /// c of the plane aᵀu + c = 0 of nonexciting inputs.
  Scalar plane_offset = 0;
  /// This step's sample was not finite or out of the sensors' range, and was not learned from.
  bool sample_rejected = false;
  /// The largest distance of this step's outputs from the last plan, over their scales.
  Scalar prediction_error = 0;
  /// A lower estimate of the condition number of the factored problem, or 0 without a plan.
  Scalar condition = 0;
  /// The condition is too high for this precision, and tracking suffers.
  bool poorly_conditioned = false;
};

template <class Scalar, class Vector>
struct BasicStep : StepReport<Scalar> {
  /// The input for the next tick: finite and within the bounds.
  Vector input;
  /// a of the plane aᵀu + c = 0, with ‖a‖ = 1.
  Vector plane_normal;
};

namespace detail {

/// Calls `visit(report.field...)` for each field.
template <class Visitor, class... Reports>
constexpr void for_each_report_field(Visitor&& visit, Reports&... reports) {
  visit(reports.status...);
  visit(reports.constrained...);
  visit(reports.branch...);
  visit(reports.iterations...);
  visit(reports.cost...);
  visit(reports.innovation...);
  visit(reports.plane_offset...);
  visit(reports.sample_rejected...);
  visit(reports.prediction_error...);
  visit(reports.condition...);
  visit(reports.poorly_conditioned...);
}

}  // namespace detail
}  // namespace peddpc
