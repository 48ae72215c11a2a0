// Single values on their way from Python and back: flags, numbers, and enumerations as words.
#pragma once

#include <limits>
#include <string>
#include <type_traits>

#include "common/keywords.hpp"
#include "python.hpp"

namespace peddpc::python {

using bindings::kChoices;
using bindings::kNamed;

template <class Enum>
Enum read_choice(PyObject* object, const char* name) {
  const auto& words = kChoices<Enum>;
  std::string listed;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (PyUnicode_Check(object) && PyUnicode_CompareWithASCIIString(object, words[i]) == 0) {
      return static_cast<Enum>(i);
    }
    listed += std::string(i == 0 ? "'" : " or '") + words[i] + "'";
  }
  PyErr_Format(PyExc_ValueError, "%s must be %s, not %.60R", name, listed.c_str(), object);
  throw Raised();
}

template <class Integer>
Integer read_integer(PyObject* object, const char* name) {
  using Limits = std::numeric_limits<Integer>;
  int overflow = 0;
  const long long value = PyLong_AsLongLongAndOverflow(object, &overflow);
  if (PyErr_Occurred() != nullptr) throw Raised();
  if (overflow != 0 || value < Limits::min() || value > Limits::max()) {
    throw Refusal(std::string(name) + " is out of range: it must fit in " +
                  std::to_string(Limits::min()) + " to " + std::to_string(Limits::max()));
  }
  return static_cast<Integer>(value);
}

template <class Value>
Value read_scalar(PyObject* object, const char* name) {
  if constexpr (std::is_enum_v<Value>) {
    return read_choice<Value>(object, name);
  } else if constexpr (std::is_integral_v<Value>) {
    return read_integer<Value>(object, name);
  } else {
    const double value = PyFloat_AsDouble(object);
    if (PyErr_Occurred() != nullptr) throw Raised();
    return static_cast<Value>(value);
  }
}

/// An enumeration is a word if it has one, and otherwise its number, as `Branch` is.
template <class Value>
Object new_scalar(Value value) {
  if constexpr (kNamed<Value>) {
    return Object(PyUnicode_FromString(name(value)));
  } else if constexpr (!std::is_null_pointer_v<decltype(kChoices<Value>)>) {
    return Object(PyUnicode_FromString(kChoices<Value>.at(static_cast<std::size_t>(value))));
  } else if constexpr (std::is_same_v<Value, bool>) {
    return Object(PyBool_FromLong(value ? 1 : 0));
  } else if constexpr (std::is_floating_point_v<Value>) {
    return Object(PyFloat_FromDouble(value));
  } else {
    return Object(PyLong_FromLongLong(static_cast<long long>(value)));
  }
}

}  // namespace peddpc::python
