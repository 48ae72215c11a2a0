// The controller at sizes chosen at run time, over memory that the caller owns. `Controller<Shape>`
// in <peddpc/controller.hpp> runs this same code, and documents the calls that they share.
#pragma once

#include <cstddef>
#include <cstdint>

#include "peddpc/detail/assembly.hpp"
#include "peddpc/error.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "peddpc/span.hpp"
#include "peddpc/step.hpp"

namespace peddpc {
namespace detail {
template <class T>
struct Validation;
}  // namespace detail

/// When a recorded window was taken.
enum class Recorded : std::uint8_t {
  earlier,   ///< The plant has moved on since, so control starts after `order` new samples.
  just_now,  ///< The next `step` brings the very next sample.
};

template <class Scalar = double>
class DynamicController {
 public:
  using Values = Span<const Scalar>;
  /// Each array holds one number for all channels, one a channel, or a whole weight matrix.
  using Settings = BasicSettings<Scalar>;
  /// Its spans point into the controller's memory, and last until the next call that changes it.
  using Step = BasicStep<Scalar, Values>;

  constexpr DynamicController() = default;
  DynamicController(const DynamicController&) = delete;
  DynamicController& operator=(const DynamicController&) = delete;
  ~DynamicController() = default;

  /// The memory that `configure` needs, or 0 if `check` refuses the dimensions.
  static constexpr std::size_t memory_bytes(const Dimensions& dimensions) {
    return check(dimensions) ? 0 : detail::controller_bytes<Scalar>(detail::Sizes(dimensions));
  }

  /// The memory may have any alignment, and must outlive the controller. The settings are copied.
  Error configure(const Dimensions& dimensions, const Settings& settings, void* memory,
                  std::size_t bytes);

  Error retune(const Settings& settings);

  /// `input` may be empty where the form needs none.
  Error set_setpoint(Values input, Values output);
  Error set_reference(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> outputs);
  Error set_input_bounds(Values min, Values max);
  Error set_output_bounds(Values min, Values max);
  Error set_learning(bool learning);
  Error set_manual(bool manual);
  Error load(MatrixSpan<const Scalar> inputs, MatrixSpan<const Scalar> measured,
             Recorded when = Recorded::earlier);

  Step step(Values applied_input, Values measured);

  [[nodiscard]] Values input() const;
  Error predict(MatrixSpan<Scalar> inputs, MatrixSpan<Scalar> outputs);

 private:
  template <class, class>
  friend class Controller;
  using Validation = detail::Validation<Scalar>;

  detail::Engine<Scalar>* engine_ = nullptr;
};

}  // namespace peddpc
