#include "fields.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "arrays.hpp"
#include "scalars.hpp"

namespace peddpc::python {
namespace {

using bindings::Extents;
using bindings::kIsArray;
using bindings::kLayout;
using detail::Extent;

std::optional<Object> find(PyObject* dictionary, const char* name) {
  PyObject* value = PyDict_GetItemString(dictionary, name);
  if (value == nullptr) return {};
  return Object(Py_NewRef(value));
}

/// Column by column. The library takes only the count of numbers, and cannot tell a matrix from its
/// transpose or from a long vector, so the shape is checked here.
template <class Scalar>
std::vector<Scalar> read_setting(PyObject* object, const char* name, Extents extents,
                                 const Dimensions& dimensions) {
  if (extents.cols == Extent::one) return read_vector<Scalar>(object, name).values;

  const int rows = detail::size_of(extents.rows, dimensions);
  const int cols = detail::size_of(extents.cols, dimensions);
  const bool weight = extents.rows == extents.cols;
  const Array<Scalar> array = read_array<Scalar>(object, name);
  if (weight && (array.axes == 0 || (array.axes == 1 && array.cols == cols))) return array.values;
  if (array.axes != 2 || array.rows != rows || array.cols != cols) {
    const std::string size = std::to_string(cols);
    std::string wanted = "a matrix with a row for each face and " + size + " numbers in each";
    if (array.axes == 2) wanted = "a " + std::to_string(rows) + " x " + size + " matrix";
    if (weight) wanted = "a number, a diagonal or a matrix, of size " + size;
    throw Refusal(std::string(name) + " must be " + wanted);
  }
  std::vector<Scalar> values;
  for (int j = 0; j < cols; ++j) {
    for (int i = 0; i < rows; ++i) values.push_back(array.values[i * cols + j]);
  }
  return values;
}

}  // namespace

Object describe_dimensions() {
  Object defaults(PyDict_New());
  const Dimensions dimensions;
  detail::for_each_dimension(
      [&](const char* name, auto field) {
        succeed(PyDict_SetItemString(defaults.get(), name, new_scalar(field).get()));
      },
      dimensions);
  return defaults;
}

Object describe_settings() {
  Object defaults(PyDict_New());
  detail::for_each_setting(
      [&](const char* name, auto field) {
        if constexpr (kIsArray<decltype(field)>) {
          succeed(PyDict_SetItemString(defaults.get(), name, Py_None));
        } else {
          succeed(PyDict_SetItemString(defaults.get(), name, new_scalar(field).get()));
        }
      },
      kLayout);
  return defaults;
}

Object arrays_over(Extent rows) {
  Object names(PyList_New(0));
  detail::for_each_setting(
      [&](const char* name, auto field) {
        if constexpr (kIsArray<decltype(field)>) {
          if (field.rows != rows) return;
          succeed(PyList_Append(names.get(), Object(PyUnicode_FromString(name)).get()));
        }
      },
      kLayout);
  return names;
}

Dimensions read_dimensions(PyObject* given) {
  Dimensions dimensions;
  detail::for_each_dimension(
      [&](const char* name, auto& field) {
        if (const auto value = find(given, name)) {
          field = read_scalar<std::decay_t<decltype(field)>>(value->get(), name);
        }
      },
      dimensions);

  detail::for_each_dimension(
      [&](const char* name, auto /*field*/) {
        if (find(given, name)) bindings::require_own(dimensions.method, name);
      },
      dimensions);

  const Error error = check(dimensions);
  if (std::string_view(error.field()) == "window" &&
      dimensions.window < minimum_window(dimensions)) {
    throw Refusal(error.message() + (", which is " + std::to_string(minimum_window(dimensions))));
  }
  require(error);
  return with_defaults(dimensions);
}

bool Keywords::has(const char* name) const {
  return find(given, name).has_value();
}

template <class Scalar>
std::vector<Scalar> Keywords::array(const char* name, bindings::Extents extents,
                                    const Dimensions& dimensions) const {
  return read_setting<Scalar>(Object(PyMapping_GetItemString(given, name)).get(), name, extents,
                              dimensions);
}

template <class Value>
Value Keywords::scalar(const char* name) const {
  return read_scalar<Value>(Object(PyMapping_GetItemString(given, name)).get(), name);
}

}  // namespace peddpc::python

template class peddpc::bindings::GivenSettings<double, peddpc::python::Keywords>;
template class peddpc::bindings::GivenSettings<float, peddpc::python::Keywords>;
