// What a loop passes on every tick is read here directly: a number, a list or a tuple of them, or
// an array of float64 or float32. All else goes through `as_floats` in _arrays.py, with its rules.
#include "arrays.hpp"

#include <algorithm>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace peddpc::python {
namespace {

/// Held for the life of the process.
struct Imports {
  PyObject* ndarray = nullptr;
  PyObject* empty = nullptr;
  PyObject* as_floats = nullptr;
  Py_ssize_t max_numbers = 0;
} imports;

Object imported(const char* module, const char* name) {
  return Object(PyObject_GetAttrString(Object(PyImport_ImportModule(module)).get(), name));
}

std::optional<double> from_number(PyObject* object) {
  if (PyFloat_Check(object)) return PyFloat_AsDouble(object);
  if (!PyLong_CheckExact(object)) return {};
  int overflow = 0;
  const long long value = PyLong_AsLongLongAndOverflow(object, &overflow);
  if (overflow != 0) return {};
  return static_cast<double>(value);
}

template <class Scalar>
std::optional<Array<Scalar>> from_numbers(PyObject* object) {
  if (const auto number = from_number(object)) {
    return Array<Scalar>{0, 1, 1, {static_cast<Scalar>(*number)}};
  }
  const bool list = PyList_CheckExact(object);
  if (!list && !PyTuple_CheckExact(object)) return {};
  const Py_ssize_t size = PySequence_Size(object);
  if (size > imports.max_numbers) return {};
  Array<Scalar> array{1, 1, static_cast<int>(size), std::vector<Scalar>(size)};
  for (Py_ssize_t i = 0; i < size; ++i) {
    const auto number = from_number(list ? PyList_GetItem(object, i) : PyTuple_GetItem(object, i));
    if (!number) return {};
    array.values[i] = static_cast<Scalar>(*number);
  }
  return array;
}

template <class Stored, class Scalar>
std::optional<Array<Scalar>> gather(const Buffer& buffer) {
  const int axes = buffer->ndim;
  const Py_ssize_t rows = axes == 2 ? buffer->shape[0] : 1;
  const Py_ssize_t cols = axes > 0 ? buffer->shape[axes - 1] : 1;
  if (axes > 2 || std::max({rows, cols, rows * cols}) > imports.max_numbers) return {};

  const Py_ssize_t down = axes == 2 ? buffer->strides[0] : 0;
  const Py_ssize_t across = axes > 0 ? buffer->strides[axes - 1] : 0;
  Array<Scalar> array{axes, static_cast<int>(rows), static_cast<int>(cols),
                      std::vector<Scalar>(rows * cols)};
  for (Py_ssize_t i = 0; i < rows; ++i) {
    for (Py_ssize_t j = 0; j < cols; ++j) {
      Stored value = 0;  // NumPy need not align it.
      std::memcpy(&value, static_cast<const char*>(buffer->buf) + i * down + j * across,
                  sizeof value);
      array.values[i * cols + j] = static_cast<Scalar>(value);
    }
  }
  return array;
}

template <class Scalar>
std::optional<Array<Scalar>> from_ndarray(PyObject* object) {
  // A subclass may mean more than its memory says, as a masked array does.
  if (reinterpret_cast<PyObject*>(Py_TYPE(object)) != imports.ndarray) return {};
  try {
    const Buffer buffer(object, PyBUF_RECORDS_RO);
    const std::string_view format = buffer->format;
    if (format == "d") return gather<double, Scalar>(buffer);
    if (format == "f") return gather<float, Scalar>(buffer);
  } catch (const Raised&) {
    PyErr_Clear();  // Some types, such as dates, have no buffer.
  }
  return {};
}

template <class Scalar>
Object new_array(const Object& shape, MatrixSpan<const Scalar> columns) {
  Object array(PyObject_CallFunctionObjArgs(imports.empty, shape.get(), nullptr));
  const Buffer buffer(array.get(), PyBUF_WRITABLE);
  auto* next = static_cast<double*>(buffer->buf);
  for (int k = 0; k < columns.cols(); ++k) {
    next = std::copy(columns.col(k).begin(), columns.col(k).end(), next);
  }
  return array;
}

}  // namespace

void import_numpy() {
  imports = {imported("numpy", "ndarray").release(), imported("numpy", "empty").release(),
             imported("peddpc._arrays", "as_floats").release(),
             PyLong_AsSsize_t(imported("peddpc._arrays", "MAX_NUMBERS").get())};
}

template <class Scalar>
Array<Scalar> read_array(PyObject* object, const char* name) {
  if (auto array = from_ndarray<Scalar>(object)) return std::move(*array);
  if (auto array = from_numbers<Scalar>(object)) return std::move(*array);
  const Object converted(PyObject_CallFunction(imports.as_floats, "Os", object, name));
  if (auto array = from_ndarray<Scalar>(converted.get())) return std::move(*array);
  throw Refusal(std::string(name) + " cannot be read as an array");
}

template <class Scalar>
Array<Scalar> read_vector(PyObject* object, const char* name) {
  Array<Scalar> array = read_array<Scalar>(object, name);
  if (array.rows > 1 && array.cols > 1) {
    throw Refusal(std::string(name) + " must be a vector, not a matrix");
  }
  array.cols *= std::exchange(array.rows, 1);
  return array;
}

template <class Scalar>
Object new_vector(Span<const Scalar> values) {
  return new_array<Scalar>(Object(PyLong_FromLong(values.size())),
                           {values.data(), values.size(), 1});
}

template <class Scalar>
Object new_matrix(MatrixSpan<const Scalar> columns) {
  return new_array(Object(Py_BuildValue("ii", columns.cols(), columns.rows())), columns);
}

template Array<double> read_array(PyObject*, const char*);
template Array<float> read_array(PyObject*, const char*);
template Array<double> read_vector(PyObject*, const char*);
template Array<float> read_vector(PyObject*, const char*);
template Object new_vector(Span<const double>);
template Object new_vector(Span<const float>);
template Object new_matrix(MatrixSpan<const double>);
template Object new_matrix(MatrixSpan<const float>);

}  // namespace peddpc::python
