// The sizes that follow from a controller's dimensions whatever its method. Each method adds its
// own.
//
// A sample is the inputs, then the measured channels: outputs, then disturbances. A plan is the
// inputs of its free ticks, one tick after another, and then its planned outputs.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::detail {

template <class T>
class Archive;

struct Sizes : Dimensions {
  constexpr explicit Sizes(const Dimensions& dimensions) : Dimensions(dimensions) {}

  bool incremental = form == Form::incremental;
  /// The terminal inputs are the input setpoint, which is then needed.
  bool pinned = terminal == Terminal::setpoint && !incremental;
  bool bounded_outputs = output_bounds || output_faces > 0;

  int measured = outputs + disturbances;
  int channels = inputs + measured;

  // The ticks of a plan that the terminal condition leaves free.
  int input_ticks = terminal == Terminal::none ? horizon : horizon - order;
  int output_ticks = terminal == Terminal::setpoint ? horizon - order : horizon;
  /// The first output is always planned: it stands in for a bad sample.
  int planned_output_ticks = bounded_outputs ? output_ticks : 1;
  int planned_inputs = input_ticks * inputs;
  int planned_outputs = planned_output_ticks * outputs;
  int planned_rows = planned_inputs + planned_outputs;

  /// The rows on a plan: its limits, the exclusion constraint, and last the first output.
  int limit_rows = input_ticks * (inputs + input_faces) +
                   (rate_limits ? (input_ticks - 1) * inputs : 0) + output_limit_rows() + 1 +
                   outputs;

  // The least-distance problem of a tick: a method's equalities, then the rows on the plan. The
  // method's sizes fill these in, through `set_problem`.
  int qp_equalities = 0;
  int qp_dimension = 0;
  int qp_rows = 0;

  [[nodiscard]] constexpr int output_limit_rows() const {
    return output_ticks * ((output_bounds ? outputs : 0) + output_faces);
  }
  /// The numbers of a plan that have limits.
  [[nodiscard]] constexpr int limited_rows() const {
    return bounded_outputs ? planned_rows : planned_inputs;
  }
  [[nodiscard]] constexpr int exclusion_row() const { return qp_rows - outputs - 1; }

 protected:
  constexpr void set_problem(int equalities, int dimension) {
    qp_equalities = equalities;
    qp_dimension = dimension;
    qp_rows = equalities + limit_rows;
  }
};

}  // namespace peddpc::detail
