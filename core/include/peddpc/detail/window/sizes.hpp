// The sizes of the window method.
//
// A column of the Hankel matrix is `depth` ticks of inputs, `depth` ticks of measured channels and
// a constant 1, each part padded. Its first `order` ticks stand for the past, and the rest for the
// plan.
#pragma once

#include <algorithm>
#include <cstdint>

#include "peddpc/detail/signals/sizes.hpp"
#include "peddpc/detail/snapshot/archive.hpp"
#include "peddpc/recording.hpp"

namespace peddpc::detail {

struct WindowSizes : Sizes {
  constexpr explicit WindowSizes(const Dimensions& dimensions) : Sizes(dimensions) {
    set_problem(by_rows ? 0 : equality_rows,
                by_rows ? planned_rows : columns + limited_rows() - planned_inputs);
  }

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
  int measured_start = padded(inputs * depth);
  int one_start = measured_start + padded(measured * depth);
  int column_length = one_start + padded(1);

  // The ticks of a plan that have a weight.
  int weighted_input_ticks = incremental ? 0 : output_ticks;
  int weighted_move_ticks = !incremental && !move_weight ? 0 : input_ticks + (pinned ? 1 : 0);
  int terminal_ticks = terminal == Terminal::none ? 0 : order;

  int equality_rows = (order + terminal_ticks) * inputs + (affine() ? 1 : 0);
  int cost_rows = (order + terminal_ticks + output_ticks + (steady() ? 1 : 0)) * outputs +
                  depth * disturbances + (weighted_input_ticks + weighted_move_ticks) * inputs;
  int first_planned_row = equality_rows + cost_rows;
  int rows = first_planned_row + planned_rows;

  /// Whether to factor by rows, at a size that ignores the window, or by columns. Padding does not
  /// count, so that all targets agree.
  bool by_rows = rows_are_smaller() || (rows_are_faster() && (fast_factor || rows_cost_little()));

  [[nodiscard]] constexpr bool rows_are_smaller() const {
    return square(rows) * 2 < column_memory();
  }

  /// Whether the column factor also keeps the products of the QP's normals. They must fit in the
  /// half of the tableau that they make idle, beside what the other parts need.
  [[nodiscard]] constexpr bool room_for_products() const {
    const int r = exclusion_row() + 1;
    const int e = inputs * excitation_order;
    const std::int64_t others =
        std::max<std::int64_t>(square(e) / 2 + 2 * e, 5 * columns + 4 * rows);
    return !by_rows && qp_dimension >= r && others <= square(r) / 2 + 12 * r + qp_dimension;
  }
  /// They square the condition number, for which float has no digits to spare.
  template <class T>
  [[nodiscard]] constexpr bool keeps_products() const {
    return sizeof(T) == sizeof(double) && room_for_products();
  }

  [[nodiscard]] constexpr bool affine() const { return form == Form::affine; }
  [[nodiscard]] constexpr bool steady() const { return terminal == Terminal::steady; }
  /// The most runs of consecutive samples that the ring can hold.
  [[nodiscard]] constexpr int max_runs() const { return ring_capacity / depth + 2; }

  /// Where a column holds a channel of a sample, and how far on it holds the next tick's.
  [[nodiscard]] constexpr int place(int tick, int channel) const {
    return tick * stride(channel) +
           (channel < inputs ? channel : measured_start + channel - inputs);
  }
  [[nodiscard]] constexpr int stride(int channel) const {
    return channel < inputs ? inputs : measured;
  }

  /// window/snapshot.cpp lists what these count.
  [[nodiscard]] constexpr ArchiveSize archive_size(Snapshot kind,
                                                   std::uint32_t version = kSnapshotVersion) const {
    ArchiveSize size{method, 0, 0};
    if (version > 1) {
      size = ArchiveSize::common(*this);
      size.integers += 7;
      size.reals += (incremental ? 2 : 3) * outputs;
    }
    if (version > 2) {
      size.integers += 8 + outputs;
      size.reals += 2 + inputs + 9 * outputs;
    }
    size.integers += 16 + max_runs();
    size.reals += (ring_capacity + past_ticks + 3) * channels + inputs + outputs + 1;
    if (kind == Snapshot::compact) return size;
    const auto triangle = [](std::uint32_t n) { return n * (n + 1) / 2; };
    size.integers += qp_rows + 3;
    size.reals += 2 * triangle(inputs * excitation_order) + 1 +
                  (by_rows ? 2 * triangle(rows) : triangle(columns) + columns * qp_rows);
    if (version > 1 && room_for_products()) {
      size.integers += 2;
      size.doubles = triangle(exclusion_row());
    }
    return size;
  }

 private:
  static constexpr std::int64_t square(std::int64_t x) { return x * x; }
  /// Twice the numbers in the column factor.
  [[nodiscard]] constexpr std::int64_t column_memory() const {
    return square(columns) + std::int64_t{2} * columns * (equality_rows + limit_rows);
  }
  /// At most half as much again, and only beyond the memory of a microcontroller.
  [[nodiscard]] constexpr bool rows_cost_little() const {
    return 4 * square(rows) <= 3 * column_memory() && column_memory() > 1 << 18;
  }
  /// By their multiply-adds in a tick, of which those by rows are the quicker.
  [[nodiscard]] constexpr bool rows_are_faster() const {
    const int each_column = 5 * columns + 4 * channels * depth + 10 * (equality_rows + limit_rows);
    return 6 * square(rows) < std::int64_t{columns} * each_column;
  }
};

}  // namespace peddpc::detail
