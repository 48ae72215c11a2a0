// A controller's settings, as plain data. Use them as `Controller<Shape>::Settings`, where the
// arrays are fixed-size Eigen objects, or `DynamicController<>::Settings`, where they are spans.
//
// The weights and epsilon apply to the scaled signals, (signal − offset) / scale. Everything else
// is in the plant's own units. `detail::belongs_to` lists those that only one method takes.
#pragma once

#include <cstdint>
#include <limits>
#include <string_view>

#include "peddpc/shape.hpp"
#include "peddpc/span.hpp"

namespace peddpc {

enum class Data : std::uint8_t {
  sliding,  ///< Keep learning from the latest samples.
  fixed,    ///< Keep the first window for good, with no exclusion constraint: the paper's baseline.
};

namespace detail {

/// What the rows or the columns of an array stand for.
enum class Extent { one, inputs, outputs, disturbances, measured, input_faces, output_faces };

constexpr int size_of(Extent extent, const Dimensions& d) {
  switch (extent) {
    case Extent::one: return 1;
    case Extent::inputs: return d.inputs;
    case Extent::outputs: return d.outputs;
    case Extent::disturbances: return d.disturbances;
    case Extent::measured: return d.outputs + d.disturbances;
    case Extent::input_faces: return d.input_faces;
    case Extent::output_faces: return d.output_faces;
  }
  return 0;
}

/// A span holds one number for all channels, one number a channel, or a matrix column by column.
template <class Scalar>
struct SpanArrays {
  template <Extent Rows, Extent Cols>
  using Array = Span<const Scalar>;

  /// An array's default: the value throughout, or on the diagonal of a weight.
  template <Extent Rows, Extent Cols>
  static constexpr Span<const Scalar> filled(const Scalar& value) {
    return {&value, 1};
  }
};

}  // namespace detail

template <class Scalar, class Arrays = detail::SpanArrays<Scalar>>
struct BasicSettings {
 private:
  using Extent = detail::Extent;
  template <Extent Rows, Extent Cols = Extent::one>
  using Array = typename Arrays::template Array<Rows, Cols>;
  template <Extent Rows, Extent Cols = Extent::one>
  static constexpr Array<Rows, Cols> all(const Scalar& value) {
    return Arrays::template filled<Rows, Cols>(value);
  }

  static constexpr Extent kU = Extent::inputs;
  static constexpr Extent kY = Extent::outputs;
  static constexpr Extent kD = Extent::disturbances;
  static constexpr Scalar kZero = 0;
  static constexpr Scalar kOne = 1;
  static constexpr Scalar kTenth = static_cast<Scalar>(0.1);
  static constexpr Scalar kHighest = std::numeric_limits<Scalar>::infinity();
  static constexpr Scalar kLowest = -kHighest;

 public:
  /// Weights are symmetric and positive semidefinite. This one, Q, is the identity by default.
  Array<kY, kY> output_weight = all<kY, kY>(kOne);
  /// R, on the input's distance from its setpoint. The incremental form has none.
  Array<kU, kU> input_weight = all<kU, kU>(kZero);
  /// On the input's change from one tick to the next. The auto method's default is 0.1: less is
  /// brisker, and more is calmer.
  Array<kU, kU> move_weight = all<kU, kU>(kZero);
  /// With the steady terminal condition, the output at which the plan comes to rest counts as this
  /// many more ticks. It makes the plan accept a detour, as a plant with an unstable zero needs.
  Scalar terminal_weight = 100;
  /// The weight on ‖α‖². Raise it when the data is noisy.
  Scalar lambda_alpha = static_cast<Scalar>(0.1);
  /// The weight on ‖σ‖², the distance between the planned outputs and what the data predicts.
  Scalar lambda_sigma = 1000;

  /// 𝕌 is this box and input_polytope·u ≤ input_polytope_max. Only `safe_input` may lie outside it.
  Array<kU> input_min = all<kU>(kLowest);
  Array<kU> input_max = all<kU>(kHighest);
  Array<Extent::input_faces, kU> input_polytope = all<Extent::input_faces, kU>(kZero);
  Array<Extent::input_faces> input_polytope_max = all<Extent::input_faces>(kHighest);
  /// The largest change in one tick, from the input last applied.
  Array<kU> input_rate_max = all<kU>(kHighest);

  /// 𝕐, likewise. It holds for the plan, and for the plant to within the prediction error.
  Array<kY> output_min = all<kY>(kLowest);
  Array<kY> output_max = all<kY>(kHighest);
  Array<Extent::output_faces, kY> output_polytope = all<Extent::output_faces, kY>(kZero);
  Array<Extent::output_faces> output_polytope_max = all<Extent::output_faces>(kHighest);
  /// The plan stays this far inside 𝕐, which leaves room for that error.
  Array<kY> output_margin = all<kY>(kZero);

  /// Until the plant is known, the input stays in the part of this range that is within its bounds.
  /// The window method draws it from all over that part, which must be finite.
  Array<kU> priming_min = all<kU>(kLowest);
  Array<kU> priming_max = all<kU>(kHighest);
  std::uint32_t seed = 0;

  /// How far the input stays from the nonexciting inputs. 0 turns that off.
  Scalar epsilon = 0;
  /// The exclusion constraint applies while innovation < excitation_level × epsilon.
  Scalar excitation_level = 1;
  Data data = Data::sliding;

  /// The incremental form needs no offsets, and ignores them. The auto method's default
  /// `input_scale` is 0, which means half the range of the input bounds.
  Array<kU> input_scale = all<kU>(kOne);
  Array<kU> input_offset = all<kU>(kZero);
  Array<kY> output_scale = all<kY>(kOne);
  Array<kY> output_offset = all<kY>(kZero);
  Array<kD> disturbance_scale = all<kD>(kOne);
  Array<kD> disturbance_offset = all<kD>(kZero);

  /// A measurement outside this range is a bad sample, as a NaN is. Outputs, then disturbances.
  Array<Extent::measured> sensor_min = all<Extent::measured>(kLowest);
  Array<Extent::measured> sensor_max = all<Extent::measured>(kHighest);

  /// The most changes of the QP's working set in one tick. 0 chooses a limit from the shape.
  int iteration_limit = 0;

  /// The input with which the auto method starts. 0 means the one within the bounds that is
  /// nearest.
  Array<kU> start_input = all<kU>(kZero);
  /// The auto method averages this many samples into one tick, and holds the input over them. With
  /// 0 it chooses the number itself, and every other setting keeps its meaning for one sample.
  int stride = 0;

  // The guard. Each check is off by default; docs/safety.md says what they promise. A trip applies
  // `safe_input` until `reset_trip`.

  /// A reading beyond these trips.
  Array<kY> trip_min = all<kY>(kLowest);
  Array<kY> trip_max = all<kY>(kHighest);
  /// The most ticks in a row without a good sample.
  int blind_limit = 0;
  /// The most ticks of priming.
  int priming_limit = 0;
  /// The most ticks for which an output may fail to answer a saturated input, by coming nearer to
  /// its setpoint by `saturation_margin`. A margin of 0 means 2 % of `output_scale`.
  int saturation_limit = 0;
  Array<kY> saturation_margin = all<kY>(kZero);
  /// It may lie outside the bounds. ∞ means the allowed input that is nearest to 0.
  Array<kU> safe_input = all<kU>(kHighest);

  /// For a reading that wraps around, such as 360 for an angle. 0 means that it does not.
  Array<kY> output_period = all<kY>(kZero);
  /// The window method ignores a lone reading this far from its prediction. The auto method always
  /// screens its readings, and needs no limit.
  Array<kY> spike_limit = all<kY>(kHighest);

  /// With the auto method, an input takes only multiples of this from `input_min`, so a step of the
  /// whole range is a relay. 0 means any value.
  Array<kU> input_step = all<kU>(kZero);
  /// And it stays for at least this many samples after each move. A trip overrides both.
  int input_hold = 0;

  /// A method's defaults. `Controller::Settings` starts with those of its own, and spans take them
  /// when they are used, so only code with its own kind of arrays needs this.
  static constexpr BasicSettings defaults(Method method) {
    BasicSettings settings;
    if (method == Method::automatic) {
      settings.move_weight = all<kU, kU>(kTenth);
      settings.input_scale = all<kU>(kZero);
    }
    return settings;
  }
};

namespace detail {

/// Calls `visit(name, settings.field...)` for each field, so that code which copies, reads or sends
/// settings need not list them again.
template <class Visitor, class... Settings>
constexpr void for_each_setting(Visitor&& visit, Settings&... settings) {
  visit("output_weight", settings.output_weight...);
  visit("input_weight", settings.input_weight...);
  visit("move_weight", settings.move_weight...);
  visit("terminal_weight", settings.terminal_weight...);
  visit("lambda_alpha", settings.lambda_alpha...);
  visit("lambda_sigma", settings.lambda_sigma...);
  visit("input_min", settings.input_min...);
  visit("input_max", settings.input_max...);
  visit("input_polytope", settings.input_polytope...);
  visit("input_polytope_max", settings.input_polytope_max...);
  visit("input_rate_max", settings.input_rate_max...);
  visit("output_min", settings.output_min...);
  visit("output_max", settings.output_max...);
  visit("output_polytope", settings.output_polytope...);
  visit("output_polytope_max", settings.output_polytope_max...);
  visit("output_margin", settings.output_margin...);
  visit("priming_min", settings.priming_min...);
  visit("priming_max", settings.priming_max...);
  visit("seed", settings.seed...);
  visit("epsilon", settings.epsilon...);
  visit("excitation_level", settings.excitation_level...);
  visit("data", settings.data...);
  visit("input_scale", settings.input_scale...);
  visit("input_offset", settings.input_offset...);
  visit("output_scale", settings.output_scale...);
  visit("output_offset", settings.output_offset...);
  visit("disturbance_scale", settings.disturbance_scale...);
  visit("disturbance_offset", settings.disturbance_offset...);
  visit("sensor_min", settings.sensor_min...);
  visit("sensor_max", settings.sensor_max...);
  visit("iteration_limit", settings.iteration_limit...);
  visit("start_input", settings.start_input...);
  visit("stride", settings.stride...);
  visit("trip_min", settings.trip_min...);
  visit("trip_max", settings.trip_max...);
  visit("blind_limit", settings.blind_limit...);
  visit("priming_limit", settings.priming_limit...);
  visit("saturation_limit", settings.saturation_limit...);
  visit("saturation_margin", settings.saturation_margin...);
  visit("safe_input", settings.safe_input...);
  visit("output_period", settings.output_period...);
  visit("spike_limit", settings.spike_limit...);
  visit("input_step", settings.input_step...);
  visit("input_hold", settings.input_hold...);
}

/// Whether a method takes the setting or dimension of this name.
constexpr bool belongs_to(Method method, std::string_view name) {
  if (method == Method::window) {
    return name != "start_input" && name != "stride" && name != "input_step" &&
           name != "input_hold";
  }
  // NOLINTNEXTLINE(readability-use-anyofallof): they are not constexpr in C++17.
  for (const std::string_view other :
       {"window", "form", "terminal", "fast_factor", "input_weight", "terminal_weight",
        "lambda_alpha", "lambda_sigma", "epsilon", "excitation_level", "data", "input_offset",
        "output_offset", "disturbance_offset", "spike_limit"}) {
    if (name == other) return false;
  }
  return true;
}

/// Gives each span that still views its default, and so was never set, the default of a method.
template <class Scalar>
constexpr BasicSettings<Scalar> for_method(Method method, BasicSettings<Scalar> settings) {
  constexpr BasicSettings<Scalar> kUnset;
  const auto own = BasicSettings<Scalar>::defaults(method);
  if (settings.move_weight.data() == kUnset.move_weight.data())
    settings.move_weight = own.move_weight;
  if (settings.input_scale.data() == kUnset.input_scale.data())
    settings.input_scale = own.input_scale;
  return settings;
}

}  // namespace detail
}  // namespace peddpc
