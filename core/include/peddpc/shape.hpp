// The sizes of a controller and the optional features that cost memory: `Shape` at compile time,
// `Dimensions` at run time.
#pragma once

#include "peddpc/error.hpp"

namespace peddpc {

inline constexpr int kMaxChannels = 16;

struct Dimensions {
  int inputs = 0;
  int outputs = 0;
  int order = 0;               ///< An upper bound on the plant's order: the paper's n.
  int horizon = 0;             ///< Ticks planned ahead: the paper's N.
  int window = 0;              ///< Samples learned from: the paper's T.
  bool output_bounds = false;  ///< Reserves memory for `output_min` and `output_max`.
};

/// The shortest window that can be persistently exciting.
constexpr int minimum_window(const Dimensions& d) {
  return (d.inputs + 1) * (d.horizon + 2 * d.order) - 1;
}

/// Refuses dimensions that no controller can have.
constexpr Error check(const Dimensions& d) {
  constexpr int kMaxRows = 4096;
  constexpr int kMaxWindow = 100000;
  if (d.inputs < 1 || d.inputs > kMaxChannels) return {"inputs", "inputs must be 1 to 16"};
  if (d.outputs < 1 || d.outputs > kMaxChannels) return {"outputs", "outputs must be 1 to 16"};
  if (d.order < 1) return {"order", "order must be at least 1"};
  if (d.horizon <= d.order) return {"horizon", "horizon must be greater than order"};
  if (d.horizon > kMaxRows || (d.inputs + d.outputs) * (d.horizon + 2 * d.order) > kMaxRows) {
    return {"horizon", "horizon must keep (inputs + outputs) * (horizon + 2 * order) within 4096"};
  }
  if (d.window < minimum_window(d)) {
    return {"window", "window must be at least (inputs + 1) * (horizon + 2 * order) - 1"};
  }
  if (d.window > kMaxWindow) return {"window", "window must be at most 100000"};
  return {};
}

/// A feature of a `Shape`: the outputs can be bounded.
struct OutputBounds {
  static constexpr void apply(Dimensions& d) { d.output_bounds = true; }
};

template <int Inputs, int Outputs, int Order, int Horizon, int Window, class... Features>
struct Shape {
  static constexpr Dimensions kDimensions = [] {
    Dimensions d{Inputs, Outputs, Order, Horizon, Window};
    (Features::apply(d), ...);
    return d;
  }();

  static_assert(Horizon > Order && Order >= 1, "Shape: needs horizon > order >= 1");
  static_assert(Window >= minimum_window(kDimensions),
                "Shape: window must be at least (inputs + 1) * (horizon + 2 * order) - 1");
  static_assert(!check(kDimensions), "Shape: breaks a rule of check() in <peddpc/shape.hpp>");
};

}  // namespace peddpc
