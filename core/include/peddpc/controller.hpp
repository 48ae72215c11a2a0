// A predictive controller that learns its plant from the inputs and outputs alone. This template
// only owns the memory and speaks Eigen; the algorithm is compiled into the library.
//
//   using Tank = peddpc::Controller<peddpc::Shape<2, 2, 4, 75, 300>>;
//   static Tank controller;  // in .bss; sizeof(Tank) is all the memory that it needs
#pragma once

#include <Eigen/Core>
#include <array>
#include <cstddef>
#include <type_traits>

#include "peddpc/dynamic_controller.hpp"

namespace peddpc {
namespace detail {

template <class Scalar, int Inputs, int Outputs>
struct EigenArrays {
  using Input = Eigen::Matrix<Scalar, Inputs, 1>;
  using Output = Eigen::Matrix<Scalar, Outputs, 1>;
  using InputWeight = Eigen::Matrix<Scalar, Inputs, Inputs>;
  using OutputWeight = Eigen::Matrix<Scalar, Outputs, Outputs>;

  template <class Array>
  static Array all(Scalar value) {
    return Array::Constant(value);
  }
  template <class Array>
  static Array diagonal(Scalar value) {
    return value * Array::Identity();
  }
};

}  // namespace detail

/// Not copyable, and not safe to call from two threads at once. No call allocates or throws.
template <class Shape, class Scalar = double>
class Controller {
  static_assert(std::is_same_v<Scalar, double> || std::is_same_v<Scalar, float>,
                "a Controller computes in double or in float");

  using Core = DynamicController<Scalar>;
  using Arrays = detail::EigenArrays<Scalar, Shape::kDimensions.inputs, Shape::kDimensions.outputs>;

 public:
  using Input = typename Arrays::Input;
  using Output = typename Arrays::Output;
  using Settings = BasicSettings<Scalar, Arrays>;
  using Step = BasicStep<Scalar, Input>;

  /// Starts afresh: the window is empty and there is no setpoint.
  Error configure(const Settings& settings) {
    typename Core::Settings view;
    detail::for_each_setting([](const char*, auto& to, const auto& from) { to = from; }, view,
                             settings);
    return core_.configure(Shape::kDimensions, view, memory_.data(), memory_.size());
  }

  /// An equilibrium of the plant, within the bounds. It may change on any tick.
  Error set_setpoint(const Input& input, const Output& output) {
    return core_.set_setpoint(input, output);
  }

  /// The bounds may change on any tick, but must contain the setpoint.
  Error set_input_bounds(const Input& min, const Input& max) {
    return core_.set_input_bounds(min, max);
  }
  Error set_output_bounds(const Output& min, const Output& max) {
    return core_.set_output_bounds(min, max);
  }

  /// Replaces the window with the last `window` samples of a recording, one column a sample, and so
  /// skips priming. It costs about as much as `window` ticks.
  Error load(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> outputs,
             Recorded when = Recorded::earlier) {
    return core_.load(inputs, outputs, when);
  }

  /// Takes the input really applied on this tick and the output measured with it, and returns the
  /// input for the next tick.
  Step step(const Input& applied_input, const Output& measured_output) {
    const auto step = core_.step(applied_input, measured_output);
    return {step, copy(step.input), copy(step.plane_normal)};
  }

  /// The input to apply now: the last step's, or the first priming input before any step.
  [[nodiscard]] Input input() const { return copy(core_.input()); }

  /// Writes the last step's plan, one column a tick for `horizon` ticks.
  Error predict(MatrixSpan<Scalar> inputs, MatrixSpan<Scalar> outputs) {
    return core_.predict(inputs, outputs);
  }

 private:
  static Input copy(Span<const Scalar> values) {
    Input result = Input::Zero();
    for (int i = 0; i < result.size() && i < values.size(); ++i) result[i] = values[i];
    return result;
  }

  Core core_;
  std::array<std::byte, Core::memory_bytes(Shape::kDimensions)> memory_{};
};

}  // namespace peddpc
