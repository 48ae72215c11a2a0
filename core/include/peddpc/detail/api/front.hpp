// The calls of a controller with a given method. Each checks its arguments, and only then passes
// them to the engine. <peddpc/basic_controller.hpp> documents them.
#pragma once

#include <cstddef>

#include "peddpc/detail/supervisor/engine.hpp"
#include "peddpc/error.hpp"
#include "peddpc/model.hpp"
#include "peddpc/recording.hpp"

namespace peddpc::detail {

template <class T, class Algorithm>
struct Front {
  using Values = Span<const T>;
  using Matrix = MatrixSpan<const T>;

  Error retune(const BasicSettings<T>& settings) const;
  Error set_setpoint(Values input, Values output) const;
  Error set_reference(Matrix inputs, Matrix outputs) const;
  Error set_input_bounds(Values min, Values max) const;
  Error set_output_bounds(Values min, Values max) const;
  Error set_learning(bool learning) const;
  Error set_manual(bool manual) const;
  Error reset_trip() const;
  Error load(Matrix inputs, Matrix measured, Recorded when) const;
  Error save(void* snapshot, std::size_t bytes, Snapshot kind) const;
  Error restore(const void* snapshot, std::size_t bytes, Recorded when) const;
  [[nodiscard]] BasicStep<T, Values> step(Values applied_input, Values measured) const;
  Error skip(Values applied_input, int ticks) const;
  [[nodiscard]] Values input() const;
  Error predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) const;

  // For the auto method only.
  Error model(int output, int input, BasicModel<T>& model) const;
  Error step_response(int output, int input, Span<T> values) const;
  Error start_from(ModelList<T> models) const;

  /// Null until an assembly's `start` succeeds.
  Engine<T, Algorithm>* engine = nullptr;
};

}  // namespace peddpc::detail
