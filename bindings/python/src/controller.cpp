// Every call keeps the interpreter's lock, which gives the library its one call at a time. Reading
// an argument can run any Python code, so all are read before the library is entered.
#include "controller.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "arrays.hpp"
#include "callable.hpp"
#include "common/models.hpp"
#include "fields.hpp"
#include "peddpc/dynamic_controller.hpp"
#include "report.hpp"
#include "scalars.hpp"

namespace peddpc::python {
namespace {

Object done(Error error) {
  require(error);
  return none();
}

template <class Scalar>
class Controller {
  using Library = DynamicController<Scalar>;
  using Numbers = Array<Scalar>;

 public:
  Controller(PyObject* dimensions, PyObject* settings) : dimensions_(read_dimensions(dimensions)) {
    const GivenSettings<Scalar> given({settings}, dimensions_);
    memory_.resize(Library::memory_bytes(dimensions_));
    require(library_.configure(dimensions_, given.view(), memory_.data(), memory_.size()));
  }

  Object step(PyObject* applied_input, PyObject* measured, PyObject* target) {
    const Numbers u = read_sample(applied_input, "applied_input", dimensions_.inputs);
    const Numbers y = read_sample(measured, "measured", measured_channels());
    const auto step = library_.step(u.values, y.values);
    ++reference_age_;
    report_.write(step, target);
    return none();
  }

  Object skip(PyObject* applied_input, PyObject* ticks) {
    const Numbers u = read_sample(applied_input, "applied_input", dimensions_.inputs);
    const int count = read_integer<int>(ticks, "ticks");
    require(library_.skip(u.values, count));
    reference_age_ += count;
    return none();
  }

  Object input() { return new_vector(library_.input()); }

  Object predict() {
    const Dimensions& d = dimensions_;
    std::vector<Scalar> u(d.inputs * d.horizon);
    std::vector<Scalar> y(d.outputs * d.horizon);
    require(library_.predict({u.data(), d.inputs, d.horizon}, {y.data(), d.outputs, d.horizon}));
    return tuple(new_matrix<Scalar>({u.data(), d.inputs, d.horizon}),
                 new_matrix<Scalar>({y.data(), d.outputs, d.horizon}));
  }

  /// One path's fields by name, and the strides that show its response.
  Object model(PyObject* output, PyObject* input) {
    typename Library::Model found;
    require(library_.model(read_integer<int>(output, "output"), read_integer<int>(input, "input"),
                           found));
    Object fields(PyDict_New());
    detail::for_each_model_field(
        [&](const char* name, auto value) {
          succeed(PyDict_SetItemString(fields.get(), name, new_scalar(value).get()));
        },
        found);
    const Object strides = new_scalar(detail::strides_to_show(found));
    succeed(PyDict_SetItemString(fields.get(), "strides", strides.get()));
    return fields;
  }

  Object step_response(PyObject* output, PyObject* input, PyObject* strides) {
    std::vector<Scalar> values(read_integer<std::uint16_t>(strides, "strides"));
    require(library_.step_response(read_integer<int>(output, "output"),
                                   read_integer<int>(input, "input"), values));
    return new_vector<Scalar>(values);
  }

  /// Takes the arguments of `models_from`, with a row for each path.
  Object start_from(PyObject* paths, PyObject* stride) {
    const Numbers given = read_array<Scalar>(paths, "model");
    return done(library_.start_from(
        bindings::models_from(given.values, read_integer<int>(stride, "stride"))));
  }

  Object set_setpoint(PyObject* input, PyObject* output) {
    Numbers u = input == Py_None ? Numbers() : read_point(input, "input", dimensions_.inputs);
    Numbers y = read_point(output, "output", dimensions_.outputs);
    require(library_.set_setpoint(u.values, y.values));
    return keep_reference(std::move(u), std::move(y));
  }

  Object set_reference(PyObject* inputs, PyObject* outputs) {
    Numbers u = inputs == Py_None ? Numbers() : read_ticks(inputs, "inputs", dimensions_.inputs);
    Numbers y = read_ticks(outputs, "outputs", dimensions_.outputs);
    require(library_.set_reference(u.transposed(), y.transposed()));
    return keep_reference(std::move(u), std::move(y));
  }

  /// What is left of the inputs and of the outputs. Neither the library nor a snapshot gives it.
  Object reference() { return tuple(remainder(reference_inputs_), remainder(reference_outputs_)); }

  Object set_input_bounds(PyObject* min, PyObject* max) {
    return done(library_.set_input_bounds(read_vector<Scalar>(min, "input_min").values,
                                          read_vector<Scalar>(max, "input_max").values));
  }

  Object set_output_bounds(PyObject* min, PyObject* max) {
    return done(library_.set_output_bounds(read_vector<Scalar>(min, "output_min").values,
                                           read_vector<Scalar>(max, "output_max").values));
  }

  Object set_learning(PyObject* on) { return done(library_.set_learning(on == Py_True)); }

  Object set_manual(PyObject* on) { return done(library_.set_manual(on == Py_True)); }

  Object reset_trip() { return done(library_.reset_trip()); }

  Object retune(PyObject* settings) {
    return done(library_.retune(GivenSettings<Scalar>({settings}, dimensions_).view()));
  }

  Object load(PyObject* inputs, PyObject* measured, PyObject* when) {
    const Numbers u = read_ticks(inputs, "inputs", dimensions_.inputs);
    const Numbers y = read_ticks(measured, "measured", measured_channels());
    return done(library_.load(u.transposed(), y.transposed(), read_choice<Recorded>(when, "when")));
  }

  Object memory_bytes() { return new_scalar(memory_.size()); }

  Object snapshot_bytes(PyObject* kind) {
    return new_scalar(Library::snapshot_bytes(dimensions_, read_choice<Snapshot>(kind, "kind")));
  }

  Object save(PyObject* kind) {
    const auto chosen = read_choice<Snapshot>(kind, "kind");
    const std::size_t bytes = Library::snapshot_bytes(dimensions_, chosen);
    Object snapshot(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(bytes)));
    require(library_.save(PyBytes_AsString(snapshot.get()), bytes, chosen));
    return snapshot;
  }

  Object restore(PyObject* snapshot, PyObject* when) {
    const auto recorded = read_choice<Recorded>(when, "when");
    const Buffer bytes(snapshot, PyBUF_SIMPLE);
    return done(library_.restore(bytes->buf, bytes->len, recorded));
  }

 private:
  [[nodiscard]] int measured_channels() const {
    return detail::size_of(detail::Extent::measured, dimensions_);
  }

  static Numbers read_sample(PyObject* object, const char* name, int channels) {
    Numbers sample = read_vector<Scalar>(object, name);
    bindings::require_channels(name, channels, sample.cols);
    return sample;
  }

  /// One number stands for all channels, as in a scenario.
  static Numbers read_point(PyObject* object, const char* name, int channels) {
    Numbers point = read_vector<Scalar>(object, name);
    if (point.axes > 0) return point;
    return {1, 1, channels, std::vector<Scalar>(channels, point.values.front())};
  }

  /// A row a tick. For a single channel, a vector has a number a tick.
  static Numbers read_ticks(PyObject* object, const char* name, int channels) {
    Numbers ticks = read_array<Scalar>(object, name);
    if (ticks.axes < 2 && channels == 1) std::swap(ticks.rows, ticks.cols);
    return ticks;
  }

  Object keep_reference(Numbers inputs, Numbers outputs) {
    reference_inputs_ = std::move(inputs);
    reference_outputs_ = std::move(outputs);
    reference_age_ = 0;
    return none();
  }

  /// Each step uses up a row, until the last.
  [[nodiscard]] Object remainder(const Numbers& ticks) const {
    if (ticks.values.empty()) return none();
    const auto used = static_cast<int>(std::min<std::int64_t>(reference_age_, ticks.rows - 1));
    // A copy, since making an array can run a finaliser or a thread that sets another reference.
    const std::vector<Scalar> left(ticks.values.begin() + used * ticks.cols, ticks.values.end());
    return new_matrix<Scalar>({left.data(), ticks.cols, ticks.rows - used});
  }

  Dimensions dimensions_;
  std::vector<std::byte> memory_;
  Library library_;
  ReportWriter report_;

  Numbers reference_inputs_;
  Numbers reference_outputs_;
  std::int64_t reference_age_ = 0;  ///< In steps.
};

}  // namespace

// The text is where `inspect` finds a signature.
#define PEDDPC_METHOD(method, parameters) \
  define<&Controller<Scalar>::method>(#method, #method "($self, " parameters "/)\n--\n\n")

template <class Scalar>
Object controller_type(const char* name) {
  static std::array methods = {PEDDPC_METHOD(step, "applied_input, measured, target, "),
                               PEDDPC_METHOD(skip, "applied_input, ticks, "),
                               PEDDPC_METHOD(input, ""),
                               PEDDPC_METHOD(predict, ""),
                               PEDDPC_METHOD(model, "output, input, "),
                               PEDDPC_METHOD(step_response, "output, input, strides, "),
                               PEDDPC_METHOD(start_from, "paths, stride, "),
                               PEDDPC_METHOD(set_setpoint, "input, output, "),
                               PEDDPC_METHOD(set_reference, "inputs, outputs, "),
                               PEDDPC_METHOD(reference, ""),
                               PEDDPC_METHOD(set_input_bounds, "min, max, "),
                               PEDDPC_METHOD(set_output_bounds, "min, max, "),
                               PEDDPC_METHOD(set_learning, "on, "),
                               PEDDPC_METHOD(set_manual, "on, "),
                               PEDDPC_METHOD(reset_trip, ""),
                               PEDDPC_METHOD(retune, "settings, "),
                               PEDDPC_METHOD(load, "inputs, measured, when, "),
                               PEDDPC_METHOD(memory_bytes, ""),
                               PEDDPC_METHOD(snapshot_bytes, "kind, "),
                               PEDDPC_METHOD(save, "kind, "),
                               PEDDPC_METHOD(restore, "snapshot, when, "),
                               PyMethodDef{}};
  return define_type<Controller<Scalar>>(name, methods.data());
}

#undef PEDDPC_METHOD

template Object controller_type<double>(const char*);
template Object controller_type<float>(const char*);

}  // namespace peddpc::python
