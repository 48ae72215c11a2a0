#include "peddpc/dynamic_controller.hpp"

#include "validation.hpp"

namespace peddpc {
namespace {

constexpr Error kNotConfigured = PEDDPC_REFUSE("controller", "must be configured first");

/// Whether the engine's reference would still be allowed.
template <class T>
Error check_reference(const detail::Engine<T>& engine, const detail::RegionView<T>& inputs,
                      const detail::RegionView<T>& outputs) {
  return detail::Validation<T>::reference_within(engine.sizes(), engine.reference().inputs(),
                                                 engine.reference().outputs(), inputs, outputs);
}

template <class T>
detail::RegionView<T> with_box(const detail::Region<T>& region, Span<const T> min,
                               Span<const T> max) {
  detail::RegionView<T> view = region.view();
  view.min = min;
  view.max = max;
  return view;
}

}  // namespace

template <class Scalar>
Error DynamicController<Scalar>::configure(const Dimensions& dimensions, const Settings& settings,
                                           void* memory, std::size_t bytes) {
  if (auto error = check(dimensions)) return error;
  if (memory == nullptr || bytes < memory_bytes(dimensions)) {
    return PEDDPC_REFUSE("memory", "must hold memory_bytes(dimensions) bytes");
  }
  const detail::Sizes sizes(dimensions);
  return sizes.by_rows ? detail::Assembly<Scalar, true>::start(sizes, settings, memory, engine_)
                       : detail::Assembly<Scalar, false>::start(sizes, settings, memory, engine_);
}

template <class Scalar>
Error DynamicController<Scalar>::retune(const Settings& settings) {
  if (engine_ == nullptr) return kNotConfigured;
  const detail::Sizes& sizes = engine_->sizes();
  if (auto error = Validation::settings(sizes, settings)) return error;
  if (!engine_->units().matches(settings)) {
    return PEDDPC_REFUSE("settings", "must keep their scales and offsets: the window is in them");
  }
  const Error error = check_reference(*engine_, detail::input_region(sizes, settings),
                                      detail::output_region(sizes, settings));
  if (!error) engine_->retune(settings);
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::set_setpoint(Values input, Values output) {
  return set_reference({input.data(), input.size(), input.size() > 0 ? 1 : 0},
                       {output.data(), output.size(), 1});
}

template <class Scalar>
Error DynamicController<Scalar>::set_reference(MatrixSpan<const Scalar> inputs,
                                               MatrixSpan<const Scalar> outputs) {
  if (engine_ == nullptr) return kNotConfigured;
  if (auto error = Validation::reference(engine_->sizes(), inputs, outputs)) return error;
  const Error error = Validation::reference_within(engine_->sizes(), inputs, outputs,
                                                   engine_->inputs().region().view(),
                                                   engine_->limits().outputs().view());
  if (!error) engine_->set_reference(inputs, outputs);
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::set_input_bounds(Values min, Values max) {
  if (engine_ == nullptr) return kNotConfigured;
  const auto inputs = with_box(engine_->inputs().region(), min, max);
  const Values scales{engine_->units().scales(), inputs.channels};
  if (auto error = Validation::input_bounds(inputs, scales, engine_->epsilon())) return error;
  if (auto error = check_reference(*engine_, inputs, engine_->limits().outputs().view()))
    return error;
  if (!engine_->set_input_bounds(min, max)) {
    return PEDDPC_REFUSE("input_min", "and input_max must leave some of input_polytope");
  }
  return {};
}

template <class Scalar>
Error DynamicController<Scalar>::set_output_bounds(Values min, Values max) {
  if (engine_ == nullptr) return kNotConfigured;
  const auto outputs = with_box(engine_->limits().outputs(), min, max);
  if (auto error =
          Validation::output_bounds(engine_->sizes(), outputs, engine_->limits().margins())) {
    return error;
  }
  const Error error = check_reference(*engine_, engine_->inputs().region().view(), outputs);
  if (!error) engine_->set_outputs(outputs);
  return error;
}

template <class Scalar>
Error DynamicController<Scalar>::set_learning(bool learning) {
  if (engine_ == nullptr) return kNotConfigured;
  engine_->set_learning(learning);
  return {};
}

template <class Scalar>
Error DynamicController<Scalar>::set_manual(bool manual) {
  if (engine_ == nullptr) return kNotConfigured;
  engine_->set_manual(manual);
  return {};
}

template <class Scalar>
Error DynamicController<Scalar>::load(MatrixSpan<const Scalar> inputs,
                                      MatrixSpan<const Scalar> measured, Recorded when) {
  if (engine_ == nullptr) return kNotConfigured;
  if (auto error = Validation::recording(engine_->sizes(), inputs, measured)) return error;
  if (!engine_->load(inputs, measured, when)) {
    return PEDDPC_REFUSE("inputs",
                         "must be persistently exciting of order horizon + 2 * order: "
                         "record a random signal on every input");
  }
  return {};
}

template <class Scalar>
Error DynamicController<Scalar>::save(void* snapshot, std::size_t bytes, Snapshot kind) const {
  if (engine_ == nullptr) return kNotConfigured;
  if (snapshot == nullptr || kind > Snapshot::compact ||
      bytes < snapshot_bytes(engine_->sizes(), kind)) {
    return PEDDPC_REFUSE("snapshot", "must have room for snapshot_bytes() bytes");
  }
  engine_->save(snapshot, kind);
  return {};
}

template <class Scalar>
Error DynamicController<Scalar>::restore(const void* snapshot, std::size_t bytes, Recorded when) {
  if (engine_ == nullptr) return kNotConfigured;
  return engine_->restore(static_cast<const std::uint8_t*>(snapshot), bytes, when);
}

template <class Scalar>
typename DynamicController<Scalar>::Step DynamicController<Scalar>::step(Values applied_input,
                                                                         Values measured) {
  if (engine_ == nullptr) return {};
  if (applied_input.size() != engine_->sizes().inputs ||
      measured.size() != engine_->sizes().measured) {
    return {{Status::wrong_size}, engine_->input(), {}};
  }
  return {engine_->step(applied_input.data(), measured.data()), engine_->input(),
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
    return PEDDPC_REFUSE("inputs", "must have a row for each input and horizon columns");
  }
  if (outputs.rows() != d.outputs || outputs.cols() != d.horizon) {
    return PEDDPC_REFUSE("outputs", "must have a row for each output and horizon columns");
  }
  if (!engine_->predict(inputs, outputs)) {
    return PEDDPC_REFUSE("controller", "made no plan on its last step");
  }
  return {};
}

template class DynamicController<double>;
template class DynamicController<float>;

}  // namespace peddpc
