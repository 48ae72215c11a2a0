#include "peddpc/detail/api/front.hpp"

#include "api/validation.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "peddpc/detail/window/method.hpp"

namespace peddpc::detail {
namespace {

/// Whether the engine's reference would still be allowed.
template <class T, class Algorithm>
Error check_reference(Engine<T, Algorithm>& engine, const RegionView<T>& inputs,
                      const RegionView<T>& outputs) {
  const Reference<T>& reference = engine.supervisor.reference();
  return Validation<T>::reference_within(engine.sizes, reference.inputs(), reference.outputs(),
                                         inputs, outputs);
}

template <class T>
RegionView<T> with_box(const Region<T>& region, Span<const T> min, Span<const T> max) {
  RegionView<T> view = region.view();
  view.min = min;
  view.max = max;
  return view;
}

}  // namespace

template <class T, class Algorithm>
Error Front<T, Algorithm>::retune(const BasicSettings<T>& settings) const {
  if (engine == nullptr) return kNotConfigured;
  const auto& sizes = engine->sizes;
  if (auto error = Validation<T>::settings(sizes, settings)) return error;
  if (auto error = engine->method.keeps_data(settings)) return error;
  const Error error =
      check_reference(*engine, input_region(sizes, settings), output_region(sizes, settings));
  if (!error) engine->retune(settings);
  return error;
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::set_setpoint(Values input, Values output) const {
  return set_reference({input.data(), input.size(), input.size() > 0 ? 1 : 0},
                       {output.data(), output.size(), 1});
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::set_reference(Matrix inputs, Matrix outputs) const {
  if (engine == nullptr) return kNotConfigured;
  Supervisor<T>& supervisor = engine->supervisor;
  if (auto error = Validation<T>::reference(engine->sizes, engine->method.reference_ticks(), inputs,
                                            outputs)) {
    return error;
  }
  const Error error = Validation<T>::reference_within(engine->sizes, inputs, outputs,
                                                      supervisor.inputs().region().view(),
                                                      supervisor.limits().outputs().view());
  if (error) return error;
  engine->method.set_reference(inputs, outputs);
  supervisor.reference().unwrap(supervisor.periods());
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::set_input_bounds(Values min, Values max) const {
  if (engine == nullptr) return kNotConfigured;
  Supervisor<T>& supervisor = engine->supervisor;
  const auto inputs = with_box(supervisor.inputs().region(), min, max);
  const Values scales{supervisor.units().scales(), inputs.channels};
  if (auto error = Validation<T>::input_bounds(inputs, scales, engine->method.epsilon())) {
    return error;
  }
  if (auto error = engine->method.fits(inputs)) return error;
  if (auto error = check_reference(*engine, inputs, supervisor.limits().outputs().view())) {
    return error;
  }
  if (!supervisor.set_input_bounds(min, max)) {
    return PEDDPC_REFUSE("input_min", "and input_max must leave some of input_polytope");
  }
  engine->method.bounds_changed();
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::set_output_bounds(Values min, Values max) const {
  if (engine == nullptr) return kNotConfigured;
  Supervisor<T>& supervisor = engine->supervisor;
  const Limits<T>& limits = supervisor.limits();
  const auto outputs = with_box(limits.outputs(), min, max);
  if (auto error = Validation<T>::output_bounds(engine->sizes, outputs, limits.margins())) {
    return error;
  }
  const Error error = check_reference(*engine, supervisor.inputs().region().view(), outputs);
  if (!error) supervisor.set_outputs(outputs);
  return error;
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::set_learning(bool learning) const {
  if (engine == nullptr) return kNotConfigured;
  engine->supervisor.set_paused(!learning);
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::set_manual(bool manual) const {
  if (engine == nullptr) return kNotConfigured;
  if (engine->supervisor.set_manual(manual)) engine->method.manual_changed();
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::reset_trip() const {
  if (engine == nullptr) return kNotConfigured;
  if (engine->supervisor.reset_trip()) engine->method.manual_changed();
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::load(Matrix inputs, Matrix measured, Recorded when) const {
  if (engine == nullptr) return kNotConfigured;
  if (auto error = Validation<T>::recording(engine->sizes, inputs, measured)) return error;
  const Error error = engine->method.load(inputs, measured, when);
  if (!error) engine->supervisor.admit();
  return error;
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::save(void* snapshot, std::size_t bytes, Snapshot kind) const {
  if (engine == nullptr) return kNotConfigured;
  if (snapshot == nullptr || kind > Snapshot::compact ||
      bytes < engine->method.archive_size(kind).bytes(sizeof(T))) {
    return PEDDPC_REFUSE("snapshot", "must have room for snapshot_bytes() bytes");
  }
  engine->method.save(snapshot, kind);
  return {};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::restore(const void* snapshot, std::size_t bytes, Recorded when) const {
  if (engine == nullptr) return kNotConfigured;
  const Error error =
      engine->method.restore(static_cast<const std::uint8_t*>(snapshot), bytes, when);
  if (!error) engine->supervisor.admit();
  return error;
}

template <class T, class Algorithm>
BasicStep<T, Span<const T>> Front<T, Algorithm>::step(Values applied_input, Values measured) const {
  if (engine == nullptr) return {};
  const Sizes& sizes = engine->sizes;
  if (applied_input.size() != sizes.inputs || measured.size() != sizes.measured) {
    return {{Status::wrong_size}, input(), {}};
  }
  return {engine->step(applied_input.data(), measured.data()),
          input(),
          {engine->supervisor.limits().plane_normal(), sizes.inputs}};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::skip(Values applied_input, int ticks) const {
  if (engine == nullptr) return kNotConfigured;
  if (applied_input.size() != engine->sizes.inputs) {
    return PEDDPC_REFUSE("applied_input", "needs a number for each input");
  }
  if (ticks < 0) return PEDDPC_REFUSE("ticks", "must not be negative");
  if (ticks > 0) engine->skip(applied_input.data(), ticks);
  return {};
}

template <class T, class Algorithm>
Span<const T> Front<T, Algorithm>::input() const {
  return engine == nullptr ? Values{} : Values{engine->supervisor.input(), engine->sizes.inputs};
}

template <class T, class Algorithm>
Error Front<T, Algorithm>::predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) const {
  if (engine == nullptr) return kNotConfigured;
  const Dimensions& d = engine->sizes;
  if (inputs.rows() != d.inputs || inputs.cols() != d.horizon) {
    return PEDDPC_REFUSE("inputs", "must have a row for each input and horizon columns");
  }
  if (outputs.rows() != d.outputs || outputs.cols() != d.horizon) {
    return PEDDPC_REFUSE("outputs", "must have a row for each output and horizon columns");
  }
  if (engine->supervisor.tripped() || !engine->method.predict(inputs, outputs)) {
    return PEDDPC_REFUSE("controller", "made no plan on its last step");
  }
  return {};
}

template struct Front<double, AutoMethod<double>>;
template struct Front<float, AutoMethod<float>>;
template struct Front<double, WindowMethod<double>>;
template struct Front<float, WindowMethod<float>>;

}  // namespace peddpc::detail
