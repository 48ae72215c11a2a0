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

template <class Scalar, class Shape>
struct EigenArrays {
  template <Extent Rows, Extent Cols>
  using Array =
      Eigen::Matrix<Scalar, size_of(Rows, Shape::kDimensions), size_of(Cols, Shape::kDimensions)>;

  template <Extent Rows, Extent Cols>
  static Array<Rows, Cols> filled(Scalar value) {
    Array<Rows, Cols> array;
    for (int i = 0; i < array.size(); ++i) {
      array.data()[i] = Rows != Cols || i % (array.rows() + 1) == 0 ? value : 0;
    }
    return array;
  }
};

}  // namespace detail

/// Not copyable, and not safe to call from two threads at once. No call allocates or throws.
template <class Shape, class Scalar = double>
class Controller {
  static_assert(std::is_same_v<Scalar, double> || std::is_same_v<Scalar, float>,
                "a Controller computes in double or in float");

  using Core = DynamicController<Scalar>;
  using Arrays = detail::EigenArrays<Scalar, Shape>;
  template <detail::Extent Size>
  using Vector = typename Arrays::template Array<Size, detail::Extent::one>;

 public:
  using Input = Vector<detail::Extent::inputs>;
  using Output = Vector<detail::Extent::outputs>;
  /// The outputs, then any disturbances.
  using Measured = Vector<detail::Extent::measured>;
  using Settings = BasicSettings<Scalar, Arrays>;
  using Step = BasicStep<Scalar, Input>;

  /// Starts afresh: the window is empty and there is no setpoint.
  Error configure(const Settings& settings) {
    static constexpr detail::Sizes kSizes{Shape::kDimensions};
    return detail::Assembly<Scalar, kSizes.by_rows>::start(kSizes, view(settings), memory_.data(),
                                                           core_.engine_);
  }

  /// Changes the settings and keeps the window. The scales and offsets must stay as they are, and
  /// the seed is ignored. It costs at most as much as `window` ticks.
  Error retune(const Settings& settings) { return core_.retune(view(settings)); }

  /// An equilibrium of the plant. It may change on any tick.
  Error set_setpoint(const Input& input, const Output& output) {
    return core_.set_setpoint(input, output);
  }
  /// For the incremental form, and for a terminal condition other than the setpoint.
  Error set_setpoint(const Output& output) { return core_.set_setpoint({}, output); }

  /// A setpoint that moves: one column a tick, from the next step's input on and for up to
  /// `horizon` ticks. The last column then holds. `inputs` may be `{}` where a setpoint needs no
  /// input.
  Error set_reference(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> outputs) {
    return core_.set_reference(inputs, outputs);
  }

  /// The bounds may change on any tick. They must contain a setpoint at which the plan has to end.
  Error set_input_bounds(const Input& min, const Input& max) {
    return core_.set_input_bounds(min, max);
  }
  Error set_output_bounds(const Output& min, const Output& max) {
    return core_.set_output_bounds(min, max);
  }

  /// While learning is off, the window stays as it is and the input is not excited.
  Error set_learning(bool learning) { return core_.set_learning(learning); }

  /// In manual mode `step` learns from the applied inputs and hands them back. The first automatic
  /// step plans from where the operator left the plant.
  Error set_manual(bool manual) { return core_.set_manual(manual); }

  /// Replaces the window with the last `window` samples of a recording, one column a sample, and so
  /// skips priming. It costs about as much as `window` ticks.
  Error load(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> measured,
             Recorded when = Recorded::earlier) {
    return core_.load(inputs, measured, when);
  }

  static constexpr std::size_t snapshot_bytes(Snapshot kind = Snapshot::exact) {
    return Core::snapshot_bytes(Shape::kDimensions, kind);
  }
  /// Writes what the controller has learned, in a form that any target and later release can read.
  Error save(void* snapshot, std::size_t bytes, Snapshot kind = Snapshot::exact) const {
    return core_.save(snapshot, bytes, kind);
  }
  /// Takes it back, into a controller with the same sizes, scales and offsets. The weights may
  /// differ, at the cost of a `retune`. The settings, the setpoint and the modes stay as they are.
  Error restore(const void* snapshot, std::size_t bytes, Recorded when = Recorded::earlier) {
    return core_.restore(snapshot, bytes, when);
  }

  /// Takes the input really applied on this tick and the output measured with it, and returns the
  /// input for the next tick.
  Step step(const Input& applied_input, const Measured& measured) {
    const auto step = core_.step(applied_input, measured);
    return {step, copy(step.input), copy(step.plane_normal)};
  }

  /// The input to apply now: the last step's, or the first priming input before any step.
  [[nodiscard]] Input input() const { return copy(core_.input()); }

  /// Writes the last step's plan, one column a tick for `horizon` ticks.
  Error predict(MatrixSpan<Scalar> inputs, MatrixSpan<Scalar> outputs) {
    return core_.predict(inputs, outputs);
  }

 private:
  static typename Core::Settings view(const Settings& settings) {
    typename Core::Settings view;
    detail::for_each_setting([](const char*, auto& to, const auto& from) { to = from; }, view,
                             settings);
    return view;
  }

  static Input copy(Span<const Scalar> values) {
    Input result = Input::Zero();
    for (int i = 0; i < result.size() && i < values.size(); ++i) result[i] = values[i];
    return result;
  }

  Core core_;
  std::array<std::byte, Core::memory_bytes(Shape::kDimensions)> memory_{};
};

}  // namespace peddpc
