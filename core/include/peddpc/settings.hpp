// A controller's settings, as plain data. Use them as `Controller<Shape>::Settings`, where the
// arrays are fixed-size Eigen objects, or `DynamicController<>::Settings`, where they are spans.
#pragma once

#include <cstdint>
#include <limits>

#include "peddpc/span.hpp"

namespace peddpc {

enum class Data : std::uint8_t {
  sliding,  ///< Keep learning from the latest samples.
  fixed,    ///< Keep the first window for good, with no exclusion constraint: the paper's baseline.
};

namespace detail {

template <class Scalar>
inline constexpr Scalar kZero = 0;
template <class Scalar>
inline constexpr Scalar kOne = 1;
template <class Scalar>
inline constexpr Scalar kHighest = std::numeric_limits<Scalar>::infinity();
template <class Scalar>
inline constexpr Scalar kLowest = -std::numeric_limits<Scalar>::infinity();

/// A span holds one number for all channels, one number a channel, or a whole weight matrix.
template <class Scalar>
struct SpanArrays {
  using Input = Span<const Scalar>;
  using Output = Input;
  using InputWeight = Input;
  using OutputWeight = Input;

  template <class Array>
  static constexpr Array all(const Scalar& value) {
    return {&value, 1};
  }
  template <class Array>
  static constexpr Array diagonal(const Scalar& value) {
    return {&value, 1};
  }
};

}  // namespace detail

template <class Scalar, class Arrays = detail::SpanArrays<Scalar>>
struct BasicSettings {
  using Input = typename Arrays::Input;
  using Output = typename Arrays::Output;
  using InputWeight = typename Arrays::InputWeight;
  using OutputWeight = typename Arrays::OutputWeight;

  /// Q and R: symmetric and positive semidefinite. By default Q = I and R = 0.
  OutputWeight output_weight = Arrays::template diagonal<OutputWeight>(detail::kOne<Scalar>);
  InputWeight input_weight = Arrays::template diagonal<InputWeight>(detail::kZero<Scalar>);

  /// The weight on ‖α‖². Raise it when the data is noisy.
  Scalar lambda_alpha = static_cast<Scalar>(0.1);
  /// The weight on ‖σ‖², the distance between the planned outputs and what the data predicts.
  Scalar lambda_sigma = 1000;

  /// 𝕌. Every returned input lies within it.
  Input input_min = Arrays::template all<Input>(detail::kLowest<Scalar>);
  Input input_max = Arrays::template all<Input>(detail::kHighest<Scalar>);

  /// 𝕐, on the planned outputs. A finite value needs a shape with output bounds.
  Output output_min = Arrays::template all<Output>(detail::kLowest<Scalar>);
  Output output_max = Arrays::template all<Output>(detail::kHighest<Scalar>);

  /// The priming signal is uniform over the part of this range within 𝕌, which must be finite.
  Input priming_min = Arrays::template all<Input>(detail::kLowest<Scalar>);
  Input priming_max = Arrays::template all<Input>(detail::kHighest<Scalar>);
  std::uint32_t seed = 0;

  /// How far the input stays from the nonexciting inputs, in input units. 0 turns that off.
  Scalar epsilon = 0;
  /// The exclusion constraint applies while innovation < excitation_level × epsilon.
  Scalar excitation_level = 1;

  Data data = Data::sliding;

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
  visit("lambda_alpha", settings.lambda_alpha...);
  visit("lambda_sigma", settings.lambda_sigma...);
  visit("input_min", settings.input_min...);
  visit("input_max", settings.input_max...);
  visit("output_min", settings.output_min...);
  visit("output_max", settings.output_max...);
  visit("priming_min", settings.priming_min...);
  visit("priming_max", settings.priming_max...);
  visit("seed", settings.seed...);
  visit("epsilon", settings.epsilon...);
  visit("excitation_level", settings.excitation_level...);
  visit("data", settings.data...);
  visit("iteration_limit", settings.iteration_limit...);
}

}  // namespace detail
}  // namespace peddpc
