// Every size that follows from a controller's dimensions.
//
// A sample is the inputs, then the measured channels: outputs, then disturbances. A column of the
// Hankel matrix is `depth` ticks of inputs, `depth` ticks of measured channels and a constant 1,
// each part padded. Its first `order` ticks stand for the past, and the rest for the plan.
#pragma once

#include <algorithm>
#include <cstdint>

#include "peddpc/detail/arena.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::detail {

template <class T>
class Archive;

struct Sizes : Dimensions {
  constexpr explicit Sizes(const Dimensions& dimensions) : Dimensions(dimensions) {}

  bool incremental = form == Form::incremental;
  bool affine = form == Form::affine;
  bool steady = terminal == Terminal::steady;
  /// The terminal inputs are the input setpoint, which is then needed.
  bool pinned = terminal == Terminal::setpoint && !incremental;
  bool bounded_outputs = output_bounds || output_faces > 0;

  int measured = outputs + disturbances;
  int channels = inputs + measured;
  /// The incremental form stores changes, of which a window has one fewer and a past needs one
  /// more.
  int stored_window = window - (incremental ? 1 : 0);
  int past_ticks = order + (incremental ? 1 : 0);

  int depth = horizon + order;                 ///< Ticks in a column.
  int excitation_order = horizon + 2 * order;  ///< The paper's L.
  int columns = stored_window - depth + 1;
  /// The window's ring has room for this many seams, each of which takes L − 1 samples more.
  static constexpr int kSeams = 3;
  int ring_capacity = stored_window + kSeams * (excitation_order - 1) + 1;
  int max_runs = ring_capacity / depth + 2;
  int measured_start = padded(inputs * depth);
  int one_start = measured_start + padded(measured * depth);
  int column_length = one_start + padded(1);

  // The ticks of a plan that the terminal condition leaves free, and those that have a weight.
  int input_ticks = terminal == Terminal::none ? horizon : horizon - order;
  int output_ticks = terminal == Terminal::setpoint ? horizon - order : horizon;
  int weighted_input_ticks = incremental ? 0 : output_ticks;
  int weighted_move_ticks = !incremental && !move_weight ? 0 : input_ticks + (pinned ? 1 : 0);
  int terminal_ticks = terminal == Terminal::none ? 0 : order;
  /// The first output is always planned: it stands in for a bad sample.
  int planned_output_ticks = bounded_outputs ? output_ticks : 1;

  int equality_rows = (order + terminal_ticks) * inputs + (affine ? 1 : 0);
  int cost_rows = (order + terminal_ticks + output_ticks + (steady ? 1 : 0)) * outputs +
                  depth * disturbances + (weighted_input_ticks + weighted_move_ticks) * inputs;
  int planned_inputs = input_ticks * inputs;
  int planned_outputs = planned_output_ticks * outputs;
  int planned_rows = planned_inputs + planned_outputs;
  int first_planned_row = equality_rows + cost_rows;
  int rows = first_planned_row + planned_rows;

  /// The rows on a plan: its limits, the exclusion constraint, and last the first output.
  int limit_rows = input_ticks * (inputs + input_faces) +
                   (rate_limits ? (input_ticks - 1) * inputs : 0) +
                   output_ticks * ((output_bounds ? outputs : 0) + output_faces) + 1 + outputs;
  int limited_rows = bounded_outputs ? planned_rows : planned_inputs;  ///< Of the plan.

  /// Whether to factor by rows, at a size that ignores the window, or by columns: whichever takes
  /// less memory. Padding does not count, so that all targets agree.
  bool by_rows =
      2 * square(rows) < square(columns) + std::int64_t{2} * columns * (equality_rows + limit_rows);

  // The least-distance problem that the factor leaves: the equalities, then the rows on the plan.
  int qp_equalities = by_rows ? 0 : equality_rows;
  int qp_dimension = by_rows ? planned_rows : columns + limited_rows - planned_inputs;
  int qp_rows = qp_equalities + limit_rows;
  int exclusion_row = qp_rows - outputs - 1;

  /// Where a column holds a channel of a sample, and how far on it holds the next tick's.
  [[nodiscard]] constexpr int place(int tick, int channel) const {
    return tick * stride(channel) +
           (channel < inputs ? channel : measured_start + channel - inputs);
  }
  [[nodiscard]] constexpr int stride(int channel) const {
    return channel < inputs ? inputs : measured;
  }

 private:
  static constexpr std::int64_t square(std::int64_t x) { return x * x; }
};

}  // namespace peddpc::detail
