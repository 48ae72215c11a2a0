// Every size that follows from a controller's dimensions.
//
// A column of the Hankel matrix is `depth` inputs, then `depth` outputs, each part padded. Its
// first `order` ticks stand for the past, and the rest for the plan.
#pragma once

#include <algorithm>
#include <cstdint>

#include "peddpc/detail/arena.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::detail {

struct Sizes : Dimensions {
  constexpr explicit Sizes(const Dimensions& dimensions) : Dimensions(dimensions) {}

  int depth = horizon + order;                 ///< Ticks in a column.
  int excitation_order = horizon + 2 * order;  ///< The paper's L.
  int columns = window - depth + 1;
  int output_start = padded(inputs * depth);  ///< Where a column's outputs begin.
  int column_length = output_start + padded(outputs * depth);

  /// Ticks of the plan that the terminal condition leaves free.
  int free_ticks = horizon - order;
  /// The first output is always planned: it stands in for a bad sample.
  int planned_output_ticks = output_bounds ? free_ticks : 1;

  int equality_rows = 2 * order * inputs;
  int cost_rows = depth * outputs + free_ticks * inputs;
  int planned_inputs = free_ticks * inputs;
  int planned_outputs = planned_output_ticks * outputs;
  int planned_rows = planned_inputs + planned_outputs;
  int rows = equality_rows + cost_rows + planned_rows;

  /// Whether to factor by rows, at a size that ignores the window, or by columns. The one with less
  /// memory is also about the faster. Padding does not count, so that all targets agree.
  bool by_rows = 2 * square(rows) + 2 * square(planned_rows) <
                 square(columns) + std::int64_t{2} * columns * (2 * equality_rows + planned_rows);

  /// The least-distance problem that the factor leaves.
  int qp_equalities = by_rows ? 0 : equality_rows;
  int qp_dimension = by_rows ? planned_rows : columns + planned_outputs;

 private:
  static constexpr std::int64_t square(std::int64_t x) { return x * x; }
};

}  // namespace peddpc::detail
