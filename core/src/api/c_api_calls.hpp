// The calls of <peddpc/detail/api/c_calls.h>. c_api.cpp includes this once for each precision.

// NOLINTBEGIN(misc-definitions-in-headers)

int PEDDPC(settings_init)(PEDDPC(settings) * settings, size_t size) {
  Call call;
  call.initialise(settings, size);
  return call.code();
}

int PEDDPC(report_init)(PEDDPC(report) * report, size_t size) {
  Call call;
  call.initialise(report, size);
  return call.code();
}

int PEDDPC(path_init)(PEDDPC(path) * path, size_t size) {
  Call call;
  call.initialise(path, size);
  return call.code();
}

size_t PEDDPC(memory_bytes)(const peddpc_dimensions* dimensions) {
  Dimensions d;
  if (!Call().read(dimensions, d)) return 0;
  constexpr size_t kHandle = sizeof(Handle<PEDDPC_REAL>);
  return kHandle + std::min(DynamicController<PEDDPC_REAL>::memory_bytes(d), SIZE_MAX - kHandle);
}

size_t PEDDPC(snapshot_bytes)(const peddpc_dimensions* dimensions, int kind) {
  Call call;
  Dimensions d;
  if (!call.read(dimensions, d) || !call.snapshot_kind(kind)) return 0;
  return DynamicController<PEDDPC_REAL>::snapshot_bytes(d, to_enum<Snapshot>(kind));
}

int PEDDPC(configure)(PEDDPC(controller) * *controller, const peddpc_dimensions* dimensions,
                      const PEDDPC(settings) * settings, void* memory, size_t bytes,
                      const char** message) {
  Call call(message);
  Dimensions d;
  BasicSettings<PEDDPC_REAL> s;
  // The memory may hold a running controller, so nothing is written until all has been checked.
  if (call.pointer(controller, PEDDPC_ARGUMENT("controller")) && call.read(dimensions, d) &&
      call.read(settings, s) &&
      call.buffer(memory, PEDDPC_ALIGNMENT, true, PEDDPC_ARGUMENT("memory")) &&
      call.require(bytes >= PEDDPC(memory_bytes)(dimensions), PEDDPC_WRONG_SIZE,
                   "memory must hold memory_bytes(dimensions) bytes") &&
      call.accept(check_settings(d, s))) {
    auto* self = new (memory) Handle<PEDDPC_REAL>;
    self->dimensions = d;
    call.accept(self->core.configure(d, s, self + 1, bytes - sizeof *self));
    *controller = static_cast<PEDDPC(controller)*>(memory);
  }
  return call.code();
}

int PEDDPC(retune)(PEDDPC(controller) * controller, const PEDDPC(settings) * settings,
                   const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  BasicSettings<PEDDPC_REAL> s;
  if (self != nullptr && call.read(settings, s)) call.accept(self->core.retune(s));
  return call.code();
}

int PEDDPC(set_setpoint)(PEDDPC(controller) * controller, const PEDDPC_REAL* input, int input_count,
                         const PEDDPC_REAL* output, int output_count, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr &&
      (input_count == 0 ||
       call.array(input, input_count, self->dimensions.inputs, PEDDPC_ARGUMENT("input"))) &&
      call.array(output, output_count, self->dimensions.outputs, PEDDPC_ARGUMENT("output"))) {
    call.accept(self->core.set_setpoint({input, input_count}, {output, output_count}));
  }
  return call.code();
}

int PEDDPC(set_reference)(PEDDPC(controller) * controller, const PEDDPC_REAL* inputs,
                          int input_count, const PEDDPC_REAL* outputs, int output_count,
                          const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self == nullptr) return call.code();
  const Dimensions& d = self->dimensions;
  if (call.series(inputs, input_count, d.inputs, PEDDPC_ARGUMENT("inputs")) &&
      call.series(outputs, output_count, d.outputs, PEDDPC_ARGUMENT("outputs"))) {
    call.accept(self->core.set_reference(ticks(inputs, input_count, d.inputs),
                                         ticks(outputs, output_count, d.outputs)));
  }
  return call.code();
}

int PEDDPC(set_input_bounds)(PEDDPC(controller) * controller, const PEDDPC_REAL* min,
                             const PEDDPC_REAL* max, int count, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr && call.bounds(min, max, count, self->dimensions.inputs)) {
    call.accept(self->core.set_input_bounds({min, count}, {max, count}));
  }
  return call.code();
}

int PEDDPC(set_output_bounds)(PEDDPC(controller) * controller, const PEDDPC_REAL* min,
                              const PEDDPC_REAL* max, int count, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr && call.bounds(min, max, count, self->dimensions.outputs)) {
    call.accept(self->core.set_output_bounds({min, count}, {max, count}));
  }
  return call.code();
}

int PEDDPC(set_learning)(PEDDPC(controller) * controller, int learning, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr) call.accept(self->core.set_learning(learning != 0));
  return call.code();
}

int PEDDPC(set_manual)(PEDDPC(controller) * controller, int manual, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr) call.accept(self->core.set_manual(manual != 0));
  return call.code();
}

int PEDDPC(reset_trip)(PEDDPC(controller) * controller, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr) call.accept(self->core.reset_trip());
  return call.code();
}

int PEDDPC(load)(PEDDPC(controller) * controller, const PEDDPC_REAL* inputs, int input_count,
                 const PEDDPC_REAL* measured, int measured_count, int when, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self == nullptr) return call.code();
  const Dimensions& d = self->dimensions;
  if (call.series(inputs, input_count, d.inputs, PEDDPC_ARGUMENT("inputs")) &&
      call.series(measured, measured_count, measured_channels(d), PEDDPC_ARGUMENT("measured")) &&
      call.recorded(when)) {
    call.accept(self->core.load(ticks(inputs, input_count, d.inputs),
                                ticks(measured, measured_count, measured_channels(d)),
                                to_enum<Recorded>(when)));
  }
  return call.code();
}

int PEDDPC(save)(PEDDPC(controller) * controller, void* snapshot, size_t bytes, int kind,
                 const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self == nullptr || !call.snapshot_kind(kind)) return call.code();
  const size_t needed =
      DynamicController<PEDDPC_REAL>::snapshot_bytes(self->dimensions, to_enum<Snapshot>(kind));
  if (call.buffer(snapshot, 1, bytes >= needed, PEDDPC_ARGUMENT("snapshot"))) {
    call.accept(self->core.save(snapshot, bytes, to_enum<Snapshot>(kind)));
  }
  return call.code();
}

int PEDDPC(restore)(PEDDPC(controller) * controller, const void* snapshot, size_t bytes, int when,
                    const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr && call.buffer(snapshot, 1, true, PEDDPC_ARGUMENT("snapshot")) &&
      call.recorded(when)) {
    call.accept(self->core.restore(snapshot, bytes, to_enum<Recorded>(when)));
  }
  return call.code();
}

int PEDDPC(step)(PEDDPC(controller) * controller, PEDDPC_REAL* input, int input_count,
                 const PEDDPC_REAL* measured, int measured_count, PEDDPC(report) * report,
                 const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self == nullptr) return call.code();
  const Dimensions& d = self->dimensions;
  if (call.array(input, input_count, d.inputs, PEDDPC_ARGUMENT("input")) &&
      call.array(measured, measured_count, measured_channels(d), PEDDPC_ARGUMENT("measured")) &&
      (report == nullptr || call.structure(report, PEDDPC_ARGUMENT("report")))) {
    const auto step = self->core.step({input, input_count}, {measured, measured_count});
    std::copy(step.input.begin(), step.input.end(), input);
    if (report != nullptr) write_report(step, report);
  }
  return call.code();
}

int PEDDPC(skip)(PEDDPC(controller) * controller, const PEDDPC_REAL* input, int input_count,
                 int ticks, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr &&
      call.array(input, input_count, self->dimensions.inputs, PEDDPC_ARGUMENT("input"))) {
    call.accept(self->core.skip({input, input_count}, ticks));
  }
  return call.code();
}

int PEDDPC(input)(PEDDPC(controller) * controller, PEDDPC_REAL* input, int input_count,
                  const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr &&
      call.array(input, input_count, self->dimensions.inputs, PEDDPC_ARGUMENT("input"))) {
    std::copy_n(self->core.input().data(), input_count, input);
  }
  return call.code();
}

int PEDDPC(predict)(PEDDPC(controller) * controller, PEDDPC_REAL* inputs, int input_count,
                    PEDDPC_REAL* outputs, int output_count, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self == nullptr) return call.code();
  const Dimensions& d = self->dimensions;
  if (call.array(inputs, input_count, d.inputs * d.horizon, PEDDPC_ARGUMENT("inputs")) &&
      call.array(outputs, output_count, d.outputs * d.horizon, PEDDPC_ARGUMENT("outputs"))) {
    call.accept(self->core.predict({inputs, d.inputs, d.horizon}, {outputs, d.outputs, d.horizon}));
  }
  return call.code();
}

int PEDDPC(model)(PEDDPC(controller) * controller, int output, int input, PEDDPC(path) * path,
                  const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  BasicModel<PEDDPC_REAL> model;
  if (self != nullptr && call.structure(path, PEDDPC_ARGUMENT("path")) &&
      call.accept(self->core.model(output, input, model))) {
    detail::for_each_model_field(CopyField{}, *path, model);
  }
  return call.code();
}

int PEDDPC(step_response)(PEDDPC(controller) * controller, int output, int input,
                          PEDDPC_REAL* values, int count, const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self != nullptr && call.pointer(values, PEDDPC_ARGUMENT("values"), count > 0)) {
    call.accept(self->core.step_response(output, input, {values, count}));
  }
  return call.code();
}

int PEDDPC(start_from)(PEDDPC(controller) * controller, const PEDDPC(path) * paths, int count,
                       const char** message) {
  Call call(message);
  auto* self = call.handle<PEDDPC_REAL>(controller);
  if (self == nullptr) return call.code();
  const Dimensions& d = self->dimensions;
  bool readable = call.array(paths, count, d.outputs * d.inputs, PEDDPC_ARGUMENT("paths"));
  for (int i = 0; readable && i < count; ++i)
    readable = call.structure(paths + i, PEDDPC_ARGUMENT("paths"));
  if (readable) call.accept(self->core.start_from(list_of(paths, count)));
  return call.code();
}

// NOLINTEND(misc-definitions-in-headers)
