// The sizes of a controller and the choices that change its memory: `Auto` or `Shape` at compile
// time, `Dimensions` at run time. The defaults are the paper's.
#pragma once

#include <cstdint>

#include "peddpc/error.hpp"

namespace peddpc {

/// The most inputs, and the most outputs and disturbances together.
inline constexpr int kMaxChannels = 16;

enum class Method : std::uint8_t {
  window,     ///< The paper's: it learns from a sliding window of samples, and needs tuning.
  automatic,  ///< Keeps only the samples that tell something, and needs no tuning.
};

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
  /// An upper bound on the plant's order: the paper's n. With the auto method, 0 means 24.
  int order = 0;
  /// Ticks planned ahead: the paper's N. With the auto method, 0 means 12.
  int horizon = 0;

  // These three are for the window method.
  int window = 0;  ///< Samples learned from: the paper's T.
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

  Method method = Method::window;

  /// For the window method: of its two factors, take the faster even where it needs more memory.
  bool fast_factor = false;
};

/// The shortest window that can be persistently exciting.
constexpr int minimum_window(const Dimensions& d) {
  return (d.inputs + 1) * (d.horizon + 2 * d.order) - (d.form == Form::incremental ? 0 : 1);
}

/// The same, with the auto method's order and horizon where they are 0.
constexpr Dimensions with_defaults(Dimensions d) {
  if (d.method == Method::automatic && d.order == 0) d.order = 24;
  if (d.method == Method::automatic && d.horizon == 0) d.horizon = 12;
  return d;
}

namespace detail {

inline constexpr int kMaxRows = 4096;

constexpr Error check_window(const Dimensions& d) {
  constexpr int kMaxWindow = 100000;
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

constexpr Error check_auto(const Dimensions& d) {
  constexpr int kMaxColumn = 2048;
  if (d.window != 0) return {"window", "window is for the window method"};
  if (d.form != Form::absolute) return {"form", "form is for the window method"};
  if (d.terminal != Terminal::setpoint) return {"terminal", "terminal is for the window method"};
  if (d.fast_factor) return {"fast_factor", "fast_factor is for the window method"};
  const int channels = d.inputs + d.outputs + d.disturbances;
  if (d.order > kMaxColumn || channels * (d.order + 2) > kMaxColumn) {
    return {"order", "order must keep channels * (order + 2) within 2048"};
  }
  if (d.horizon < 1) return {"horizon", "horizon must be at least 1"};
  if (d.horizon > kMaxRows || d.horizon * (channels + d.input_faces + d.output_faces) > kMaxRows) {
    return {"horizon", "horizon must keep (channels + faces) * horizon within 4096"};
  }
  return {};
}

}  // namespace detail

/// Refuses dimensions that no controller can have.
constexpr Error check(const Dimensions& dimensions) {
  constexpr int kMaxFaces = 64;
  const Dimensions d = with_defaults(dimensions);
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
  if (d.method > Method::automatic) return {"method", "method must be window or auto"};
  return d.method == Method::window ? detail::check_window(d) : detail::check_auto(d);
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
  visit("method", dimensions.method...);
  visit("fast_factor", dimensions.fast_factor...);
}

}  // namespace detail

// The features of a `Shape` or an `Auto`. Each sets one field of its dimensions.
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
using FastFactor = detail::Feature<&Dimensions::fast_factor, true>;

template <int Ticks>
using Order = detail::Feature<&Dimensions::order, Ticks>;
template <int Ticks>
using Horizon = detail::Feature<&Dimensions::horizon, Ticks>;
/// Leaves out the memory that `load` works in, a third of an `Auto`'s. That call then does not
/// compile.
struct NoLoad {
  static constexpr void apply(Dimensions& /*d*/) {}
};

/// The shape of a controller with the auto method, such as `Auto<1, 1>` or `Auto<2, 2, Order<12>>`.
template <int Inputs, int Outputs, class... Features>
struct Auto {
  static constexpr Dimensions kDimensions = [] {
    Dimensions d{Inputs, Outputs};
    d.method = Method::automatic;
    (Features::apply(d), ...);
    return with_defaults(d);
  }();

  static_assert(kDimensions.form == Form::absolute && kDimensions.terminal == Terminal::setpoint,
                "Auto: the forms and terminal conditions are for the window method");
  static_assert(!check(kDimensions), "Auto: breaks a rule of check() in <peddpc/shape.hpp>");
};

/// The shape of a controller with the window method.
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
