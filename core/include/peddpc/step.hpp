// What a controller returns on each tick: the next input, how it was found, and diagnostics.
#pragma once

#include <cstdint>

namespace peddpc {

enum class Status : std::uint8_t {
  not_configured,  ///< `configure` has not succeeded yet. There is no meaningful input.
  wrong_size,      ///< The arguments have the wrong sizes. Nothing changed.
  priming,         ///< The priming signal, a push or a probe: too little is known yet.
  not_exciting,    ///< The priming signal: the window's inputs are not persistently exciting.
  no_setpoint,     ///< The priming signal, or a still input: no setpoint was given.
  holding,     ///< The last input again: the plant's state is not known yet, or learning is paused.
  manual,      ///< The last input again: an operator has the plant.
  optimal,     ///< The solution of the whole problem.
  bad_sample,  ///< Optimal, but an estimate stands in for one of the last `order` samples.
  unexcited,   ///< Optimal without the exclusion constraint, neither side of which is feasible.
  iteration_limit,  ///< The best plan found within the limit, clipped to the bounds.
  infeasible,  ///< The data admits no plan. The input is its setpoint, or is held if it has none.
  numerical_failure,  ///< The arithmetic overflowed. The input is held and priming starts again.
  no_response,  ///< The outputs have not answered probes, or an actuator the plan. See `advice`.
  priming_stopped,  ///< The safe input, within the limits: priming cannot see the plant.
  tripped,          ///< The safe input, until `reset_trip`. The report's `trip` says why.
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
    case Status::no_response: return "no_response";
    case Status::priming_stopped: return "priming_stopped";
    case Status::tripped: return "tripped";
  }
  return "unknown";
}

/// What to look into when a status lasts, or "" if it needs nothing.
constexpr const char* advice(Status status) {
  switch (status) {
    case Status::not_configured: return "see what configure returned";
    case Status::wrong_size: return "pass a number for each input and each measured channel";
    case Status::not_exciting:
      return "check that the inputs reach the plant, and widen the priming range";
    case Status::no_setpoint: return "call set_setpoint";
    case Status::holding: return "check the sensors and their range, and that learning is on";
    case Status::bad_sample: return "check the sensors and their range";
    case Status::unexcited: return "lower epsilon, or move the setpoint away from the limits";
    case Status::iteration_limit: return "raise iteration_limit";
    case Status::infeasible:
      return "loosen the limits, or lengthen the horizon; with the auto method, raise output_scale "
             "or use double";
    case Status::numerical_failure: return "set the scales and the sensors' range, or use double";
    case Status::no_response:
      return "the outputs do not answer the inputs: check the wiring, the actuator's supply, the "
             "sensor's place, and that the priming range passes any dead zone; raise stride if it "
             "is set, for a slow plant or a long dead time; set input_step if the actuator rounds "
             "away what input_rate_max allows";
    case Status::priming_stopped:
      return "check the sensors, or keep the outputs within their range with priming_min and "
             "priming_max";
    case Status::tripped: return "mend what the report's trip names, and call reset_trip";
    default: return "";
  }
}

/// Why the guard has tripped.
enum class Trip : std::uint8_t {
  none,
  output_low,   ///< A reading was below `trip_min`.
  output_high,  ///< A reading was above `trip_max`.
  blind,        ///< No good sample came within `blind_limit`.
  priming,      ///< Priming went on beyond `priming_limit`.
  runaway,      ///< An output did not answer within `saturation_limit`, and has strayed.
  no_answer,    ///< The same, and it has stayed where it was.
};

constexpr const char* name(Trip trip) {
  switch (trip) {
    case Trip::none: return "none";
    case Trip::output_low: return "output_low";
    case Trip::output_high: return "output_high";
    case Trip::blind: return "blind";
    case Trip::priming: return "priming";
    case Trip::runaway: return "runaway";
    case Trip::no_answer: return "no_answer";
  }
  return "unknown";
}

/// What happened and what to look into, or "".
constexpr const char* advice(Trip trip) {
  switch (trip) {
    case Trip::output_low: return "an output was below trip_min";
    case Trip::output_high: return "an output was above trip_max";
    case Trip::blind:
      return "no good sample came within blind_limit: check the sensors and their range";
    case Trip::priming:
      return "priming went on beyond priming_limit: check that the inputs reach the plant";
    case Trip::runaway:
      return "the outputs ran away from a saturated input: check the actuator and the load";
    case Trip::no_answer:
      return "the outputs did not answer a saturated input: check the actuator, that the sensor is "
             "in its place, and that the setpoint is within reach";
    default: return "";
  }
}

/// How the loop has long been doing, whatever the status. docs/safety.md has the measures.
enum class Health : std::uint8_t {
  ok,        ///< Neither of the others.
  stalled,   ///< An output is far from its setpoint, and is getting no nearer.
  swinging,  ///< The outputs or the inputs swing by themselves, and are getting no calmer.
};

constexpr const char* name(Health health) {
  switch (health) {
    case Health::ok: return "ok";
    case Health::stalled: return "stalled";
    case Health::swinging: return "swinging";
  }
  return "unknown";
}

/// What is wrong and what to look into, or "".
constexpr const char* advice(Health health) {
  switch (health) {
    case Health::stalled:
      return "an output stays far from its setpoint: check that the setpoint is within reach, the "
             "actuator and the sensor; if the plant has changed, configure again";
    case Health::swinging:
      return "the loop keeps swinging: check output_scale, and for play in the actuator; raise "
             "move_weight, or configure again";
    default: return "";
  }
}

/// What the controller did about its knowledge of the plant.
enum class Activity : std::uint8_t {
  resting,     ///< It learned nothing: the sample told nothing new or was bad, or learning is off.
  learning,    ///< It learned from the sample.
  relearning,  ///< The plant is not as predicted, so new samples count for more than old ones.
  probing,     ///< It chose the input in order to learn from the answer.
};

constexpr const char* name(Activity activity) {
  switch (activity) {
    case Activity::resting: return "resting";
    case Activity::learning: return "learning";
    case Activity::relearning: return "relearning";
    case Activity::probing: return "probing";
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
  Activity activity = Activity::resting;
  /// It has learned enough to control. In manual mode, it can take over.
  bool ready = false;
  /// A reading was taken for a wild one, and its prediction was used instead.
  bool spike_ignored = false;
  /// The standard deviation of a usual `prediction_error` on the noisiest output, as the auto
  /// method sees it.
  Scalar noise = 0;
  /// The reason for the status `tripped`.
  Trip trip = Trip::none;
  /// The samples over which an input is held: the setting, or what the auto method has chosen.
  int stride = 1;
  /// Whether the loop is doing its job. The status only says how the input was found.
  Health health = Health::ok;
};

/// The advice that matters most: that of a trip, of the status, or else of the health.
template <class Scalar>
constexpr const char* advice(const StepReport<Scalar>& report) {
  if (report.trip != Trip::none) return advice(report.trip);
  return *advice(report.status) != '\0' ? advice(report.status) : advice(report.health);
}

template <class Scalar, class Vector>
struct BasicStep : StepReport<Scalar> {
  /// The input for the next tick: finite, and within the bounds unless it is `safe_input`.
  Vector input;
  /// a of the plane aᵀu + c = 0, with ‖a‖ = 1.
  Vector plane_normal;
};

namespace detail {

/// The input is the first of a plan.
constexpr bool is_planned(Status status) {
  return status >= Status::optimal && status <= Status::iteration_limit;
}

/// Calls `visit(name, report.field...)` for each field.
template <class Visitor, class... Reports>
constexpr void for_each_report_field(Visitor&& visit, Reports&... reports) {
  visit("status", reports.status...);
  visit("constrained", reports.constrained...);
  visit("branch", reports.branch...);
  visit("iterations", reports.iterations...);
  visit("cost", reports.cost...);
  visit("innovation", reports.innovation...);
  visit("plane_offset", reports.plane_offset...);
  visit("sample_rejected", reports.sample_rejected...);
  visit("prediction_error", reports.prediction_error...);
  visit("condition", reports.condition...);
  visit("poorly_conditioned", reports.poorly_conditioned...);
  visit("activity", reports.activity...);
  visit("ready", reports.ready...);
  visit("spike_ignored", reports.spike_ignored...);
  visit("noise", reports.noise...);
  visit("trip", reports.trip...);
  visit("stride", reports.stride...);
  visit("health", reports.health...);
}

}  // namespace detail
}  // namespace peddpc
