// The contents of `peddpc._native`, the private half of the package. _native.pyi describes them.
#include <array>
#include <string_view>

#include "arrays.hpp"
#include "callable.hpp"
#include "common/models.hpp"
#include "controller.hpp"
#include "fields.hpp"
#include "peddpc/pid_rule.hpp"
#include "peddpc/step.hpp"
#include "qp.hpp"
#include "scalars.hpp"

namespace peddpc::python {
namespace {

/// By the name of the status, the trip or the health.
template <class Enum>
Object describe_advice() {
  Object texts(PyDict_New());
  for (auto value = Enum{}; std::string_view(name(value)) != "unknown";
       value = static_cast<Enum>(static_cast<int>(value) + 1)) {
    succeed(PyDict_SetItemString(texts.get(), name(value),
                                 Object(PyUnicode_FromString(advice(value))).get()));
  }
  return texts;
}

Object pid_gains(PyObject* path, PyObject* stride, PyObject* derivative) {
  const auto models = bindings::models_from(read_vector<double>(path, "model").values,
                                            read_integer<int>(stride, "stride"));
  const auto [kp, ki, kd] = detail::pid_gains(models.at(0), derivative == Py_True);
  return tuple(new_scalar(kp), new_scalar(ki), new_scalar(kd));
}

Object create_module() {
  static std::array functions = {
      define<&solve_qp>("solve_qp",
                        "solve_qp(hessian, gradient, columns, row_lower, row_upper, lower, upper, "
                        "iteration_limit, /)\n--\n\n"),
      define<&pid_gains>("pid_gains", "pid_gains(path, stride, derivative, /)\n--\n\n"),
      PyMethodDef{}};
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT,
                                   "peddpc._native",
                                   nullptr,
                                   -1,
                                   functions.data(),
                                   nullptr,
                                   nullptr,
                                   nullptr,
                                   nullptr};

  import_numpy();
  Object module(PyModule_Create(&definition));
  const auto add = [&](const char* name, const Object& value) {
    succeed(PyModule_AddObjectRef(module.get(), name, value.get()));
  };
  add("VERSION", Object(PyUnicode_FromString(PEDDPC_PACKAGE_VERSION)));
  add("ADVICE", describe_advice<Status>());
  add("TRIP_ADVICE", describe_advice<Trip>());
  add("HEALTH_ADVICE", describe_advice<Health>());
  add("DIMENSIONS", describe_dimensions());
  add("SETTINGS", describe_settings());
  add("INPUT_ARRAYS", arrays_over(detail::Extent::inputs));
  add("OUTPUT_ARRAYS", arrays_over(detail::Extent::outputs));
  add("DoubleController", controller_type<double>("peddpc._native.DoubleController"));
  add("FloatController", controller_type<float>("peddpc._native.FloatController"));
  return module;
}

}  // namespace
}  // namespace peddpc::python

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): Python's choice.
PyMODINIT_FUNC PyInit__native() {
  return peddpc::python::guarded(peddpc::python::create_module);
}
