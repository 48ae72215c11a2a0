// The sizes of a controller and the choices that change its memory: `Shape` at compile time,
// `Dimensions` at run time. The defaults are the paper's.
#pragma once

#include <cstdint>

#include "peddpc/error.hpp"

namespace peddpc {

/// The most inputs, and the most outputs and disturbances together.
inline constexpr int kMaxChannels = 16;

enum class Form : std::uint8_t {
  absolute,     ///< Signals as they are. For linear plants whose equilibrium input is known.
  affine,       ///< Adds Σα = 1, so that the plant may have a constant offset.
  incremental,  ///< Learns from the signals' changes. Offset-free, and needs no input setpoint.
};

/// What the last `order` ticks of a plan must do.
enum class Terminal : std::uint8_t {
  setpoint,  ///< Rest at the setpoint.
  steady,    ///< Rest anywhere: the plan ends as near to the setpoint as it can.
  none,
};

struct Dimensions {
  int inputs = 0;
  int outputs = 0;
  int order = 0;    ///< An upper bound on the plant's order: the paper's n.
  int horizon = 0;  ///< Ticks planned ahead: the paper's N.
  int window = 0;   ///< Samples learned from: the paper's T.

  Form form = Form::absolute;
  Terminal terminal = Terminal::setpoint;
  /// Measured inputs that cannot be commanded. They follow the outputs in a measurement.
  int disturbances = 0;

  // Each of these reserves the memory for some settings.
  bool output_bounds = false;  ///< `output_min` and `output_max`.
  bool rate_limits = false;    ///< `input_rate_max`.
  bool move_weight = false;    ///< `move_weight`, which the incremental form has anyway.
  int input_faces = 0;         ///< The rows of `input_polytope`.
  int output_faces = 0;        ///< The rows of `output_polytope`.
};

/// The shortest window that can be persistently exciting.
constexpr int minimum_window(const Dimensions& d) {
  return (d.inputs + 1) * (d.horizon + 2 * d.order) - (d.form == Form::incremental ? 0 : 1);
}

/// Refuses dimensions that no controller can have.
constexpr Error check(const Dimensions& d) {
  constexpr int kMaxRows = 4096;
  constexpr int kMaxWindow = 100000;
  constexpr int kMaxFaces = 64;
  const auto outside = [](int value, int least, int most) { return value < least || value > most; };

  if (outside(d.inputs, 1, kMaxChannels)) return {"inputs", "inputs must be 1 to 16"};
  if (outside(d.outputs, 1, kMaxChannels)) return {"outputs", "outputs must be 1 to 16"};
  if (outside(d.disturbances, 0, kMaxChannels - d.outputs)) {
    return {"disturbances", "disturbances must be 0 to 16 - outputs"};
  }
  if (d.form > Form::incremental) return {"form", "form must be absolute, affine or incremental"};
  if (d.terminal > Terminal::none) return {"terminal", "terminal must be setpoint, steady or none"};
  if (outside(d.input_faces, 0, kMaxFaces)) return {"input_faces", "input_faces must be 0 to 64"};
  if (outside(d.output_faces, 0, kMaxFaces))
    return {"output_faces", "output_faces must be 0 to 64"};
  if (d.order < 1) return {"order", "order must be at least 1"};
  if (d.horizon <= d.order) return {"horizon", "horizon must be greater than order"};
  const int channels = d.inputs + d.outputs + d.disturbances;
  if (d.horizon > kMaxRows || channels * (d.horizon + 2 * d.order) > kMaxRows) {
    return {"horizon", "horizon must keep channels * (horizon + 2 * order) within 4096"};
  }
  if (d.horizon * (d.input_faces + d.output_faces) > kMaxRows) {
    return {"horizon", "horizon must keep faces * horizon within 4096"};
  }
  if (d.window < minimum_window(d)) {
    return {"window", d.form == Form::incremental
                          ? "window must be at least (inputs + 1) * (horizon + 2 * order)"
                          : "window must be at least (inputs + 1) * (horizon + 2 * order) - 1"};
  }
  if (d.window > kMaxWindow) return {"window", "window must be at most 100000"};
  return {};
}

namespace detail {

template <auto Field, auto Value>
struct Feature {
  static constexpr void apply(Dimensions& d) { d.*Field = Value; }
};

/// Calls `visit(name, dimensions.field...)` for each field.
template <class Visitor, class... D>
constexpr void for_each_dimension(Visitor&& visit, D&... dimensions) {
  visit("inputs", dimensions.inputs...);
  visit("outputs", dimensions.outputs...);
  visit("order", dimensions.order...);
  visit("horizon", dimensions.horizon...);
  visit("window", dimensions.window...);
  visit("form", dimensions.form...);
  visit("terminal", dimensions.terminal...);
  visit("disturbances", dimensions.disturbances...);
  visit("output_bounds", dimensions.output_bounds...);
  visit("rate_limits", dimensions.rate_limits...);
  visit("move_weight", dimensions.move_weight...);
  visit("input_faces", dimensions.input_faces...);
  visit("output_faces", dimensions.output_faces...);
}

}  // namespace detail

// The features of a `Shape`. Each sets one field of its dimensions.
using Affine = detail::Feature<&Dimensions::form, Form::affine>;
using Incremental = detail::Feature<&Dimensions::form, Form::incremental>;
using SteadyTerminal = detail::Feature<&Dimensions::terminal, Terminal::steady>;
using NoTerminal = detail::Feature<&Dimensions::terminal, Terminal::none>;
template <int Count>
using Disturbances = detail::Feature<&Dimensions::disturbances, Count>;
using OutputBounds = detail::Feature<&Dimensions::output_bounds, true>;
using RateLimits = detail::Feature<&Dimensions::rate_limits, true>;
using MoveWeight = detail::Feature<&Dimensions::move_weight, true>;
template <int Faces>
using InputPolytope = detail::Feature<&Dimensions::input_faces, Faces>;
template <int Faces>
using OutputPolytope = detail::Feature<&Dimensions::output_faces, Faces>;

template <int Inputs, int Outputs, int Order, int Horizon, int Window, class... Features>
struct Shape {
  static constexpr Dimensions kDimensions = [] {
    Dimensions d{Inputs, Outputs, Order, Horizon, Window};
    (Features::apply(d), ...);
    return d;
  }();

  static_assert(Horizon > Order && Order >= 1, "Shape: needs horizon > order >= 1");
  static_assert(Window >= minimum_window(kDimensions),
                "Shape: window must be at least (inputs + 1) * (horizon + 2 * order) - 1, "
                "and one more in the incremental form");
  static_assert(!check(kDimensions), "Shape: breaks a rule of check() in <peddpc/shape.hpp>");
};

}  // namespace peddpc
