// The library's dimensions and settings as Python dictionaries. Everything here follows the
// library's own lists, and names no field.
#pragma once

#include <vector>

#include "common/given_settings.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "python.hpp"

namespace peddpc::python {

/// Each dimension's default, by name.
Object describe_dimensions();

/// Each setting's default, by name. An array has None.
Object describe_settings();

/// The names of the arrays that have a row for each of these.
Object arrays_over(detail::Extent rows);

/// Returns only dimensions that the library accepts.
Dimensions read_dimensions(PyObject* given);

struct Keywords {
  [[nodiscard]] bool has(const char* name) const;
  template <class Scalar>
  [[nodiscard]] std::vector<Scalar> array(const char* name, bindings::Extents extents,
                                          const Dimensions& dimensions) const;
  template <class Value>
  [[nodiscard]] Value scalar(const char* name) const;

  PyObject* given;
};

template <class Scalar>
using GivenSettings = bindings::GivenSettings<Scalar, Keywords>;

}  // namespace peddpc::python

extern template class peddpc::bindings::GivenSettings<double, peddpc::python::Keywords>;
extern template class peddpc::bindings::GivenSettings<float, peddpc::python::Keywords>;
