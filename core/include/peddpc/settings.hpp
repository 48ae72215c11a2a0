// A controller's settings, as plain data. Use them as `Controller<Shape>::Settings`, where the
// arrays are fixed-size Eigen objects, or `DynamicController<>::Settings`, where they are spans.
//
// The weights and epsilon apply to the scaled signals, (signal − offset) / scale. Everything else
// is in the plant's own units.
#pragma once

#include <cstdint>
#include <limits>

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
  static constexpr Scalar kHighest = std::numeric_limits<Scalar>::infinity();
  static constexpr Scalar kLowest = -kHighest;

 public:
  /// Weights are symmetric and positive semidefinite. This one, Q, is the identity by default.
  Array<kY, kY> output_weight = all<kY, kY>(kOne);
  /// R, on the input's distance from its setpoint. The incremental form has none.
  Array<kU, kU> input_weight = all<kU, kU>(kZero);
  /// On the input's change from one tick to the next.
  Array<kU, kU> move_weight = all<kU, kU>(kZero);
  /// With the steady terminal condition, the output at which the plan comes to rest counts as this
  /// many more ticks. It makes the plan accept a detour, as a plant with an unstable zero needs.
  Scalar terminal_weight = 100;
  /// The weight on ‖α‖². Raise it when the data is noisy.
  Scalar lambda_alpha = static_cast<Scalar>(0.1);
  /// The weight on ‖σ‖², the distance between the planned outputs and what the data predicts.
  Scalar lambda_sigma = 1000;

  /// 𝕌 is this box and input_polytope·u ≤ input_polytope_max. Every returned input lies within it.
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

  /// The priming signal is uniform over the part of this range within the input bounds, which must
  /// be finite.
  Array<kU> priming_min = all<kU>(kLowest);
  Array<kU> priming_max = all<kU>(kHighest);
  std::uint32_t seed = 0;

  /// How far the input stays from the nonexciting inputs. 0 turns that off.
  Scalar epsilon = 0;
  /// The exclusion constraint applies while innovation < excitation_level × epsilon.
  Scalar excitation_level = 1;
  Data data = Data::sliding;

  /// The incremental form needs no offsets, and ignores them.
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
}

}  // namespace detail
}  // namespace peddpc
