// Python's C API with C++ ownership and errors. Only the stable ABI is used, and NumPy only through
// the buffer protocol, so one build serves every later Python and every NumPy.
#pragma once

#include <Python.h>

#include <exception>
#include <new>
#include <utility>

#include "common/refusal.hpp"

namespace peddpc::python {

/// A call into Python failed, and has set its own exception.
struct Raised : std::exception {};

/// Becomes a ValueError.
using bindings::Refusal;
using bindings::require;

/// For the calls that return −1 on failure.
inline void succeed(int result) {
  if (result < 0) throw Raised();
}

/// Owns one reference.
class Object {
 public:
  /// Takes a call's result: a new reference, or null if the call raised.
  explicit Object(PyObject* result) : object_(result) {
    if (result == nullptr) throw Raised();
  }
  Object(Object&& other) noexcept : object_(other.release()) {}
  Object& operator=(Object&&) = delete;
  ~Object() { Py_DecRef(object_); }

  [[nodiscard]] PyObject* get() const { return object_; }
  PyObject* release() { return std::exchange(object_, nullptr); }

 private:
  PyObject* object_;
};

inline Object none() {
  return Object(Py_NewRef(Py_None));
}

template <class... Items>
Object tuple(const Items&... items) {
  return Object(PyTuple_Pack(sizeof...(items), items.get()...));
}

/// A view of an object's memory, which stays in place meanwhile.
class Buffer {
 public:
  Buffer(PyObject* object, int flags) { succeed(PyObject_GetBuffer(object, &view_, flags)); }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view_); }

  const Py_buffer* operator->() const { return &view_; }

 private:
  Py_buffer view_{};
};

/// Runs `work` for a caller in Python, which no C++ exception may reach.
template <class Work>
PyObject* guarded(Work&& work) noexcept {
  try {
    return work().release();
  } catch (const Raised&) {
    return nullptr;
  } catch (const Refusal& refusal) {
    PyErr_SetString(PyExc_ValueError, refusal.what());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

}  // namespace peddpc::python
