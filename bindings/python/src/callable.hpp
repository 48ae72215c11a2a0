// Makes C++ functions and classes callable from Python. Every parameter is a PyObject*, passed by
// position: names, defaults and documentation belong to the Python half of the package.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <tuple>

#include "python.hpp"

namespace peddpc::python {

/// The Python object that owns a C++ one. It is never without it.
template <class Class>
struct Instance {
  PyObject header;
  Class* object;

  static Class*& of(PyObject* self) { return reinterpret_cast<Instance*>(self)->object; }
};

template <std::size_t Count>
std::array<PyObject*, Count> exactly(PyObject* const* arguments, Py_ssize_t count) {
  if (count != static_cast<Py_ssize_t>(Count)) {
    PyErr_Format(PyExc_TypeError, "expected %zu arguments, not %zd", Count, count);
    throw Raised();
  }
  std::array<PyObject*, Count> result{};
  for (PyObject*& argument : result) argument = *arguments++;
  return result;
}

template <class... Parameters>
Object call(Object (*function)(Parameters...), PyObject* /*module*/, PyObject* const* arguments,
            Py_ssize_t count) {
  return std::apply(function, exactly<sizeof...(Parameters)>(arguments, count));
}

template <class Class, class... Parameters>
Object call(Object (Class::*method)(Parameters...), PyObject* self, PyObject* const* arguments,
            Py_ssize_t count) {
  return std::apply([&](auto... each) { return (Instance<Class>::of(self)->*method)(each...); },
                    exactly<sizeof...(Parameters)>(arguments, count));
}

/// An entry of a table of functions or methods.
template <auto Function>
PyMethodDef define(const char* name, const char* signature) {
  const auto entry = +[](PyObject* self, PyObject* const* arguments, Py_ssize_t count) {
    return guarded([&] { return call(Function, self, arguments, count); });
  };
  // METH_FASTCALL tells Python the true type.
  return {name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(entry)), METH_FASTCALL,
          signature};
}

/// A type for a class that is built from two arguments. The name and the methods must be static.
template <class Class>
Object define_type(const char* name, PyMethodDef* methods) {
  const newfunc create = [](PyTypeObject* type, PyObject* arguments, PyObject* /*keywords*/) {
    return guarded([&] {
      PyObject* first = nullptr;
      PyObject* second = nullptr;
      if (PyArg_UnpackTuple(arguments, "__new__", 2, 2, &first, &second) == 0) throw Raised();
      auto object = std::make_unique<Class>(first, second);
      Object self(PyType_GenericAlloc(type, 0));
      Instance<Class>::of(self.get()) = object.release();
      return self;
    });
  };
  const destructor destroy = [](PyObject* self) {
    const Object type(reinterpret_cast<PyObject*>(Py_TYPE(self)));  // An instance owns a reference.
    delete Instance<Class>::of(self);
    PyObject_Free(self);
  };
  std::array<PyType_Slot, 4> slots = {{{Py_tp_new, reinterpret_cast<void*>(create)},
                                       {Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
                                       {Py_tp_methods, methods},
                                       {}}};
  PyType_Spec specification = {name, sizeof(Instance<Class>), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots.data()};
  return Object(PyType_FromSpec(&specification));
}

}  // namespace peddpc::python
