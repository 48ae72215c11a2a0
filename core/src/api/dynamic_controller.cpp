#include "peddpc/dynamic_controller.hpp"

#include "signals/usable.hpp"

namespace peddpc {
namespace {

constexpr Error kNoModel = PEDDPC_REFUSE("method", "must be auto: the window method has no model");

}  // namespace

template <class Scalar>
Error DynamicController<Scalar>::start(const Dimensions& dimensions, const Settings& settings,
                                       void* memory, std::size_t bytes) {
  if (auto error = check(dimensions)) return error;
  if (memory == nullptr || bytes < memory_bytes(dimensions)) {
    return PEDDPC_REFUSE("memory", "must hold memory_bytes(dimensions) bytes");
  }
  if (dimensions.method == Method::automatic) {
    const Error error = detail::AutoAssembly<Scalar>::start(
        detail::sizes_that_load<Scalar>(dimensions), settings, memory, auto_);
    if (!error) window_ = {};
    return error;
  }
  const detail::WindowSizes sizes(dimensions);
  const auto start = sizes.by_rows ? detail::WindowAssembly<Scalar, true>::start
                                   : detail::WindowAssembly<Scalar, false>::start;
  const Error error = start(sizes, settings, memory, window_);
  if (!error) auto_ = {};
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::set_setpoint(Values input, Values output) {
  return forward([&](const auto& front) { return front.set_setpoint(input, output); });
}

template <class Scalar>
Error DynamicController<Scalar>::set_reference(MatrixSpan<const Scalar> inputs,
                                               MatrixSpan<const Scalar> outputs) {
  return forward([&](const auto& front) { return front.set_reference(inputs, outputs); });
}

template <class Scalar>
Error DynamicController<Scalar>::set_input_bounds(Values min, Values max) {
  return forward([&](const auto& front) { return front.set_input_bounds(min, max); });
}

template <class Scalar>
Error DynamicController<Scalar>::set_output_bounds(Values min, Values max) {
  return forward([&](const auto& front) { return front.set_output_bounds(min, max); });
}

template <class Scalar>
Error DynamicController<Scalar>::set_learning(bool learning) {
  return forward([&](const auto& front) { return front.set_learning(learning); });
}

template <class Scalar>
Error DynamicController<Scalar>::set_manual(bool manual) {
  return forward([&](const auto& front) { return front.set_manual(manual); });
}

template <class Scalar>
Error DynamicController<Scalar>::reset_trip() {
  return forward([&](const auto& front) { return front.reset_trip(); });
}

template <class Scalar>
Error DynamicController<Scalar>::load(MatrixSpan<const Scalar> inputs,
                                      MatrixSpan<const Scalar> measured, Recorded when) {
  return forward([&](const auto& front) { return front.load(inputs, measured, when); });
}

template <class Scalar>
Error DynamicController<Scalar>::save(void* snapshot, std::size_t bytes, Snapshot kind) const {
  return forward([&](const auto& front) { return front.save(snapshot, bytes, kind); });
}

template <class Scalar>
Error DynamicController<Scalar>::restore(const void* snapshot, std::size_t bytes, Recorded when) {
  return forward([&](const auto& front) { return front.restore(snapshot, bytes, when); });
}

template <class Scalar>
typename DynamicController<Scalar>::Step DynamicController<Scalar>::step(Values applied_input,
                                                                         Values measured) {
  return forward([&](const auto& front) { return front.step(applied_input, measured); });
}

template <class Scalar>
Error DynamicController<Scalar>::skip(Values applied_input, int ticks) {
  return forward([&](const auto& front) { return front.skip(applied_input, ticks); });
}

template <class Scalar>
typename DynamicController<Scalar>::Values DynamicController<Scalar>::input() const {
  return forward([&](const auto& front) { return front.input(); });
}

template <class Scalar>
Error DynamicController<Scalar>::predict(MatrixSpan<Scalar> inputs, MatrixSpan<Scalar> outputs) {
  return forward([&](const auto& front) { return front.predict(inputs, outputs); });
}

template <class Scalar>
Error DynamicController<Scalar>::model(int output, int input, Model& model) {
  return window_.engine != nullptr ? kNoModel : auto_.model(output, input, model);
}

template <class Scalar>
Error DynamicController<Scalar>::step_response(int output, int input, Span<Scalar> values) {
  return window_.engine != nullptr ? kNoModel : auto_.step_response(output, input, values);
}

template <class Scalar>
Error DynamicController<Scalar>::start_from(detail::ModelList<Scalar> models) {
  return window_.engine != nullptr ? kNoModel : auto_.start_from(models);
}

template class DynamicController<double>;
template class DynamicController<float>;

}  // namespace peddpc
