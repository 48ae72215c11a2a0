#include "peddpc/dynamic_controller.hpp"

#include "validation.hpp"

namespace peddpc {
namespace {

constexpr Error kNotConfigured{"controller", "controller must be configured first"};

template <class T>
detail::Bounds<T> bounds_of(const detail::Box<T>& box) {
  return {box.min(), box.max()};
}

}  // namespace

template <class Scalar>
Error DynamicController<Scalar>::configure(const Dimensions& dimensions, const Settings& settings,
                                           void* memory, std::size_t bytes) {
  if (auto error = check(dimensions)) return error;
  if (memory == nullptr || bytes < memory_bytes(dimensions)) {
    return {"memory", "memory must hold memory_bytes(dimensions) bytes"};
  }
  if (auto error = detail::Validation<Scalar>::settings(dimensions, settings)) return error;
  engine_ = detail::build<detail::Engine<Scalar>, Scalar>(memory, dimensions);
  engine_->configure(settings);
  return {};
}

template <class Scalar>
Error DynamicController<Scalar>::set_setpoint(Values input, Values output) {
  if (engine_ == nullptr) return kNotConfigured;
  const Error error = detail::Validation<Scalar>::setpoint(engine_->sizes(), input, output,
                                                           bounds_of(engine_->input_bounds()),
                                                           bounds_of(engine_->output_bounds()));
  if (!error) engine_->set_setpoint(input, output);
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::set_input_bounds(Values min, Values max) {
  if (engine_ == nullptr) return kNotConfigured;
  const Error error = detail::Validation<Scalar>::input_bounds(
      engine_->sizes(), {min, max}, engine_->epsilon(), engine_->input_setpoint());
  if (!error) engine_->set_input_bounds(min, max);
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::set_output_bounds(Values min, Values max) {
  if (engine_ == nullptr) return kNotConfigured;
  const Error error = detail::Validation<Scalar>::output_bounds(engine_->sizes(), {min, max},
                                                                engine_->output_setpoint());
  if (!error) engine_->set_output_bounds(min, max);
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::load(MatrixSpan<const Scalar> inputs,
                                      MatrixSpan<const Scalar> outputs, Recorded when) {
  if (engine_ == nullptr) return kNotConfigured;
  if (auto error = detail::Validation<Scalar>::recording(engine_->sizes(), inputs, outputs)) {
    return error;
  }
  if (!engine_->load(inputs, outputs, when == Recorded::just_now)) {
    return {"inputs",
            "inputs must be persistently exciting of order horizon + 2 * order: "
            "record a random signal on every input"};
  }
  return {};
}

template <class Scalar>
typename DynamicController<Scalar>::Step DynamicController<Scalar>::step(Values applied_input,
                                                                         Values measured_output) {
  if (engine_ == nullptr) return {};
  if (applied_input.size() != engine_->sizes().inputs ||
      measured_output.size() != engine_->sizes().outputs) {
    return {{Status::wrong_size}, engine_->input(), {}};
  }
  return {engine_->step(applied_input.data(), measured_output.data()), engine_->input(),
          engine_->plane_normal()};
}

template <class Scalar>
typename DynamicController<Scalar>::Values DynamicController<Scalar>::input() const {
  return engine_ == nullptr ? Values{} : engine_->input();
}

template <class Scalar>
Error DynamicController<Scalar>::predict(MatrixSpan<Scalar> inputs, MatrixSpan<Scalar> outputs) {
  if (engine_ == nullptr) return kNotConfigured;
  const Dimensions& d = engine_->sizes();
  if (inputs.rows() != d.inputs || inputs.cols() != d.horizon) {
    return {"inputs", "inputs must have a row for each input and horizon columns"};
  }
  if (outputs.rows() != d.outputs || outputs.cols() != d.horizon) {
    return {"outputs", "outputs must have a row for each output and horizon columns"};
  }
  if (!engine_->predict(inputs, outputs)) {
    return {"controller", "controller made no plan on its last step"};
  }
  return {};
}

template class DynamicController<double>;
template class DynamicController<float>;

}  // namespace peddpc
